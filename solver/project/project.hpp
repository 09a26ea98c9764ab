// Projections that a model guides (section 3.1 of the TRL paper).
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/model.hpp"

namespace trawl {

/// The variables that a projection keeps.
using Keep = std::function<bool(Var)>;

/// Syntactic implicant projection: literals of `formula` that hold in `model` and imply it, sorted. A disequality
/// becomes the strict inequality that holds. Requires that the model satisfies the formula, as all of these do.
Cube sip(const Context &context, Formula formula, const Valuation &model);

/// The literals sorted, each once, with each disequality replaced as `sip` does.
Cube without_disequalities(const Context &context, Cube cube, const Valuation &model);

/// The cube with each equality as two inequalities, either of which can be dropped.
Cube split_equalities(TermStore &terms, const Cube &cube);

/// Model-based projection: a cube over the kept variables that holds in `model` and implies that the others can be
/// chosen to satisfy `cube`. Sorted, and without bounds that others subsume. A cube of arithmetic has finitely many
/// projections; one with arrays or datatypes may have infinitely many.
Cube mbp(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep);

/// An equivalent cube, sorted, with only the tightest bounds on each term; two that meet become an equality.
Cube merge_bounds(const Context &context, const Cube &cube);

/// Conjunctive variable projection: `mbp` of `sip`.
Cube cvp(const Context &context, Formula formula, const Valuation &model, const Keep &keep);

} // namespace trawl
