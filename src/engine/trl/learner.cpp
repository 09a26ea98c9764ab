#include "src/engine/trl/learner.hpp"

#include "solver/term/print.hpp"
#include "src/engine/trl/narration.hpp"
#include "src/engine/trl/transitive_projection.hpp"

namespace trawl {

Learner::Learner(const Task &task, const SafetyProblem &problem, LearningUnrolling &unrolling)
    : task_(task), context_(task.context), problem_(problem), unrolling_(unrolling),
      under_(task, task.problem(), problem.direction, unrolling.relations()) {}

std::optional<Loop> Learner::find_loop(const Trace &trace) {
  graph_.add(trace);
  context_.budget.spend(3 * trace.size() * trace.size());
  return graph_.find_loop(trace, [&](Loop loop) {
    return !banned_.contains(fingerprint(trace, loop)) && (!task_.options.skip_once || runs_twice(trace, loop));
  });
}

bool Learner::runs_twice(const Trace &trace, Loop loop) {
  const std::size_t key = fingerprint(trace, loop);
  if (loop.length > 1 || repeatable_.contains(key)) return true;
  Solver solver(context_);
  for (const Step step : {0, 1}) solver.add(trace[loop.start].formula, step);
  const bool result = solver.satisfiable();
  (result ? repeatable_ : banned_).insert(key);
  return result;
}

// A replacement gets a task whose `tp` is the built-in one, so that it can wrap that.
Formula Learner::closure(Cube &loop, const Valuation &ends) {
  if (!task_.tp) return built_in_closure(loop, ends);
  const Cube given = loop;
  Task inner = task_;
  inner.tp = [&](const Task &, const Cube &literals, const Valuation &model) {
    Cube own = literals;
    const Formula relation = built_in_closure(own, model);
    if (literals == given && std::ranges::all_of(own, Evaluator(std::cref(ends)))) loop = std::move(own);
    return relation;
  };
  return task_.tp(inner, given, ends);
}

Formula Learner::built_in_closure(Cube &loop, const Valuation &ends) {
  // Each literal that is left holds for the same pairs and more, and the projection adds only what is transitive.
  if (problem_.direction == Direction::backward && !task_.options.backward_congruences)
    std::erase_if(loop, [](Formula literal) { return literal.kind() == Kind::divides; });
  return simplified(context_, transitive_projection(context_, task_.options, loop, ends), ends);
}

RelationId Learner::learn(const Trace &trace, Loop loop) {
  const Stopwatch stopwatch(context_.statistics.timer("trl.learn"));
  Cube body = unrolling_.compose(trace, loop);
  const Formula formula = closure(body, unrolling_.ends(loop));
  const RelationId id = unrolling_.learn({formula, slice(trace, loop), context_.terms.conjunction(body)});
  narrate_relation(task_, id, unrolling_.relations()[id]);

  return id;
}

std::optional<Verdict> Learner::handle_error(const Trace &trace) {
  constexpr std::uint64_t effort = 20000000;
  task_.say(1, [&] {
    return "an error state is reachable in " + std::to_string(trace.size()) + " steps; under-approximating the trace";
  });
  const bool original = std::ranges::none_of(trace, &Transition::is_learned);
  std::optional<Run> run;
  context_.budget.attempt(original || !task_.options.refine ? UINT64_MAX : effort,
                          [&] { run = under_.counterexample(trace); });
  if (run)
    if (Verdict verdict = task_.refute(std::move(*run)); std::holds_alternative<Unsafe>(verdict)) return verdict;
  if (original) return Unknown{"a counterexample could not be carried back to the input"};
  if (!task_.options.refine) return Unknown{"a learned relation reaches an error state, but no acceleration does"};
  auto finding = examine(task_, problem_, unrolling_.relations(), trace);
  if (Run *found = std::get_if<Run>(&finding)) return task_.refute(std::move(*found));
  refine(std::get<Blame>(finding));
  return std::nullopt;
}

void Learner::refine(const Blame &blame) {
  Relation relation = unrolling_.relations()[blame.relation];
  unrolling_.withdraw(blame.relation);
  const std::string name = relation_name(blame.relation);
  if (blame.strengthening) {
    relation.formula = context_.terms.conjunction({relation.formula, *blame.strengthening});
    const RelationId id = unrolling_.learn(std::move(relation));
    ++context_.statistics.counter("trl.strengthened");
    task_.say(1, [&] { return "the trace is spurious: " + name + " is strengthened to " + relation_name(id); });
    task_.say(2, [&] { return "  by " + describe(context_.terms, *blame.strengthening); });
  } else {
    banned_.insert(fingerprint(relation.loop, {0, static_cast<Step>(relation.loop.size())}));
    ++context_.statistics.counter("trl.withdrawn");
    task_.say(1, [&] { return "the trace may be spurious: " + name + " is withdrawn"; });
  }
}

} // namespace trawl
