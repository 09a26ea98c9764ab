// A transformation of an extension, as an engine: the whole pipeline solves the system that it makes, and what it makes
// of that answer is verified against the original.
#include "src/api/bridge.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>

namespace trawl::extend {
namespace {

/// A system of a part's own making, as clauses.
class MadeSystem {
public:
  MadeSystem(const Bridge &bridge, const System &system) : bridge_(bridge), context_(bridge.context()) {
    for (const Location &location : system.locations) add(location);
    transform::PlainNames names(context_);
    const auto applied = [&](std::size_t location, Step step) {
      bridge.expect(location < arguments_.size(), "a rule has a location that is not there");
      return names.applied(static_cast<PredicateId>(location), arguments_[location], step);
    };
    for (const Rule &rule : system.rules) {
      Clause clause{{}, renamed(context_.terms, bridge.formula(rule.constraint), std::ref(names)), {}};
      for (const std::size_t premise : rule.from)
        clause.body.push_back(applied(premise, premise_step(clause.body.size())));
      if (rule.to) clause.head = applied(*rule.to, 1);
      clause.assertion = clauses_.clauses.size() + 1;
      clauses_.clauses.push_back(std::move(clause));
    }
  }

  const HornSystem &clauses() const { return clauses_; }

  Finding finding(const Interpretation &model) const {
    Finding result{Answer::sat};
    for (const Definition &definition : model.definitions) {
      const std::vector<Var> &arguments = arguments_[result.invariants.size()];
      result.invariants.push_back(
          bridge_.term(transform::applied_to(context_.terms, transform::quantifier_free(context_, definition),
                                             definition.parameters, {arguments.begin(), arguments.end()})));
    }
    return result;
  }

  /// Requires a derivation without repeats.
  Finding finding(const Derivation &derivation) const {
    Finding result{Answer::unsat};
    std::vector<std::size_t> unused;
    std::map<State, std::size_t> places;
    for (const auto &each : derivation.steps) {
      context_.budget.spend(50);
      const auto &inference = std::get<Inference>(each);
      State state{static_cast<LocationId>(inference.predicate.value_or(PredicateId{})), {}};
      for (const Polynomial &value : inference.values) state.values.push_back(value.value());
      if (inference.is_again()) {
        unused.push_back(places.at(state));
        continue;
      }
      const auto first = unused.end() - std::ssize(clauses_.clauses[inference.assertion - 1].body);
      Finding::Step step{{}, {}, {first, unused.end()}};
      unused.erase(first, unused.end());
      if (inference.predicate) {
        step.location = index(state.location);
        for (const Var var : arguments_[*step.location])
          step.values.push_back(
              api::Access::constant(bridge_.state().owner, var.sort(), state.values[step.values.size()]));
        places.emplace(std::move(state), result.steps.size());
      }
      unused.push_back(result.steps.size());
      result.steps.push_back(std::move(step));
    }
    return result;
  }

private:
  void add(const Location &location) {
    std::vector<Var> &arguments = arguments_.emplace_back();
    trawl::Predicate predicate{location.name, {}};
    for (const Term &argument : location.arguments) {
      const std::optional<Var> var = api::Access::variable(bridge_.state().owner, argument);
      bridge_.expect(var && var->step() == 0 && std::ranges::count(arguments, *var) == 0,
                     "the arguments of a location are not distinct variables at step 0");
      arguments.push_back(*var);
      predicate.sorts.push_back(var->sort());
    }
    clauses_.predicates.push_back(std::move(predicate));
  }

  const Bridge &bridge_;
  const Context &context_;
  /// By location.
  std::vector<std::vector<Var>> arguments_;
  HornSystem clauses_;
};

} // namespace

Verdict call(const Bridge &bridge, const Transformation &transformation, const Task &task) {
  constexpr witness::Extent longest{1000000, 20000000};
  bridge.state().task = &task;
  const System source = view(bridge, task.system);
  const std::optional<Transformed> made = transformation(bridge.scope, source);
  if (!made) return verified(bridge, task, {}, "the transformation does not apply");
  bridge.expect(made->back != nullptr, "it has no way back");
  const MadeSystem system(bridge, made->system);
  ClauseVerdict verdict = task.solve_clauses(task.context, system.clauses(), {}).verdict;
  if (const auto *unknown = std::get_if<Unknown>(&verdict)) return *unknown;
  auto *derivation = std::get_if<Derivation>(&verdict);
  if (derivation != nullptr && !witness::write_out(task.context.budget, *derivation, longest))
    return Unknown{"a counterexample is too long to write out"};
  const Finding found = derivation != nullptr ? system.finding(*derivation)
                                              : system.finding(std::get<LazyModel>(verdict)(bridge.context()));
  return verified(bridge, task, made->back(found), "the answer does not carry over to the original system");
}

} // namespace trawl::extend
