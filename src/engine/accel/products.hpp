#pragma once

#include "solver/solver.hpp"

namespace trawl {

/// That `result = left * right`, which a linear formula cannot say.
struct Product {
  Var result;
  Linear left, right;

  Product shifted(Step offset) const { return {result.shifted(offset), left.shifted(offset), right.shifted(offset)}; }
};

/// Looks for a model of the solver's assertions in which the products are right, by incremental linearisation (Cimatti
/// et al., TOCL 2018) and by fixing one factor of each. It adds valid lemmas to the current frame. `unknown` means that
/// it gave up. After `sat` the solver has the model.
Answer solve_with_products(const Context &context, Solver &solver, const std::vector<Product> &products);

} // namespace trawl
