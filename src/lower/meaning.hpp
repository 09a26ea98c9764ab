#pragma once

#include "src/lower/term_table.hpp"

namespace trawl::lower {

/// What a term of the input becomes: a formula, or a term with its sort. A bit-vector is an integer term with the sort
/// that has its width.
class Meaning {
public:
  Meaning() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Meaning(Formula formula) : formula_(formula) {}
  Meaning(TermId term, Sort sort = Sort::integer) : term_(term), sort_(sort) {}
  // NOLINTEND(google-explicit-constructor)

  Sort sort() const { return sort_; }
  bool is_bool() const { return sort_ == Sort::boolean; }
  Formula formula() const { return formula_; }
  TermId term() const { return term_; }

private:
  Formula formula_;
  TermId term_ = {};
  Sort sort_ = Sort::boolean;
};

} // namespace trawl::lower
