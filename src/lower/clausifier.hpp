#pragma once

#include "src/lower/lowering.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::lower {

/// Splits assertions into Horn clauses. Only the parts that hold predicates are multiplied out.
class Clausifier {
public:
  Clausifier(const Context &context, syntax::Terms &input, SortMap &sorts, const format::Limits &limits,
             std::function<PredicateId(syntax::FunctionId)> predicate);

  /// The clauses that say what the assertion says. Each application gets `shared` as its last arguments. Throws
  /// `Unsupported` if they are not Horn.
  std::vector<Clause> operator()(const syntax::Assertion &assertion, std::span<const Var> shared);

  Lowering lowering;

private:
  // A Boolean variable stands for each of these.
  struct Atom {
    PredicateId predicate;
    std::vector<Meaning> arguments;
  };
  /// `forall` is the negation of one.
  struct Exists {
    Formula body;
    bool written_as_forall;
  };

  Application application(const Atom &atom);
  Formula without_quantifiers(Formula formula);
  Formula with_definitions(Formula formula, std::span<const Var> vars);

  Workspace &space_;
  HashMap<Var, Atom> atoms_;
  HashMap<Var, Exists> quantifiers_;
};

} // namespace trawl::lower
