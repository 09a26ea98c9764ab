// Simplifications of one constraint.
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/store.hpp"

#include <optional>

namespace trawl::passes {

/// The ticks that rebuilding one node of a formula costs.
constexpr std::uint64_t ticks_per_node = 40;

/// The two variables that a conjunct equates, if it is such an equality or equivalence.
std::optional<std::pair<Var, Var>> equated_variables(Formula conjunct);
/// The variables that a conjunct defines by its other ones.
std::vector<Var> defined_by(Formula part);

/// An equivalent formula that keeps the tightest bounds among its conjuncts, in which the other conjuncts have lost the
/// atoms that these bounds and the Boolean literals decide.
Formula merge_bounds(const Context &context, Formula formula);

/// Removes the existential variables that can be pushed in one direction, because no atom ever suffers from it: pure
/// Booleans, and integers that are bounded on one side only.
Formula drop_pure(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

/// Fourier-Motzkin elimination of the existential variables that only conjuncts bound, where it is exact and adds none.
Formula resolve_bounds(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

/// Eliminates an existential `v` by a conjunct `G or v = t` if every other conjunct with `v` has the disjuncts `G` too.
/// Compilers write the assignments of a basic block in this way.
Formula eliminate_guarded(const Context &context, Formula formula, const std::function<bool(Var)> &existential);

} // namespace trawl::passes
