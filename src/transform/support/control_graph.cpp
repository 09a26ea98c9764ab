#include "src/transform/support/control_graph.hpp"

#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/dead.hpp"
#include "src/transform/support/jumps.hpp"
#include "src/transform/support/kinds.hpp"
#include "src/transform/support/normal_form.hpp"

#include <set>

namespace trawl::transform {
namespace {

/// Takes the pairs of bounds that keep a variable to a signed word, of a byte or more, out of the conjuncts.
std::vector<Formula> take_ranges(TermStore &terms, std::vector<Formula> &parts) {
  constexpr std::size_t byte = 8;
  const HashSet<Formula> all(parts.begin(), parts.end());
  HashSet<Formula> ranges;
  for (const Formula part : parts) {
    if (part.kind() != Kind::less_equal || part.negated() || !part.linear().without_constant().is_variable()) continue;
    const Integer half = 1 - part.linear().constant();
    if (half.bits() < byte || half != power_of_two(half.bits() - 1)) continue;
    if (const Formula lower = terms.ge(part.linear().var(), -half); all.contains(lower)) ranges.insert({part, lower});
  }
  std::erase_if(parts, [&](Formula part) { return ranges.contains(part); });
  return {ranges.begin(), ranges.end()};
}

} // namespace

const char *needs_program_counter(const RuleSystem &system) {
  if (const char *reason = needs_linear(system)) return reason;
  const auto is_none = [](const std::vector<Var> &counter) { return counter.empty(); };
  return std::ranges::all_of(jump_variables(system), is_none) ? "no argument is a program counter" : nullptr;
}

std::shared_ptr<const ControlGraph> ControlGraph::of(const Context &context, const RuleSystem &source) {
  // A flag for the first step is no control flow.
  constexpr std::size_t fewest_new_locations = 2;
  const auto graph = std::make_shared<ControlGraph>(source);
  if (!graph->find_jumps(context) || graph->places_.size() < source.locations.size() + fewest_new_locations)
    return nullptr;
  graph->find_live_variables(context);
  HashMap<Var, Var> locals;
  for (std::size_t i = 0; Rule & rule : graph->system_.rules)
    graph->finish(context, rule, graph->origins_[i++].ranges, locals);
  context.statistics.counter("control.locations") += graph->places_.size();
  return graph;
}

bool ControlGraph::find_jumps(const Context &context) {
  constexpr std::size_t most_locations = 2000, most_targets = 500, most_growth = 20;
  const std::size_t most_nodes = 1000 + most_growth * size_of(source_);
  std::size_t size = 0;
  counters_ = jump_variables(source_);
  system_.state = source_.state;
  struct Leaving {
    std::optional<LocationId> to;
    Cofactors cofactors;
    Formula ranges;
  };
  std::map<std::optional<LocationId>, std::vector<Leaving>> leaving;
  for (const Rule &rule : source_.rules) {
    std::vector<Var> from, to;
    if (!rule.from.empty()) from = counters_[index(rule.from[0])];
    if (rule.to)
      for (const Var var : counters_[index(*rule.to)]) to.push_back(var.at(1));
    std::vector<Formula> parts = conjuncts(rule.constraint);
    const Formula ranges = context.terms.conjunction(take_ranges(context.terms, parts));
    const Formula rest = without_ites(context, context.terms.conjunction(std::move(parts)));
    leaving[rule.from.empty() ? std::nullopt : std::optional(rule.from[0])].push_back(
        {rule.to, Cofactors(context, rest, std::move(from), std::move(to)), ranges});
  }
  const auto leave = [&](std::optional<LocationId> from) {
    const State place = from ? places_[index(*from)] : State{};
    for (auto &[to, cofactors, ranges] : leaving[from ? std::optional(place.location) : std::nullopt]) {
      const auto jumps = cofactors.jumps(place.values, most_targets);
      if (!jumps) return false;
      for (const auto &[target, rest] : *jumps) {
        Rule &rule = system_.rules.emplace_back();
        if (from) rule.from.push_back(*from);
        if (to) rule.to = location_for({*to, target});
        origins_.push_back({rest, ranges});
        size += nodes(rest).size();
      }
    }
    return places_.size() <= most_locations && size <= most_nodes;
  };
  bool fits = leave(std::nullopt);
  for (std::uint32_t next = 0; fits && next < places_.size(); ++next) fits = leave(LocationId{next});
  return fits;
}

LocationId ControlGraph::location_for(const State &counter) {
  const auto [found, is_new] = locations_.try_emplace(counter, static_cast<LocationId>(places_.size()));
  if (is_new) {
    system_.locations.push_back(
        {source_.locations[index(counter.location)].name + "#" + std::to_string(places_.size()), {}});
    places_.push_back(counter);
  }
  return found->second;
}

// The least solution: at first nothing is live, so a variable that only feeds itself stays dead.
void ControlGraph::find_live_variables(const Context &context) {
  const HashSet<Var> state(source_.state.begin(), source_.state.end());
  std::vector<HashSet<Var>> live(places_.size());
  std::vector<std::vector<std::size_t>> entering(places_.size());
  std::set<std::size_t> open, next_sweep;
  for (std::size_t i = 0; const Rule &rule : system_.rules) {
    if (rule.to) entering[index(*rule.to)].push_back(i);
    open.insert(i++);
  }
  while (!open.empty()) {
    const std::size_t number = open.extract(std::prev(open.end())).value();
    Rule &rule = system_.rules[number];
    rule.constraint = without_dead_assignments(context, origins_[number].constraint, [&](Var var) {
      return var.step() == 1 ? !live[index(*rule.to)].contains(var.at(0)) : !state.contains(var);
    });
    bool has_grown = false;
    for (const Var var : variables(rule.constraint))
      if (state.contains(var)) has_grown |= live[index(rule.from[0])].insert(var).second;
    if (has_grown)
      for (const std::size_t other : entering[index(rule.from[0])]) (other < number ? open : next_sweep).insert(other);
    if (open.empty()) std::swap(open, next_sweep);
  }
  for (std::size_t i = 0; i < places_.size(); ++i)
    for (const Var var : source_.arguments(places_[i].location))
      if (live[i].contains(var)) system_.locations[i].arguments.push_back(var);
}

// A word that the rule only keeps needs no range. The next values of dead variables become locals.
void ControlGraph::finish(const Context &context, Rule &rule, Formula ranges, HashMap<Var, Var> &locals) const {
  TermStore &terms = context.terms;
  std::vector<Formula> parts = conjuncts(rule.constraint);
  HashSet<Formula> others(parts.begin(), parts.end());
  HashSet<Var> next, used;
  if (rule.to)
    for (const Var var : system_.arguments(*rule.to)) {
      next.insert(var.at(1));
      if (others.erase(terms.same(var.at(1), var)) == 0) used.insert(var.at(1));
    }
  for (const Var var : variables(terms.conjunction({others.begin(), others.end()}))) used.insert(var);
  for (const Formula bound : ranges.children())
    if (used.contains(bound.linear().var())) parts.push_back(bound);
  context.budget.spend(ranges.children().size() + 25 * nodes(rule.constraint).size());
  rule.constraint = renamed(terms, terms.conjunction(std::move(parts)), [&](Var var) {
    if (var.step() == 0 || next.contains(var)) return var;
    const auto [local, is_new] = locals.try_emplace(var);
    if (is_new) local.value() = terms.fresh(var.sort());
    return local->second;
  });
}

std::vector<Invariant> ControlGraph::model_back(const Context &context,
                                                const std::vector<Definition> &definitions) const {
  std::vector<Definition> widened = definitions;
  std::vector<std::vector<Piece>> pieces(source_.locations.size());
  for (std::size_t i = 0; const auto &[location, values] : places_) {
    const std::vector<Var> &live = system_.locations[i].arguments;
    widened[i].parameters = source_.arguments(location);
    for (std::size_t place = 0; Var & var : widened[i].parameters)
      if (place < live.size() && live[place] == var) var = definitions[i].parameters[place++];
    Cube condition;
    for (const Var var : counters_[index(location)])
      condition.push_back(context.terms.has_value(var, values[condition.size()]));
    pieces[index(location)].push_back({context.terms.conjunction(std::move(condition)), &widened[i++]});
  }
  std::vector<Invariant> result;
  for (std::size_t i = 0; i < pieces.size(); ++i)
    result.push_back(joined(context, source_.locations[i].arguments, pieces[i]));
  return result;
}

bool ControlGraph::follow(const Context &context, std::size_t rule, const State *from, State *to) const {
  Substitution fix(context.terms);
  Model next;
  if (from != nullptr)
    for (std::size_t i = 0; const Var var : source_.arguments(from->location)) fix.assign(var, from->values[i++]);
  const auto fix_next = [&](const std::vector<Var> &vars, const std::vector<Value> &values) {
    for (std::size_t i = 0; i < vars.size(); ++i) fix.assign(vars[i].at(1), values[i]), next.set(vars[i], values[i]);
  };
  const State *place = to == nullptr ? nullptr : &places_[index(to->location)];
  if (to != nullptr) {
    fix_next(system_.arguments(to->location), to->values);
    fix_next(counters_[index(place->location)], place->values);
  }
  const Formula whole = context.terms.conjunction({origins_[rule].constraint, origins_[rule].ranges});
  context.budget.spend(10 * nodes(whole).size());
  Solver solver(context, Solver::Input::substitute);
  solver.add(fix(whole));
  if (!solver.satisfiable()) return false;
  if (to != nullptr)
    *to = state_at(source_, place->location,
                   [&](Var var) { return next.contains(var) ? next(var) : solver.value(var.at(1)); });
  return true;
}

// No later step depends on the value of a dead variable, so each step can choose them alone.
std::optional<Run> ControlGraph::run_back(const Context &context, const std::vector<State> &run) const {
  std::vector<State> states = run;
  for (std::size_t i = 0; i <= run.size(); ++i) {
    const bool is_first = i == 0, is_last = i == run.size();
    const auto fits = [&](const Rule &rule) {
      return (is_first ? rule.from.empty() : rule.from == std::vector{run[i - 1].location}) &&
             (is_last ? !rule.to : rule.to == run[i].location);
    };
    bool is_taken = false;
    for (std::size_t rule = 0; !is_taken && rule < system_.rules.size(); ++rule)
      is_taken = fits(system_.rules[rule]) &&
                 follow(context, rule, is_first ? nullptr : &states[i - 1], is_last ? nullptr : &states[i]);
    if (!is_taken) return std::nullopt;
  }
  return Run(states.begin(), states.end());
}

} // namespace trawl::transform
