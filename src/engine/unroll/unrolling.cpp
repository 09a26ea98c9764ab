#include "src/engine/unroll/unrolling.hpp"

#include "src/engine/unroll/reached.hpp"

#include <algorithm>

namespace trawl {

Unrolling::Unrolling(const Task &task, const SafetyProblem &problem, Steps steps)
    : task_(task), problem_(problem), steps_(steps), solver_(task.context), assertions_(1) {
  add(problem.init, 0);
}

void Unrolling::add_to(Step frame, const Assertion &assertion) {
  assertions_[frame].push_back(assertion);
  solver_.add(assertion.formula, assertion.offset);
}

void Unrolling::extend() {
  if (depth() >= Var::deepest) throw Interrupted("the unrolling is too deep");
  if (steps_ == Steps::retractable) solver_.push();
  assertions_.emplace_back();
  for (const Formula invariant : invariants_) add(invariant, depth());
}

void Unrolling::backtrack(Step depth) {
  for (; this->depth() > depth; assertions_.pop_back()) solver_.pop();
}

bool Unrolling::adopt_invariants() {
  std::vector<Formula> parts;
  for (const Fact &fact : task_.board.invariants.read(invariants_read_)) parts.push_back(problem_.holds(fact));
  if (parts.empty()) return false;
  if (steps_ == Steps::retractable) backtrack(0);
  invariants_.push_back(task_.context.terms.conjunction(std::move(parts)));
  for (Step state = 0; state <= depth(); ++state) add_to(state, {invariants_.back(), state});
  return true;
}

bool Unrolling::reaches_error(const std::function<void()> &inspect) {
  solver_.push();
  solver_.add(problem_.error, depth());
  const bool reached = solver_.satisfiable();
  if (reached) inspect();
  solver_.pop();
  return reached;
}

Run Unrolling::run() const {
  Run states;
  for (Step state = 0; state <= depth(); ++state) states.emplace_back(problem_.read_state(solver_.model(state)));
  if (problem_.direction == Direction::backward) std::reverse(states.begin(), states.end());
  return states;
}

Safe Unrolling::proof(bool uniform) const {
  Prefixes prefixes{problem_,
                    {assertions_.begin(), assertions_.end() - 1},
                    task_.context.terms.conjunction(invariants_),
                    uniform,
                    task_.options,
                    task_.prover};
  return {[prefixes = std::move(prefixes)](const Context &context) { return invariants_of(context, prefixes); }};
}

} // namespace trawl
