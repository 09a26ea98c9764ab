#pragma once

#include "solver/base/context.hpp"
#include "solver/base/hash.hpp"
#include "src/check/prove/cases.hpp"

namespace trawl::check {

/// An index at which a lemma reads the arrays of a sort.
using LemmaKey = std::pair<proof::Sort, proof::Term>;

/// Finds the proofs of lemmas on arrays, datatypes, products and divisibility.
class LemmaProver {
public:
  LemmaProver(const Context &context, proof::Rules &rules) : context_(context), rules_(rules) {}

  /// The clause or a part of it, by a small search over instances of the axioms; nothing if those do not suffice. They
  /// do for the lemmas of the solver's theories.
  std::optional<proof::Fact> prove(const proof::Clause &clause, std::span<const LemmaKey> keys = {});

private:
  class Search;

  /// Whether the term consists of numbers, constructors, constant arrays and stores.
  bool is_value(proof::Term term);
  /// That two values of an array or of a finite sort differ, which the solver takes for granted. Inside a larger
  /// search, the cases of each such proof would multiply with those of the others.
  std::optional<proof::Fact> distinct(proof::Formula equation);

  Context context_;
  proof::Rules &rules_;
  std::vector<bool> values_;
  HashMap<proof::Formula, std::optional<proof::Fact>> distinct_;
};

} // namespace trawl::check
