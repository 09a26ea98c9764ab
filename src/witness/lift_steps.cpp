#include "src/witness/lift_steps.hpp"

#include "src/witness/complete.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

[[noreturn]] void no_such_step() {
  throw LiftFailure(LiftFailure::Cause::invalid_run, "a step of the counterexample follows from no clause");
}

/// The values at the ends of an edge, and those that a solver chose for the rest.
class Transition {
public:
  Transition(const std::vector<Reached> &premises, const Arguments &target) : premises_(premises), target_(target) {}

  bool satisfy(const Context &context, Formula constraint, const std::vector<passes::Copy> &copies = {}) {
    context.budget.spend(10 * copies.size());
    for (const auto &[target, source] : copies) {
      const Value *wanted = target_.find(target), *given = known(source);
      if (wanted != nullptr && given == nullptr)
        inputs_.emplace(source, *wanted);
      else if (wanted != nullptr && *wanted != *given)
        return false;
    }
    auto model = complete(context, constraint, [&](Var var) { return known(var); });
    if (model) chosen_ = std::move(*model);
    return model.has_value();
  }

  Value operator()(Var var) const { return known(var) != nullptr ? *known(var) : chosen_(var); }

private:
  const Value *known(Var var) const {
    if (const Value *input = find_value(inputs_, var)) return input;
    if (var.step() == 1) return target_.find(var.at(0));
    return premises_.empty() ? nullptr : premises_[-var.step()].current.find(var.at(0));
  }

  const std::vector<Reached> &premises_;
  const Arguments &target_;
  HashMap<Var, Value> inputs_;
  Model chosen_;
};

void append(Steps &out, Steps more) {
  if (out.empty())
    out = std::move(more);
  else
    std::ranges::move(more, std::back_inserter(out));
}

/// Visits the states of the lowest level.
template <class Visit> void for_each_lowest(Reached &state, const Visit &visit) {
  if (!state.pending) visit(state);
  for (Reached &premise : state.below) for_each_lowest(premise, visit);
}

/// Writes what goes on from written steps; at the start of a run, the first state that there is.
void write_rooted(Reached &state, Steps &out) {
  bool any = false;
  for_each_lowest(state, [&](const Reached &each) { any = any || each.rooted; });
  for_each_lowest(state, [&](Reached &each) {
    if (each.rooted || !std::exchange(any, true)) StepLifter::write(each, out);
  });
}

Arguments sorted(std::vector<std::pair<Var, Value>> pairs) {
  std::ranges::sort(pairs, {}, &std::pair<Var, Value>::first);
  Arguments result;
  for (auto &[var, value] : pairs) {
    result.variables.push_back(var);
    result.values.push_back(std::move(value));
  }
  return result;
}

} // namespace

const Value *Arguments::find(Var var) const {
  const auto found = std::ranges::lower_bound(variables, var);
  return found != variables.end() && *found == var ? &values[found - variables.begin()] : nullptr;
}

StepLifter::StepLifter(const Context &context, const HornSystem &system, const passes::Simplified &simplified,
                       DerivationChecker &checker)
    : context_(context), system_(system), simplified_(simplified), checker_(checker) {
  for (const passes::Edge &edge : simplified.graph.edges) edges_[{edge.from, edge.to}].push_back(edge);
}

void StepLifter::write(Reached &state, Steps &out) {
  for_each_lowest(state, [&](Reached &each) {
    append(out, std::exchange(each.unwritten, {}));
    each.rooted = true;
  });
}

std::optional<Position> StepLifter::advance(std::vector<Position> premises, const State *state, Steps &out) {
  const auto predicate = [&](LocationId location) { return simplified_.layout.predicates.at(index(location)); };
  std::vector<PredicateId> from;
  Task task{};
  for (Position &premise : premises) {
    from.push_back(predicate(premise.location));
    task.premises.push_back(std::move(premise.state));
  }
  const passes::End to = state != nullptr ? passes::End(predicate(state->location)) : std::nullopt;
  if (state != nullptr) task.target = {simplified_.graph.node(*to).arguments, state->values};
  if (task.target.variables.size() != task.target.values.size()) no_such_step();
  task.origin = choose(edges_[{from, to}], task);
  before_step_ = inferences_;
  derived_.clear();
  Reached reached = expand(std::move(task));
  append(out, std::exchange(shared_, {}));
  write_rooted(reached, out);
  return state != nullptr ? std::optional(Position{state->location, std::move(reached)}) : std::nullopt;
}

std::optional<StepLifter::Goal> StepLifter::shareable(const Task &task) const {
  constexpr std::size_t large_step = 1000;
  if (!task.premises.empty() || inferences_ - before_step_ < large_step) return std::nullopt;
  return Goal{task.origin, task.target.variables, task.target.values};
}

Reached StepLifter::expand(Task task) {
  /// The second half of a composition, with the premise that it waits for.
  struct Waiting {
    Task task;
    std::ptrdiff_t place;
    std::optional<Goal> goal;
  };
  std::vector<Waiting> waiting;
  while (true) {
    const passes::Origin &origin = simplified_.graph.history.origin(task.origin);
    if (const auto *merged = std::get_if<passes::Merged>(&origin)) {
      task.origin = choose(merged->choices, task);
    } else if (const auto *composed = std::get_if<passes::Composed>(&origin)) {
      const auto place = static_cast<std::ptrdiff_t>(composed->premise);
      const auto begin = task.premises.begin() + place, end = begin + static_cast<std::ptrdiff_t>(composed->premises);
      Task first{composed->first, {}, middle(*composed, task)};
      std::move(begin, end, std::back_inserter(first.premises));
      task.premises.erase(begin, end);
      task.origin = composed->second;
      std::optional<Goal> goal = shareable(first);
      if (goal && derived_.contains(*goal))
        task.premises.insert(task.premises.begin() + place, Reached{derived_.at(*goal)});
      else
        waiting.push_back({std::exchange(task, std::move(first)), place, std::move(goal)});
    } else {
      const auto *before = std::get_if<passes::BeforeInputs>(&origin);
      Reached reached = before != nullptr ? settle_inputs(*before, std::move(task))
                                          : infer(std::get<passes::FromClause>(origin).clause, std::move(task));
      if (waiting.empty()) return reached;
      auto &[second, place, goal] = waiting.back();
      if (goal && !reached.pending) {
        append(shared_, std::exchange(reached.unwritten, {}));
        derived_.emplace(std::move(*goal), reached.current);
      }
      task = std::move(second);
      task.premises.insert(task.premises.begin() + place, std::move(reached));
      waiting.pop_back();
    }
  }
}

passes::OriginId StepLifter::choose(const std::vector<passes::Edge> &edges, const Task &task) const {
  for (const passes::Edge &edge : edges)
    if (Transition(task.premises, task.target).satisfy(context_, edge.effect.constraint, edge.effect.copies))
      return edge.origin;
  no_such_step();
}

Arguments StepLifter::middle(const passes::Composed &composed, const Task &task) const {
  Transition transition(task.premises, task.target);
  if (!transition.satisfy(context_, composed.joined)) no_such_step();
  std::vector<std::pair<Var, Value>> values;
  for (const auto &[argument, var] : composed.middle) values.emplace_back(argument, transition(var));
  return sorted(std::move(values));
}

Reached StepLifter::settle_inputs(const passes::BeforeInputs &before, Task task) {
  const passes::Effect &effect = before.edge.effect;
  Transition transition(task.premises, task.target);
  if (!transition.satisfy(context_, effect.constraint, effect.copies)) no_such_step();
  Reached result{{before.remaining, {}}, before.edge.origin};
  for (const Var var : before.remaining) {
    const auto copy = std::ranges::lower_bound(effect.copies, var, {}, &passes::Copy::target);
    result.current.values.push_back(
        transition(copy != effect.copies.end() && copy->target == var ? copy->source : var.at(1)));
  }
  for (std::size_t i = 0; i < task.premises.size(); ++i) {
    Reached &premise = task.premises[i];
    std::vector<std::pair<Var, Value>> all;
    for (const auto *vars : {&std::as_const(premise.current.variables), &before.inputs[i]})
      for (const Var var : *vars) all.emplace_back(var, transition(var.at(premise_step(i))));
    result.below.push_back(expand({premise.pending.value(), std::move(premise.below), sorted(std::move(all))}));
  }
  return before.edge.to ? result : expand({before.edge.origin, std::move(result.below), {}});
}

Reached StepLifter::infer(std::size_t number, Task task) {
  constexpr std::size_t most_inferences = 400000;
  const Clause &clause = system_.clauses[number];
  HashMap<Var, Value> given;
  const auto bind = [&](const Application &application, const Arguments &values) {
    const std::vector<Var> &parameters = simplified_.graph.node(application.predicate).parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      if (const Value *value = values.find(parameters[i])) given.emplace(application.arguments[i], *value);
  };
  for (std::size_t i = 0; i < clause.body.size(); ++i) bind(clause.body[i], task.premises[i].current);
  if (clause.head) bind(*clause.head, task.target);
  const auto known = [&](Var var) { return find_value(given, var); };
  const std::optional<Model> model = complete(context_, clause.constraint, known);
  if (!model) no_such_step();
  if (++inferences_ > most_inferences)
    throw LiftFailure(LiftFailure::Cause::too_long,
                      "a counterexample is too long to write out, and has no compact form");

  const auto value = [&](Var var) { return known(var) != nullptr ? *known(var) : (*model)(var); };
  Inference inference{clause.assertion, std::nullopt, {}, number};
  for (const Var var : checker_.variables(number)) inference.assignment.emplace_back(value(var));
  context_.budget.spend(10 * inference.assignment.size() + 100);
  Reached result;
  if (clause.head) {
    inference.predicate = clause.head->predicate;
    result.current.variables = simplified_.graph.node(clause.head->predicate).parameters;
    for (const Var var : clause.head->arguments)
      inference.values.emplace_back(result.current.values.emplace_back(value(var)));
  }
  std::ranges::stable_partition(task.premises, &Reached::rooted);
  for (Reached &premise : task.premises) {
    result.rooted = result.rooted || premise.rooted;
    append(result.unwritten, std::move(premise.unwritten));
  }
  result.unwritten.emplace_back(std::move(inference));
  return result;
}

} // namespace trawl::witness
