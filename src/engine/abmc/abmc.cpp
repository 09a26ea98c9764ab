// Accelerated bounded model checking (Frohn and Giesl, FM 2024): BMC that adds the acceleration of each loop on its
// traces as a shortcut. All its relations under-approximate, so every error trace is a counterexample.
#include "src/engine/abmc/abmc.hpp"

#include "src/engine/accel/under_approximation.hpp"
#include "src/engine/unroll/learning_unrolling.hpp"

#include <algorithm>

namespace trawl {
namespace {

class Abmc {
public:
  explicit Abmc(const Task &task)
      : task_(task), context_(task.context), problem_(task.problem()), unrolling_(task, problem_),
        under_(task, problem_, Direction::forward, unrolling_.relations()) {
    segments_.add(single_step(problem_, problem_.step));
  }

  Verdict run() {
    for (bool grown = true;;) {
      if (unrolling_.adopt_invariants()) grown = true;
      if (grown)
        if (auto run = counterexample()) return Unsafe{linear_counterexample(std::move(*run))};
      unrolling_.unroll();
      if (!unrolling_.solver().satisfiable())
        return conclusive_ ? Verdict(unrolling_.proof()) : Unknown{"an error trace stayed undecided"};
      task_.say(2, [&] { return "depth " + std::to_string(unrolling_.depth()); });
      const Trace trace = unrolling_.trace();
      graph_.add(trace);
      context_.budget.spend(3 * trace.size() * trace.size());
      const auto loop = graph_.find_loop(trace, [&](Loop found) {
        return !unblockable_.contains(fingerprint(trace, found)) && !has_square(trace, found);
      });
      grown = !loop || !shortcut(trace, *loop);
    }
  }

private:
  /// A loop that repeats a part of itself adds nothing to the acceleration of that part.
  static bool has_square(const Trace &trace, Loop loop) {
    constexpr Step longest_loop = 16;
    if (loop.length > longest_loop) return true;
    for (Step half = 1; 2 * half <= loop.length; ++half)
      for (Step start = loop.start; start + 2 * half <= loop.start + loop.length; ++start)
        if (fingerprint(trace, {start, half}) == fingerprint(trace, {start + half, half})) return true;
    return false;
  }

  /// Accelerates or blocks the loop, and says whether that took steps back.
  bool shortcut(const Trace &trace, Loop loop) {
    auto cover = unrolling_.find_cover(unrolling_.ends(loop));
    const bool learned = !cover && learn(slice(trace, loop));
    if (learned) cover = unrolling_.find_cover(unrolling_.ends(loop));
    if (cover)
      unrolling_.block(loop, *cover);
    else
      unblockable_.insert(fingerprint(trace, loop));
    if (cover || learned) unrolling_.backtrack(loop.start);
    return cover || learned;
  }

  bool learn(const Trace &loop) {
    constexpr std::uint64_t effort = 3000000;
    if (!tried_.insert(fingerprint(loop, {0, static_cast<Step>(loop.size())})).second) return false;
    std::optional<Segment> segment;
    bool transitive = false;
    context_.budget.attempt(effort, [&] {
      const Segment body = under_.body(loop);
      const auto acceleration = accelerate(context_, problem_, body, under_.growth());
      if (!acceleration) return;
      segment = repeated(context_, problem_, body, acceleration);
      transitive = acceleration->exact_counter && acceleration->least <= 4;
    });
    if (!segment) return false;
    unrolling_.learn({.formula = segment->formula, .loop = loop, .transitive = transitive});
    segments_.add(std::move(*segment));
    ++context_.statistics.counter("abmc.accelerations");
    task_.say(1, [&] {
      return "accelerated a loop of length " + std::to_string(loop.size()) + (transitive ? " exactly" : "");
    });
    return true;
  }

  // The unrolling leaves products open. A trace that has any is solved apart, and excluded if that fails.
  std::optional<Run> counterexample() {
    constexpr int most_traces = 6;
    constexpr std::uint64_t effort = 10000000;
    for (int i = 0; i < most_traces; ++i) {
      Trace trace;
      std::optional<Run> run;
      const bool reached = unrolling_.reaches_error([&] {
        trace = unrolling_.trace();
        std::vector<Segment> steps;
        for (const Transition &transition : trace) steps.push_back(segments_[transition.relation]);
        if (std::ranges::all_of(steps, [](const Segment &step) { return step.products.empty(); }))
          run = expand(problem_, steps, unrolling_.solver());
      });
      if (!reached) break;
      if (!run) context_.budget.attempt(effort, [&] { run = under_.counterexample(trace); });
      if (run && task_.accept(linear_counterexample(*run))) return run;
      conclusive_ = false;
      unrolling_.exclude(trace);
    }
    return std::nullopt;
  }

  const Task &task_;
  const Context &context_;
  const SafetyProblem &problem_;
  LearningUnrolling unrolling_;
  UnderApproximation under_;
  Table<RelationId, Segment> segments_;
  DependencyGraph graph_;
  HashSet<std::size_t> tried_, unblockable_;

  /// Whether every error check was unsatisfiable, so that an exhausted unrolling proves safety.
  bool conclusive_ = true;
};

} // namespace

Verdict run_abmc(const Task &task) { return Abmc(task).run(); }

} // namespace trawl
