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
/// An equivalent formula in which each `ite` is the disjunction of its two cases.
Formula without_ites(const Context &context, Formula formula);

} // namespace trawl::transform
