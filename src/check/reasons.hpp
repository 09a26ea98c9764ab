#pragma once

#include "src/syntax/evaluate.hpp"

namespace trawl::check {

/// The arguments from which a term has its value in a model: the condition and the branch of an `ite`, one argument
/// that settles a junction, and otherwise all. Of several that settle it, one that `is_cheap` is taken.
std::vector<syntax::Term> reasons(const syntax::Terms &terms, syntax::Term term,
                                  const std::function<syntax::Evaluator::Result(syntax::Term)> &value,
                                  const std::function<bool(syntax::Term)> &is_cheap);

/// The terms under `root` in which one of the variables occurs, and those variables.
syntax::TermSet dependents(const syntax::Terms &terms, syntax::Term root, const syntax::TermSet &variables);

} // namespace trawl::check
