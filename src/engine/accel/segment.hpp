#pragma once

#include "src/engine/accel/products.hpp"
#include "src/engine/core/safety_problem.hpp"

namespace trawl {

/// An under-approximation of the transitive closure of the transition formula, whose models are runs.
struct Segment {
  /// Over the pre- and post-variables, and extra variables at step 0.
  Formula formula;
  std::vector<Product> products;
  /// Appends the states after the first, for a model of the formula and the products.
  std::function<void(const Valuation &, Run &)> expand;
};

/// One step, by a formula that implies the problem's.
Segment single_step(const SafetyProblem &problem, Formula transition);

/// The paper's `compose`: one after the other. There must be at least one.
Segment compose(TermStore &terms, const SafetyProblem &problem, const std::vector<Segment> &parts);

/// One or the other.
Segment either(TermStore &terms, const Segment &first, const Segment &second);

} // namespace trawl
