#include "src/witness/lift_steps.hpp"

#include "src/witness/complete.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

[[noreturn]] void no_such_step() {
  throw LiftFailure(LiftFailure::Cause::invalid_run, "a step of the counterexample follows from no clause");
}

/// The values at both ends of an edge, and those that a solver chose for the rest.
class Transition {
public:
  Transition(const Arguments &source, const Arguments &target) : source_(source), target_(target) {}

  bool satisfy(const Context &context, Formula constraint, const std::vector<chc::Copy> &copies = {}) {
    context.budget.spend(10 * copies.size());
    for (const auto &[target, source] : copies) {
      const Integer *wanted = target_.find(target), *given = known(source);
      if (wanted != nullptr && given == nullptr)
        inputs_.emplace(source, *wanted);
      else if (wanted != nullptr && *wanted != *given)
        return false;
    }
    auto model = complete(context, constraint, [&](Var var) { return known(var); });
    if (model) chosen_ = std::move(*model);
    return model.has_value();
  }

  Integer operator()(Var var) const { return known(var) != nullptr ? *known(var) : chosen_(var); }

private:
  const Integer *known(Var var) const {
    if (const auto input = inputs_.find(var); input != inputs_.end()) return &input->second;
    return (var.step() == 0 ? source_ : target_).find(var.at(0));
  }

  const Arguments &source_, &target_;
  HashMap<Var, Integer> inputs_;
  Model chosen_;
};

Arguments sorted(std::vector<std::pair<Var, Integer>> pairs) {
  std::ranges::sort(pairs, {}, &std::pair<Var, Integer>::first);
  Arguments result;
  for (auto &[var, value] : pairs) {
    result.variables.push_back(var);
    result.values.push_back(std::move(value));
  }
  return result;
}

} // namespace

const Integer *Arguments::find(Var var) const {
  const auto found = std::ranges::lower_bound(variables, var);
  return found != variables.end() && *found == var ? &values[found - variables.begin()] : nullptr;
}

StepLifter::StepLifter(const Context &context, const HornSystem &system, const chc::Simplified &simplified,
                       DerivationChecker &checker)
    : context_(context), system_(system), simplified_(simplified),
      checker_(checker), position_{std::nullopt, std::vector<Level>(simplified.graph.history.input_rounds + 1)} {
  for (const chc::Edge &edge : simplified.graph.edges) edges_[{edge.from, edge.to}].push_back(edge);
}

void StepLifter::advance(const State *state, Steps &out) {
  const auto predicate = [&](std::optional<LocationId> location) {
    return location ? chc::End(simplified_.layout.predicates.at(index(*location))) : std::nullopt;
  };
  const auto location = state != nullptr ? std::optional(state->location) : std::nullopt;
  const chc::End from = predicate(position_.location), to = predicate(location);
  Arguments target;
  if (to && state != nullptr) target = {simplified_.graph.node(*to).arguments, state->values};
  if (target.variables.size() != target.values.size()) no_such_step();
  const chc::OriginId origin = choose(edges_[{from, to}], position_.levels.back().current, target);
  expand(position_.levels.size() - 1, {origin, std::move(target)}, out);
  position_.location = location;
}

void StepLifter::expand(std::size_t level, Task first, Steps &out) {
  std::vector<Task> todo;
  todo.push_back(std::move(first));
  while (!todo.empty()) {
    Task task = std::move(todo.back());
    todo.pop_back();
    const Arguments &source = position_.levels[level].current;
    const chc::Origin &origin = simplified_.graph.history.origin(task.origin);
    if (const auto *merged = std::get_if<chc::Merged>(&origin)) {
      task.origin = choose(merged->choices, source, task.target);
      todo.push_back(std::move(task));
    } else if (const auto *composed = std::get_if<chc::Composed>(&origin)) {
      Arguments between = middle(*composed, source, task.target);
      todo.push_back({composed->second, std::move(task.target)});
      todo.push_back({composed->first, std::move(between)});
    } else if (const auto *before = std::get_if<chc::BeforeInputs>(&origin)) {
      settle_inputs(level, *before, task.target, out);
    } else {
      infer(simplified_.linearised.clauses[std::get<chc::FromClause>(origin).clause], task.target, out);
    }
  }
}

chc::OriginId StepLifter::choose(const std::vector<chc::Edge> &edges, const Arguments &source,
                                 const Arguments &target) const {
  for (const chc::Edge &edge : edges)
    if (Transition(source, target).satisfy(context_, edge.relation.constraint, edge.relation.copies))
      return edge.origin;
  no_such_step();
}

Arguments StepLifter::middle(const chc::Composed &composed, const Arguments &source, const Arguments &target) const {
  Transition transition(source, target);
  if (!transition.satisfy(context_, composed.joined)) no_such_step();
  std::vector<std::pair<Var, Integer>> values;
  for (const auto &[argument, var] : composed.middle) values.emplace_back(argument, transition(var));
  return sorted(std::move(values));
}

void StepLifter::settle_inputs(std::size_t level, const chc::BeforeInputs &before, const Arguments &target,
                               Steps &out) {
  Level &own = position_.levels[level];
  const chc::Relation &relation = before.edge.relation;
  Transition transition(own.current, target);
  if (!transition.satisfy(context_, relation.constraint, relation.copies)) no_such_step();

  std::vector<std::pair<Var, Integer>> source;
  for (const Var var : own.current.variables) source.emplace_back(var, transition(var));
  for (const Var var : before.inputs) source.emplace_back(var, transition(var));
  Arguments next{before.remaining, {}};
  for (const Var var : before.remaining) {
    const auto copy = std::ranges::lower_bound(relation.copies, var, {}, &chc::Copy::target);
    next.values.push_back(transition(copy != relation.copies.end() && copy->target == var ? copy->source : var.at(1)));
  }
  if (own.pending) expand(level - 1, {*own.pending, sorted(std::move(source))}, out);
  own = {std::move(next), before.edge.origin};
  if (!before.edge.to) expand(level - 1, {before.edge.origin, {}}, out);
}

std::optional<Inference> StepLifter::instantiate(std::size_t clause, Formula formula,
                                                 const HashMap<Var, Integer> &given) {
  constexpr std::size_t most_inferences = 400000;
  const auto known = [&](Var var) {
    const auto found = given.find(var);
    return found == given.end() ? nullptr : &found->second;
  };
  const std::optional<Model> model = complete(context_, formula, known);
  if (!model) return std::nullopt;
  if (++inferences_ > most_inferences)
    throw LiftFailure(LiftFailure::Cause::too_long,
                      "a counterexample is too long to write out, and has no compact form");
  const auto value = [&](Var var) { return known(var) != nullptr ? *known(var) : (*model)(var); };
  const Clause &used = system_.clauses[clause];
  Inference inference{used.assertion, std::nullopt, {}, clause};
  for (const Var var : checker_.variables(clause)) inference.assignment.emplace_back(value(var));
  context_.budget.spend(10 * inference.assignment.size() + 100);
  if (!used.head) return inference;
  inference.predicate = used.head->predicate;
  for (const Var var : used.head->arguments) inference.values.emplace_back(value(var));
  return inference;
}

Inference StepLifter::derive_inlined(const Application &application, std::size_t clause, const Inference &user) {
  const std::vector<Var> &variables = checker_.variables(clause);
  for (const std::size_t candidate : simplified_.linearised.definitions[index(application.predicate)]) {
    const Clause &definition = system_.clauses[candidate];
    HashMap<Var, Integer> given;
    bool consistent = true;
    for (std::size_t i = 0; definition.head && i < application.arguments.size(); ++i) {
      const auto position = std::ranges::lower_bound(variables, application.arguments[i]) - variables.begin();
      const Integer &value = user.assignment[position].constant().numerator();
      consistent = given.emplace(definition.head->arguments[i], value).first->second == value && consistent;
    }
    if (!consistent) continue;
    if (!summarised_.contains(candidate))
      summarised_.emplace(candidate, simplified_.linearised.summarise_body(context_, definition, std::nullopt));
    if (auto inference = instantiate(candidate, summarised_.at(candidate), given)) return std::move(*inference);
  }
  no_such_step();
}

void StepLifter::infer(const chc::LinearClause &linear, const Arguments &target, Steps &out) {
  const Clause &clause = system_.clauses[linear.clause];
  Arguments &current = position_.levels.front().current;
  HashMap<Var, Integer> given;
  const auto bind = [&](const Application &application, const Arguments &values) {
    const std::vector<Var> &parameters = simplified_.graph.node(application.predicate).parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      if (const Integer *value = values.find(parameters[i])) given.emplace(application.arguments[i], *value);
  };
  if (linear.kept) bind(clause.body[*linear.kept], current);
  if (clause.head) bind(*clause.head, target);
  std::optional<Inference> root = instantiate(linear.clause, linear.constraint, given);
  if (!root) no_such_step();
  current = {};
  if (clause.head) current.variables = simplified_.graph.node(clause.head->predicate).parameters;
  for (const Polynomial &value : root->values) current.values.push_back(value.constant().numerator());

  // The inlined applications are derived first, each after its own premises.
  std::vector<std::pair<Inference, std::size_t>> stack;
  stack.emplace_back(std::move(*root), 0);
  while (!stack.empty()) {
    const std::size_t user = stack.back().first.clause.value_or(0), next = stack.back().second++;
    const std::vector<Application> &body = system_.clauses[user].body;
    if (next == body.size()) {
      out.emplace_back(std::move(stack.back().first));
      stack.pop_back();
    } else if (stack.size() > 1 || next != linear.kept) {
      Inference premise = derive_inlined(body[next], user, stack.back().first);
      stack.emplace_back(std::move(premise), 0);
    }
  }
}

} // namespace trawl::witness
