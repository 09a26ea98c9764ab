// Property-directed k-induction (Jovanović and Dutertre, FMCAD 2016). Each lemma of the frame holds for the first n
// steps, and excludes states that lead to an error. A round pushes the lemmas further by k-induction, and strengthens
// the frame against each counterexample to induction that is not reachable.
#include "src/engine/pdkind/pdkind.hpp"

#include "solver/interpolate.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/unroll/evidence.hpp"

#include <deque>

namespace trawl {
namespace {

Formula cube_at(TermStore &terms, const Cube &cube, Step offset) {
  return shifted(terms, terms.conjunction(cube), offset);
}

/// Bounded reachability, one step at a time, with the interpolants of all earlier questions.
class Reachability {
public:
  /// Either `lemma` holds within the bound and excludes the states, or they are reached through `path`: cubes from an
  /// initial state on, without the states themselves.
  struct Result {
    std::optional<Formula> lemma;
    std::vector<Formula> path;
  };

  explicit Reachability(const Task &task)
      : context_(task.context), terms_(context_.terms), problem_(task.problem()), side_(context_),
        starts_(terms_.variable(terms_.fresh(Sort::boolean))), within_(terms_.fresh(Sort::boolean)) {
    side_.add(terms_.ite(starts_, shifted(terms_, problem_.init, 1), problem_.step));
  }

  void learn(Formula lemma, Step bound) { side_.assume(terms_.implies(within(bound), lemma)); }
  void learn_invariant(Formula invariant) { side_.assume(invariant); }

  /// Whether a state of the cube is reached in at most `bound` steps.
  Result ask(Formula cube, Step bound) {
    for (std::vector<Formula> stack{cube};;) {
      const Step steps = bound + 1 - static_cast<Step>(stack.size());
      const Formula after = shifted(terms_, stack.back(), 1), before = steps == 0 ? starts_ : within(steps - 1);
      side_.push();
      side_.assume(before);
      const std::optional<Cube> blocked = side_.refute(conjuncts(after));
      if (!blocked && Evaluator(side_.solver().model())(starts_)) {
        side_.pop();
        return {std::nullopt, {stack.rbegin(), stack.rend() - 1}};
      }
      if (!blocked) stack.push_back(cube_at(terms_, side_.project(state_at_step(problem_, 0), after), 0));
      side_.pop();
      if (!blocked) continue;
      const Formula lemma = !cube_at(terms_, merge_bounds(context_, *blocked), -1);
      learn(lemma, steps);
      stack.pop_back();
      if (stack.empty()) return {lemma, {}};
    }
  }

private:
  /// Switches on the lemmas for that many steps, or more.
  Formula within(Step steps) {
    if (steps >= Var::deepest) throw Interrupted("the unrolling is too deep");
    const auto guard = [&](Step step) { return terms_.variable(within_.at(step)); };
    for (; guards_ < steps; ++guards_) side_.assume(terms_.implies(guard(guards_), guard(guards_ + 1)));
    return guard(steps);
  }

  const Context &context_;
  TermStore &terms_;
  const SafetyProblem &problem_;
  /// The state at step 1 is initial if `starts_` holds, and else a successor.
  Partition side_;
  Formula starts_;
  Var within_;
  Step guards_ = 0;
};

class Pdkind {
public:
  explicit Pdkind(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), problem_(task.problem()), reachability_(task),
        errors_(context_), induction_(context_) {
    errors_.add(problem_.error);
  }

  Verdict run() {
    while (true) {
      deepen();
      task_.say(1, [&] {
        return std::to_string(queue_.size()) + " lemmas for " + std::to_string(bound_) + " steps, k " +
               std::to_string(depth_);
      });
      ++context_.statistics.counter("pdkind.rounds");
      if (!exclude_errors() || !push_frame()) return task_.refute(waypoints_.run(context_, problem_, reached_));
      if (!weakened_) return safe_by_induction(task_, frame());
      bound_ = next_bound_;
      reachability_.learn(frame(), bound_);
    }
  }

private:
  struct Obligation {
    /// A conjunction of clauses.
    Formula lemma;
    /// States that lead to an error, and that the lemma excludes.
    Waypoints::Id bad;
  };

  Formula frame() const {
    std::vector<Formula> lemmas;
    for (const Obligation &obligation : queue_) lemmas.push_back(obligation.lemma);
    return terms_.conjunction(std::move(lemmas));
  }

  /// Takes new invariants, and one more step for the induction. The bound grows at least as fast.
  void deepen() {
    const Formula fresh = read_invariants(task_, invariants_read_);
    known_ = terms_.conjunction({known_, fresh});
    reachability_.learn_invariant(fresh);
    errors_.assume(fresh);
    for (Step step = 0; step < depth_; ++step) induction_.assume(fresh, step);
    induction_.assume(known_, depth_);
    induction_.add(problem_.step, depth_++);
  }

  /// A lemma against the states; or nothing, and then `reached_` starts a counterexample.
  std::optional<Formula> block(Waypoints::Id bad) {
    const auto [lemma, path] = reachability_.ask(waypoints_.states(bad), bound_);
    reached_ = bad;
    for (std::size_t i = path.size(); i-- > 0;) reached_ = waypoints_.add(path[i], 1, reached_);
    return lemma;
  }

  /// The error states may have extra variables, so the property enters the frame cube by cube. False if one is reached.
  bool exclude_errors() {
    constexpr std::size_t most_plain_cubes = 8;
    errors_.push();
    errors_.assume(frame());
    while (errors_.solver().satisfiable()) {
      const Waypoints::Id bad = waypoints_.add(cube_at(terms_, errors_.project(state_at_step(problem_, 0)), 0));
      std::optional<Formula> lemma = block(bad);
      if (!lemma) return false;
      // The property itself may be k-inductive; but if it has many cubes, an interpolant excludes several at once.
      if (queue_.size() < most_plain_cubes) lemma = !waypoints_.states(bad);
      queue_.push_back({*lemma, bad});
      errors_.assume(*lemma);
    }
    errors_.pop();
    return true;
  }

  void assume(Formula lemma) {
    task_.say(2, [&] { return "lemma " + describe(terms_, lemma); });
    for (Step step = 0; step < depth_; ++step) induction_.assume(lemma, step);
  }

  /// A cube of states that each reach the target in k steps, around one that does so within the frame.
  std::optional<Formula> predecessors(Formula target) {
    const Formula last = shifted(terms_, target, depth_);
    if (!induction_.solver().satisfiable(last)) return std::nullopt;
    return cube_at(terms_, induction_.project(state_at_step(problem_, 0), last), 0);
  }

  /// Replaces the frame by one that holds for `next_bound_` steps. False if an error is reached.
  bool push_frame() {
    std::deque<Obligation> pushed;
    weakened_ = false;
    next_bound_ = bound_ + depth_;
    induction_.push();
    assume(frame());
    while (!queue_.empty()) {
      const auto [lemma, bad] = queue_.front();
      queue_.pop_front();
      const Formula excluded = waypoints_.states(bad);
      const std::optional<Formula> leaving = predecessors(!lemma);
      if (!leaving) {
        pushed.push_back({lemma, bad});
      } else if (const std::optional<Formula> failing = lemma == !excluded ? leaving : predecessors(excluded)) {
        const Waypoints::Id earlier = waypoints_.add(*failing, depth_, bad);
        const std::optional<Formula> support = block(earlier);
        if (!support) return false;
        assume(*support);
        queue_.insert(queue_.end(), {{*support, earlier}, {lemma, bad}});
      } else if (const std::optional<Formula> support = reachability_.ask(*leaving, bound_).lemma) {
        assume(*support);
        queue_.push_back({terms_.conjunction({lemma, *support}), bad});
      } else {
        note_failure(lemma);
        pushed.push_back({!excluded, bad});
      }
    }
    induction_.pop();
    queue_ = std::move(pushed);
    return true;
  }

  /// The other lemmas may rest on this one, so they are known only up to the first step at which it fails.
  void note_failure(Formula lemma) {
    weakened_ = true;
    for (Step steps = bound_ + 1; steps < next_bound_; ++steps)
      for (const Formula clause : conjuncts(lemma))
        if (steps < next_bound_ && !reachability_.ask(!clause, steps).lemma) next_bound_ = steps;
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const SafetyProblem &problem_;
  Reachability reachability_;
  Partition errors_, induction_;
  Waypoints waypoints_;
  Waypoints::Id reached_{};
  /// Between rounds, the whole frame.
  std::deque<Obligation> queue_;
  /// The paper's n, its successor, and k.
  Step bound_ = 0, next_bound_ = 0, depth_ = 0;
  bool weakened_ = false;
  Formula known_;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_pdkind(const Task &task) { return Pdkind(task).run(); }

} // namespace trawl
