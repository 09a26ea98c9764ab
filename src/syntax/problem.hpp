// Questions and their evidence, in the input's own terms. See docs/witnesses.md.
#pragma once

#include "src/syntax/error.hpp"
#include "src/syntax/terms.hpp"

#include <variant>

namespace trawl::syntax {

/// A formula that holds for all values of its free variables, which only rules have.
struct Assertion {
  Term formula;
  /// Among the script's assertions, from 1.
  std::size_t number = 0;
  Position position = {};
};

/// Are there meanings of the declared functions under which all assertions hold?
struct Problem {
  /// The declared ones, in their order. Among Horn clauses, those with a Boolean result are the predicates.
  std::vector<FunctionId> functions;
  /// The recursive functions of the script. Their equations are assertions too.
  std::vector<FunctionId> recursive;
  std::vector<Assertion> assertions;
};

/// What a model makes of a declared function. The body may call defined functions, and declared ones that the model
/// leaves open; the model then claims to hold whatever those are.
struct Meaning {
  FunctionId function;
  std::vector<Term> variables;
  Term body;
};

struct Model {
  /// The model's own recursive functions. Each calls only itself and those before it.
  std::vector<FunctionId> helpers;
  std::vector<Meaning> meanings;
};

/// A value in a derivation. Inside a repeat it may be a polynomial: a term of sort `Real` from constants, the variables
/// of the enclosing counters, `+`, `-`, `*` and `/` by a constant. That stands for a number of the sort of its place;
/// for a bit-vector, it is the signed value.
using Entry = std::variant<Value, Term>;

struct Fact {
  FunctionId predicate;
  std::vector<Entry> arguments;
};

/// An assertion derives a fact from premises, which are the latest facts that no step has used yet.
struct Inference {
  std::size_t assertion = 0;
  /// None: `false`.
  std::optional<Fact> fact;
};
/// Offers the fact of an earlier step once more. It counts the steps outside any repeat, from 1.
struct Again {
  std::size_t step;
};
struct Repeat;
using Steps = std::vector<std::variant<Inference, Again, Repeat>>;
/// The steps for each value of the counter, a variable of sort `Real`, from 0 to `count - 1`.
struct Repeat {
  Term counter;
  Entry count;
  Steps steps;
};

struct Derivation {
  Steps steps;
};

using Witness = std::variant<Model, Derivation>;

} // namespace trawl::syntax
