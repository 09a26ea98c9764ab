#pragma once

#include "src/induction/goal.hpp"

namespace trawl::induction {

/// The arguments at which a goal may want its claim as a hypothesis: those of the calls that it has, as far as they
/// match the claim's, and else its own. A datatype at the place of the measure is a proper part of the goal's value
/// there. Whether an integer is smaller is left open.
std::vector<Row> hypotheses(Program &program, const Claim &claim, std::size_t measure, const Goal &goal);

/// The selectors that lead from a term to a proper part of it, applied to `name`; or `none`.
Expr path_to(Exprs &exprs, Expr whole, Expr part, Expr name);

} // namespace trawl::induction
