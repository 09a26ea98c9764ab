#include "src/engine/accel/under_approximation.hpp"

#include <algorithm>

namespace trawl {

UnderApproximation::UnderApproximation(const Task &task, const SafetyProblem &problem, Direction direction,
                                       const Relations &relations)
    : context_(task.context), problem_(problem),
      growth_(task.options.exponential ? Growth::exponential : Growth::polynomial), direction_(direction),
      relations_(relations) {}

const UnderApproximation::Learned &UnderApproximation::learned(RelationId id) {
  if (const auto found = learned_.find(id); found != learned_.end()) return found->second;
  Segment loop = body(relations_[id].loop);
  std::optional<Acceleration> acceleration = accelerate(context_, problem_, loop, growth_);
  return learned_.emplace(id, Learned{std::move(loop), std::move(acceleration)}).first->second;
}

Segment UnderApproximation::body(const Trace &loop) {
  const bool backward = direction_ == Direction::backward;
  std::vector<Segment> parts;
  for (const Transition &transition : loop) {
    if (!transition.is_learned()) {
      parts.push_back(single_step(problem_, backward ? problem_.converse(transition.formula) : transition.formula));
      continue;
    }
    const Learned &inner = learned(transition.relation);
    parts.push_back(inner.acceleration ? inner.acceleration->segment : inner.body);
  }
  if (backward) std::reverse(parts.begin(), parts.end());
  return compose(context_.terms, problem_, parts);
}

std::optional<Run> UnderApproximation::counterexample(const Trace &trace) {
  std::vector<Segment> steps;
  for (const Transition &transition : trace) {
    // Any original step will do, not only the one on the trace.
    if (!transition.is_learned())
      steps.push_back(single_step(problem_, problem_.step));
    else
      steps.push_back(
          repeated(context_, problem_, learned(transition.relation).body, learned(transition.relation).acceleration));
  }
  if (direction_ == Direction::backward) std::reverse(steps.begin(), steps.end());
  Solver solver(context_);
  std::vector<Product> products;
  solver.add(problem_.init);
  for (Step i = 0; i < std::ssize(steps); ++i) {
    solver.add(steps[i].formula, i);
    for (const Product &product : steps[i].products) products.push_back(product.shifted(i));
  }
  solver.add(problem_.error, static_cast<Step>(steps.size()));
  if (solve_with_products(context_, solver, products) != Answer::sat) return std::nullopt;
  return expand(problem_, steps, solver);
}

Run expand(const SafetyProblem &problem, const std::vector<Segment> &steps, const Solver &model) {
  Run run{problem.read_state(model.model())};
  for (Step i = 0; i < std::ssize(steps); ++i) steps[i].expand(model.model(i), run);
  return run;
}

} // namespace trawl
