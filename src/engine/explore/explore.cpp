#include "src/engine/explore/explore.hpp"

#include "solver/solver.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/explore/diagram.hpp"
#include "src/engine/explore/successors.hpp"
#include "src/transform/support/control_graph.hpp"

namespace trawl {
namespace explore {
namespace {

class Explorer {
public:
  Explorer(const Task &task, std::shared_ptr<const transform::ControlGraph> graph)
      : task_(task), graph_(std::move(graph)), system_(graph_->system()), successors_(task.context, system_, *states_) {
  }

  Verdict run() {
    std::uint32_t current = 0;
    std::optional<States::Arrival> error;
    auto &count = task_.context.statistics.counter("explore.states");
    const Successors::Visit visit = [&](std::size_t rule, const SymbolicState *next) {
      const States::Arrival arrival{current, static_cast<std::uint32_t>(rule)};
      if (next == nullptr)
        error = arrival;
      else if (states_->add(*next, arrival))
        ++count;
      if (is_hopeless()) throw Interrupted("there are too many states to visit");
    };
    bool is_complete = successors_.find(nullptr, visit);
    for (SymbolicState state; is_complete && !error && current < states_->size(); ++current) {
      states_->read(current, state);
      is_complete = successors_.find(&state, visit);
    }
    if (error) return refute(*error);
    if (!is_complete) return Unknown{"a step has too many paths"};
    task_.say(1, [&] { return std::to_string(states_->size()) + " states"; });
    return Safe{[graph = graph_, states = states_](const Context &context) {
      return graph->model_back(context, diagrams(context, graph->system(), *states));
    }};
  }

private:
  /// Many values show a counter without a near bound. Many questions, or dear states, show that the paths turn on the
  /// data, which the other engines can abstract from.
  bool is_hopeless() const {
    constexpr std::size_t most_bytes = 600000000, most_values = 500, most_questions = 5000;
    constexpr std::uint64_t first_ticks = 5000000, ticks_per_state = 4000;
    return states_->bytes() > most_bytes || states_->value_count() > most_values ||
           successors_.questions() > most_questions ||
           task_.context.budget.spent() - start_ > first_ticks + ticks_per_state * states_->size();
  }

  Formula meaning_of(std::size_t number) const {
    SymbolicState state;
    states_->read(number, state);
    Cube parts{states_->condition(state.condition)};
    for (std::size_t i = 0; i < state.codes.size(); ++i)
      parts.push_back(states_->meaning(task_.context.terms, system_.arguments(state.location), i, state.codes[i]));
    return task_.context.terms.conjunction(std::move(parts));
  }

  /// The run is found backward: for each state, a predecessor in the symbolic state that it was reached from.
  Verdict refute(States::Arrival arrival) const {
    TermStore &terms = task_.context.terms;
    std::vector<State> run;
    for (;; arrival = states_->arrival(arrival.parent)) {
      const Rule &rule = system_.rules[arrival.rule];
      Solver solver(task_.context, Solver::Input::substitute);
      Cube known{rule.constraint, rule.from.empty() ? Formula() : meaning_of(arrival.parent)};
      for (std::size_t i = 0; rule.to && i < run.back().values.size(); ++i)
        known.push_back(terms.has_value(system_.arguments(*rule.to)[i].at(1), run.back().values[i]));
      solver.add(terms.conjunction(std::move(known)));
      if (!solver.satisfiable()) return Unknown{"a counterexample depends on a condition that was forgotten"};
      if (rule.from.empty()) break;
      run.push_back(state_at(system_, rule.from[0], solver.model()));
    }
    std::ranges::reverse(run);
    task_.say(1, [&] { return "a run of " + std::to_string(run.size()) + " steps"; });
    if (std::optional<Run> whole = graph_->run_back(task_.context, run)) return task_.refute(std::move(*whole));
    return Unknown{"a counterexample needs a word out of its range"};
  }

  const Task &task_;
  std::shared_ptr<const transform::ControlGraph> graph_;
  const RuleSystem &system_;
  std::shared_ptr<States> states_ = std::make_shared<States>();
  Successors successors_;
  std::uint64_t start_ = task_.context.budget.spent();
};

} // namespace
} // namespace explore

const char *needs_program_over_numbers(const RuleSystem &system) {
  constexpr std::ptrdiff_t most_booleans = 64;
  if (std::ranges::count_if(system.state, &Var::is_bool) > most_booleans)
    return "there are too many Booleans to try their values";
  if (const char *reason = transform::needs_program_counter(system)) return reason;
  const auto is_compound = [](Formula node) { return node.applied() != nullptr || node.kind() == Kind::same; };
  const auto has_compound = [&](const Rule &rule) { return std::ranges::any_of(nodes(rule.constraint), is_compound); };
  return std::ranges::any_of(system.rules, has_compound) ? "the engine takes only linear arithmetic" : nullptr;
}

Verdict run_explore(const Task &task) {
  std::shared_ptr<const transform::ControlGraph> graph = transform::ControlGraph::of(task.context, task.system);
  if (graph == nullptr) return Unknown{"the program counter has too few values, or too many"};
  task.say(1, [&] { return std::to_string(graph->system().locations.size()) + " locations"; });
  return explore::Explorer(task, std::move(graph)).run();
}

} // namespace trawl
