// Has the kernel check an answer about the solver's own formulas, as the library's users make them.
#pragma once

#include "solver/term/model.hpp"
#include "src/check/answers.hpp"

namespace trawl::check {

Verdict formula_model(const Context &context, const std::vector<Formula> &formulas, const Valuation &model);
Verdict formula_contradiction(const Context &context, const std::vector<Formula> &formulas);

} // namespace trawl::check
