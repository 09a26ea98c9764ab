// A program that is written as one transition formula gets its locations back, each with the variables that are live
// there. The passes can then join its steps into large blocks, and the engines find an invariant for each loop.
#include "src/transform/list.hpp"
#include "src/transform/replayable.hpp"
#include "src/transform/support/as_clauses.hpp"
#include "src/transform/support/control_graph.hpp"

namespace trawl::transform {
namespace {

/// Appends the states of a run. False if they are too many.
bool write_out(const Run &run, std::vector<State> &states) {
  constexpr std::size_t most_states = 20000;
  for (const auto &item : run) {
    if (const auto *state = std::get_if<State>(&item)) {
      states.push_back(*state);
      continue;
    }
    const auto &loop = std::get<RunLoop>(item);
    for (Integer i = 0; i < loop.count; i += 1)
      if (states.size() > most_states || !write_out(loop.iteration(i), states)) return false;
  }
  return true;
}

class Located final : public Replayable {
public:
  Located(const Context &context, std::shared_ptr<const ControlGraph> graph)
      : Replayable(graph->system()), graph_(std::move(graph)) {
    HornSystem plain = as_clauses(context, system_);
    clauses_.predicates = std::move(plain.predicates);
    for (std::size_t i = 0; const Rule &rule : system_.rules)
      add(std::move(plain.clauses[i++]), Replayed::linear(rule));
  }

  Model model_back(const Context &context, const Interpretation &model) const override {
    return graph_->model_back(context, model.definitions);
  }

  Back derivation_back(const Context &context, const Derivation &derivation) const override {
    const Back back = Replayable::derivation_back(context, derivation);
    const auto *found = std::get_if<Counterexample>(&back);
    std::vector<State> states;
    if (found == nullptr || !write_out(found->back().run, states))
      return Obstacle{"a counterexample is too long to write out"};
    if (std::optional<Run> run = graph_->run_back(context, states)) return linear_counterexample(std::move(*run));
    return Obstacle{"a counterexample needs a word out of its range"};
  }

private:
  std::shared_ptr<const ControlGraph> graph_;
};

Outcome<RuleSystem> recover_locations(const Input<RuleSystem> &input) {
  std::shared_ptr<const ControlGraph> graph = ControlGraph::of(input.context, input.system);
  if (graph == nullptr) return Obstacle{"the program counter has too few values, or too many"};
  return std::make_shared<Located>(input.context, std::move(graph));
}

} // namespace

const OfRules locations{
    .name = "locations",
    .title = "the engines on the control graph inside a transition formula",
    .keeps = Keeps::sat,
    .objection = needs_program_counter,
    .apply = recover_locations,
    .schedule = {
        .family = "split", .share = 8, .traits = {Trait::splitting}, .futile = {Trait::induction, Trait::scaling}}};

} // namespace trawl::transform
