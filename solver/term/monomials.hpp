// Polynomials as linear terms. A monomial is a product of its factors in their order, so equal ones are one variable.
#pragma once

#include "solver/term/operations.hpp"

namespace trawl {

/// The variables and applications that a product multiplies, sorted; any other variable is its own factor.
std::vector<Var> factors_of(const Operations &operations, Var var);
/// The product of two polynomials, multiplied out.
Linear multiplied_out(Operations &operations, const Linear &a, const Linear &b);

} // namespace trawl
