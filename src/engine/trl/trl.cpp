// Transitive Relation Learning: Algorithm 2 of Frohn and Giesl, "Infinite State Model Checking by Learning Transitive
// Relations" (2025). Steps count from 0 here, and from 1 in the paper and in messages.
#include "solver/options.hpp"
#include "solver/project/project.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/accel/under_approximation.hpp"
#include "src/engine/trl/refinement.hpp"
#include "src/engine/trl/transitive_projection.hpp"
#include "src/engine/unroll/learning_unrolling.hpp"

#include <algorithm>

namespace trawl {
namespace {

std::string name(RelationId id) { return "π" + std::to_string(static_cast<std::uint32_t>(id) + 1); }

class Trl {
public:
  Trl(const Task &task, const SafetyProblem &forward, const SafetyProblem &problem)
      : task_(task), context_(task.context), problem_(problem), unrolling_(task, problem),
        under_(task.context, forward, problem.direction, unrolling_.relations()) {}

  Verdict run() {
    for (bool grown = true;;) {
      grown = unrolling_.adopt_invariants() || grown;
      // A prefix that backtracking leaves has been checked for errors already.
      if (Trace trace; grown && unrolling_.reaches_error([&] { trace = unrolling_.trace(); })) {
        if (auto verdict = handle_error(trace)) return *verdict;
        continue;
      }
      unrolling_.unroll();
      if (!unrolling_.solver().satisfiable()) return safe();
      const Trace trace = read_trace();
      const std::optional<Loop> loop =
          graph_.find_loop(trace, [&](Loop found) { return !banned_.contains(fingerprint(trace, found)); });
      grown = !loop;
      if (!loop) continue;
      const Valuation ends = unrolling_.ends(*loop);
      std::optional<LearningUnrolling::Cover> cover = unrolling_.find_cover(ends);
      const bool redundant = cover.has_value();
      if (!redundant) cover = unrolling_.cover(learn(trace, *loop), ends);
      block(*loop, cover.value(), redundant);
      unrolling_.backtrack(task_.options.rewind && !redundant ? 0 : loop->start);
    }
  }

private:
  std::string show(Formula formula) const { return describe(context_.terms, formula); }

  Trace read_trace() {
    Trace trace = unrolling_.trace();
    graph_.add(trace);
    context_.budget.spend(3 * trace.size() * trace.size());
    ++context_.statistics.counter("trl.traces");
    task_.say(2, [&] {
      std::string text = "b = " + std::to_string(trace.size()) + ", trace:";
      for (std::size_t i = 0; i < trace.size(); ++i)
        text += "\n  τ" + std::to_string(i + 1) + " of " + name(trace[i].relation) + ": " + show(trace[i].formula);
      return text;
    });
    return trace;
  }

  RelationId learn(const Trace &trace, Loop loop) {
    const Stopwatch stopwatch(context_.statistics.timer("trl.learn"));
    const Valuation ends = unrolling_.ends(loop);
    Cube body = unrolling_.compose(trace, loop);
    std::optional<Counted> relation = task_.options.exact ? exact_closure(body) : std::nullopt;
    if (!relation) relation = transitive_projection(context_, task_.options, body, ends);

    const Formula formula = simplified(context_, task_.options, *relation, ends);
    const RelationId id = unrolling_.learn({formula, slice(trace, loop), context_.terms.conjunction(body)});
    ++context_.statistics.counter("trl.relations");
    task_.say(1, [&] { return "learned " + name(id) + " from a loop of length " + std::to_string(loop.length); });
    task_.say(2, [&] { return "  " + name(id) + ": " + show(formula); });
    if (task_.options.cooperate && problem_.direction == Direction::forward) suggest(trace, loop, formula);
    return id;
  }

  /// The projection is exact already for a loop that only adds constants, but not for one that overwrites variables.
  std::optional<Counted> exact_closure(const Cube &body) {
    constexpr std::uint64_t effort = 500000;
    TermStore &terms = context_.terms;
    const Formula once = terms.conjunction(body);
    std::optional<Counted> result;
    context_.budget.attempt(effort, [&] {
      const auto acceleration = accelerate(context_, problem_, single_step(problem_, once));
      if (!acceleration || !acceleration->exact_counter || acceleration->least != 2) return;
      const Var counter = *acceleration->exact_counter;
      const Counted closure{
          terms.disjunction({terms.conjunction({once, terms.eq(counter, 1)}), acceleration->segment.formula}), counter};
      if (is_additive(context_, closure)) result = closure;
    });
    return result;
  }

  /// Tells the other engines of the loop, and of what holds after it on this trace.
  void suggest(const Trace &trace, Loop loop, Formula relation) {
    constexpr std::size_t most_suggestions = 20;
    if (unrolling_.relations().size() > most_suggestions) return;
    if (const Trace steps = slice(trace, loop); std::ranges::none_of(steps, &Transition::is_learned)) {
      std::vector<Formula> transitions;
      for (const Transition &step : steps) transitions.push_back(step.formula);
      task_.board.loops.append({transitions});
    }
    std::vector<Formula> parts{shifted(context_.terms, problem_.init, -loop.start - 1),
                               shifted(context_.terms, relation, -1)};
    for (Step i = 0; i < loop.start; ++i)
      parts.push_back(shifted(context_.terms, trace[i].formula, i - loop.start - 1));
    const Formula prefix = context_.terms.conjunction(std::move(parts));
    Solver solver(context_);
    if (!solver.satisfiable(prefix)) return;
    const LocationId location = problem_.read_state(solver.model()).location;
    const auto &arguments = task_.system.locations[index(location)].arguments;
    std::vector<Fact> facts;
    for (const Formula literal :
         cvp(context_, prefix, solver.model(), [&](Var var) { return std::ranges::count(arguments, var) > 0; }))
      facts.push_back({location, literal});
    task_.board.candidates.append(facts);
  }

  void block(Loop loop, const LearningUnrolling::Cover &cover, bool redundant) {

    unrolling_.block(loop, cover);
    ++context_.statistics.counter("trl.blocking-clauses");
    task_.say(2, [&] {
      return "loop s = " + std::to_string(loop.start + 1) + ", ℓ = " + std::to_string(loop.length) +
             (redundant ? " is redundant by " : " induced ") + name(cover.relation) +
             "; blocking clause for b = " + std::to_string(loop.start + loop.length) + ": not " + show(cover.formula) +
             (loop.length == 1 ? ", or id > 1" : "") + "; backtrack";
    });
  }

  Verdict safe() {
    task_.say(1,
              [&] { return "the unrolling is unsatisfiable at b = " + std::to_string(unrolling_.depth()) + ": safe"; });
    return unrolling_.proof();
  }

  /// None if the search can go on.
  std::optional<Verdict> handle_error(const Trace &trace) {
    constexpr std::uint64_t effort = 20000000;
    task_.say(1, [&] {
      return "an error state is reachable in " + std::to_string(trace.size()) + " steps; under-approximating the trace";
    });
    const bool original = std::ranges::none_of(trace, &Transition::is_learned);
    std::optional<Run> run;
    context_.budget.attempt(original || !task_.options.refine ? UINT64_MAX : effort,
                            [&] { run = under_.counterexample(trace); });
    if (run && task_.accept(*run)) return Unsafe{std::move(*run)};
    if (original) return Unknown{"a counterexample could not be carried back to the input"};
    if (!task_.options.refine) return Unknown{"a learned relation reaches an error state, but no acceleration does"};
    auto finding = examine(task_, problem_, unrolling_.relations(), trace);
    if (Run *found = std::get_if<Run>(&finding)) return task_.refute(std::move(*found));
    refine(std::get<Blame>(finding));
    return std::nullopt;
  }

  void refine(const Blame &blame) {
    Relation relation = unrolling_.relations()[blame.relation];
    unrolling_.withdraw(blame.relation);
    if (blame.strengthening) {
      relation.formula = context_.terms.conjunction({relation.formula, *blame.strengthening});
      const RelationId id = unrolling_.learn(std::move(relation));
      ++context_.statistics.counter("trl.strengthened");
      task_.say(1,
                [&] { return "the trace is spurious: " + name(blame.relation) + " is strengthened to " + name(id); });
      task_.say(2, [&] { return "  by " + show(*blame.strengthening); });
    } else {
      banned_.insert(fingerprint(relation.loop, {0, static_cast<Step>(relation.loop.size())}));
      ++context_.statistics.counter("trl.withdrawn");
      task_.say(1, [&] { return "the trace may be spurious: " + name(blame.relation) + " is withdrawn"; });
    }
  }

  const Task &task_;
  const Context &context_;
  const SafetyProblem &problem_;
  LearningUnrolling unrolling_;
  UnderApproximation under_;
  DependencyGraph graph_;
  /// The loops whose relations were withdrawn.
  HashSet<std::size_t> banned_;
};

/// Changes the projections and the search for another attempt, where the user has left the choice open.
void vary(std::int64_t attempt, SolverOptions &solver, EngineOptions &engine) {
  const auto open = [&](std::string_view option) { return !engine.chosen.contains(option); };
  solver.seed += attempt;
  if (attempt % 2 == 1 && open("project.sip")) solver.sip = SolverOptions::sip_choice::all;
  if (attempt % 3 == 1 && open("trl.signs")) engine.split_signs = false;
  if (attempt % 3 == 1 && open("trl.exact")) engine.exact = false;
  if (attempt % 4 >= 2 && open("trl.prefer-learned")) engine.prefer_learned = !engine.prefer_learned;
  if (attempt % 3 == 2 && open("search.phase")) solver.phase = SolverOptions::phase_choice::first;
}

Verdict run_trl(const Task &task, Direction direction) {
  const SafetyProblem &forward = task.problem();
  const SafetyProblem problem = direction == Direction::forward ? forward : forward.reversed();
  task.say(2, [&] {
    const TermStore &terms = task.context.terms;
    std::string text;
    for (std::size_t i = 0; problem.location && i < task.system.locations.size(); ++i)
      text += "location " + std::to_string(i) + ": " + task.system.locations[i].name + "\n";
    return text + "initial states: " + describe(terms, problem.init) + "\nπ1 = τ: " + describe(terms, problem.step) +
           "\nerror states: " + describe(terms, problem.error);
  });
  std::uint64_t ticks = 30000000 + 2000 * nodes(problem.step).size();
  for (std::int64_t attempt = 0;; ++attempt, ticks += ticks / 2) {
    SolverOptions solver_options = task.context.options;
    EngineOptions options = task.options;

    vary(attempt, solver_options, options);
    const Context context{task.context.terms, solver_options, task.context.budget, task.context.statistics,
                          task.context.query_log};
    const Task varied{context, task.system, options, task.board, task.accept, task.verbosity, task.log};
    Verdict verdict;
    context.budget.attempt(options.restart ? ticks : UINT64_MAX,
                           [&] { verdict = Trl(varied, forward, problem).run(); });
    if (!options.restart || !std::holds_alternative<Unknown>(verdict)) return verdict;
    ++context.statistics.counter("trl.restarts");
    task.say(1, [] { return "restart with other projections"; });
  }
}

} // namespace

Verdict run_forward_trl(const Task &task) { return run_trl(task, Direction::forward); }
Verdict run_backward_trl(const Task &task) { return run_trl(task, Direction::backward); }

} // namespace trawl
