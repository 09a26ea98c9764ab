// Formulas as trees of `and` and `or` over literals, which is how a program's paths show in them.
#pragma once

#include "solver/base/context.hpp"
#include "solver/term/formula.hpp"

namespace trawl::transform {

/// The conjuncts of an `and`, or the disjuncts of an `or`, one level deep. For `ite(c, a, b)`: `c`, `a`, `not c`, `b`.
std::vector<Formula> parts_of(Formula formula);
/// The formula and all parts of parts but for the literals, with their signs: each once, and after its own parts.
std::vector<Formula> compounds_in(Formula root);
/// A formula with the connective of `pattern`, which is an `and` or an `or`.
Formula connected_like(TermStore &terms, Formula pattern, std::vector<Formula> parts);
/// The *windows* among the parts of an `and`: pairs of bounds on one sum, such as define a quotient. It has the lower
/// bound for each upper one.
HashMap<Formula, Formula> windows_in(Formula node);
/// How many values the sum of a window can have.
inline Integer width_of(Formula upper, Formula lower) { return lower.linear().constant() - upper.linear().constant(); }
/// An equivalent formula in which each `ite` is the disjunction of its two cases.
Formula without_ites(const Context &context, Formula formula);

} // namespace trawl::transform
