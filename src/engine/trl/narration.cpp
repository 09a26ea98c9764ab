#include "src/engine/trl/narration.hpp"

#include "solver/term/print.hpp"

namespace trawl {

std::string relation_name(RelationId id) { return "π" + std::to_string(static_cast<std::uint32_t>(id) + 1); }

void narrate_problem(const Task &task, const SafetyProblem &problem) {
  task.say(2, [&] {
    const TermStore &terms = task.context.terms;
    std::string text;
    for (std::size_t i = 0; problem.location && i < task.system.locations.size(); ++i)
      text += "location " + std::to_string(i) + ": " + task.system.locations[i].name + "\n";
    return text + "initial states: " + describe(terms, problem.init) + "\nπ1 = τ: " + describe(terms, problem.step) +
           "\nerror states: " + describe(terms, problem.error);
  });
}

void narrate_trace(const Task &task, const Trace &trace) {
  ++task.context.statistics.counter("trl.traces");
  task.say(2, [&] {
    std::string text = "b = " + std::to_string(trace.size()) + ", trace:";
    for (std::size_t i = 0; i < trace.size(); ++i)
      text += "\n  τ" + std::to_string(i + 1) + " of " + relation_name(trace[i].relation) + ": " +
              describe(task.context.terms, trace[i].formula);
    return text;
  });
}

void narrate_relation(const Task &task, RelationId id, const Relation &relation) {
  ++task.context.statistics.counter("trl.relations");
  task.say(1, [&] {
    return "learned " + relation_name(id) + " from a loop of length " + std::to_string(relation.loop.size());
  });
  task.say(2, [&] { return "  " + relation_name(id) + ": " + describe(task.context.terms, relation.formula); });
}

void narrate_blocking(const Task &task, Loop loop, const LearningUnrolling::Cover &cover, bool redundant) {
  ++task.context.statistics.counter("trl.blocking-clauses");
  task.say(2, [&] {
    return "loop s = " + std::to_string(loop.start + 1) + ", ℓ = " + std::to_string(loop.length) +
           (redundant ? " is redundant by " : " induced ") + relation_name(cover.relation) +
           "; blocking clause for b = " + std::to_string(loop.start + loop.length) + ": not " +
           describe(task.context.terms, cover.formula) + (loop.length == 1 ? ", or id > 1" : "") + "; backtrack";
  });
}

void narrate_exhaustion(const Task &task, Step depth) {
  task.say(1, [&] { return "the unrolling is unsatisfiable at b = " + std::to_string(depth) + ": safe"; });
}

} // namespace trawl
