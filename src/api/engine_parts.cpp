// The passes and engines of an extension, and the checks of their contracts.
#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/bridge.hpp"
#include "src/engine/portfolio/verify.hpp"

namespace trawl::extend {
namespace {

std::vector<Fact> as_facts(const Bridge &bridge, const RuleSystem &system, const std::vector<Term> &invariants) {
  bridge.expect(invariants.size() == system.locations.size(), "it does not give one invariant for each location");
  std::vector<Fact> facts;
  for (std::uint32_t i = 0; i < invariants.size(); ++i) {
    const auto is_argument = [&](Var var) { return std::ranges::count(system.locations[i].arguments, var) > 0; };
    facts.push_back({LocationId{i}, bridge.formula(invariants[i])});
    bridge.expect(std::ranges::all_of(trawl::variables(facts.back().formula), is_argument),
                  "an invariant has a variable that is no argument");
  }
  return facts;
}

Counterexample as_counterexample(const Bridge &bridge, const RuleSystem &system,
                                 const std::vector<Finding::Step> &steps) {
  Counterexample result;
  bridge.expect(!steps.empty(), "its counterexample has no steps");
  for (const auto &[location, values, premises] : steps) {
    const auto is_earlier = [&](std::size_t premise) { return premise < result.size(); };
    bridge.expect(std::ranges::all_of(premises, is_earlier), "a premise is no earlier step");
    bridge.expect(location ? *location < system.locations.size() && result.size() + 1 < steps.size()
                           : result.size() + 1 == steps.size(),
                  "each step but the last needs a location");
    result.push_back({premises, {}});
    if (!location) continue;
    State state{static_cast<LocationId>(*location), {}};
    const std::vector<Var> &arguments = system.arguments(state.location);
    bridge.expect(values.size() == arguments.size(), "a step does not have one value for each argument");
    for (const Term &value : values) {
      const Sort wanted = arguments[state.values.size()].sort(), given = api::Access::sort(value);
      bridge.expect(given == wanted || (given == Sort::integer && wanted == Sort::real), "a value has the wrong sort");
      state.values.push_back(api::Access::value(value));
    }
    result.back().run.emplace_back(std::move(state));
  }
  return result;
}

/// Where the rule's premises satisfy the invariants, of which there is one for each location.
Formula within(TermStore &terms, const trawl::Rule &rule, const std::vector<Formula> &invariants) {
  std::vector<Formula> premises;
  for (const LocationId premise : rule.from)
    premises.push_back(trawl::shifted(terms, invariants[index(premise)], premise_step(premises.size())));
  return terms.conjunction(std::move(premises));
}

bool preserves(const Context &context, const trawl::Rule &rule, Formula premises,
               const std::vector<Formula> &invariants) {
  return !rule.to || entails(context, context.terms.conjunction({premises, rule.constraint}),
                             trawl::shifted(context.terms, invariants[index(*rule.to)], 1));
}

std::vector<Formula> shared_invariants(const Task &task) {
  std::vector<Formula> result;
  std::size_t from_start = 0;
  for (const Invariant &each : safe_by(task.system, task.board.invariants.read(from_start)).invariants(task.context))
    result.push_back(each.formula);
  return result;
}

} // namespace

System view(const Bridge &bridge, const RuleSystem &system) {
  System result;
  for (const auto &[name, arguments] : system.locations) result.locations.push_back({name, bridge.terms(arguments)});
  for (const trawl::Rule &rule : system.rules) {
    Rule &added = result.rules.emplace_back(Rule{{}, {}, bridge.term(rule.constraint)});
    for (const LocationId premise : rule.from) added.from.push_back(index(premise));
    if (rule.to) added.to = index(*rule.to);
  }
  return result;
}

std::vector<Fact> call(const Bridge &bridge, const Pass &pass, RuleSystem &system) {
  const Context &context = bridge.context();
  const Rewriting rewriting = pass(bridge.scope, view(bridge, system));
  bridge.expect(rewriting.constraints.size() == system.rules.size(), "it does not give one constraint for each rule");
  std::vector<Fact> facts =
      rewriting.invariants.empty() ? std::vector<Fact>() : as_facts(bridge, system, rewriting.invariants);
  const HashSet<Var> state(system.state.begin(), system.state.end());
  const Keep is_argument = [&](Var var) { return state.contains(var.at(0)); };
  std::vector<Formula> invariants(system.locations.size());
  for (const auto &[location, formula] : facts) invariants[index(location)] = formula;
  for (std::size_t i = 0; i < system.rules.size(); ++i) {
    const trawl::Rule old = system.rules[i];
    const Formula before = old.constraint,
                  after = system.rules[i].constraint = bridge.formula(rewriting.constraints[i]);
    if (!bridge.checking()) continue;
    const Formula premises = within(context.terms, old, invariants);
    bridge.expect(preserves(context, old, premises, invariants), "its invariants are not inductive");
    for (const auto &[one, other] : {std::pair(before, after), std::pair(after, before)}) {
      const Formula given = context.terms.conjunction({one, premises});
      bridge.expect(entails(context, given, other) || entails(context, given, qe(context, other, is_argument)),
                    "a constraint is not equivalent to the old one");
    }
  }
  return facts;
}

Verdict call(const Bridge &bridge, const Engine &engine, const Task &task) {
  bridge.state().task = &task;
  return verified(bridge, task, engine(bridge.scope, view(bridge, task.system)), "the engine gives up");
}

Verdict verified(const Bridge &bridge, const Task &task, const Finding &finding, const std::string &reason) {
  if (finding.answer == Answer::unknown) return Unknown{bridge.state().reason.value_or(reason)};
  if (finding.answer == Answer::unsat) {
    Verdict verdict = task.refute(as_counterexample(bridge, task.system, finding.steps));
    task.context.budget.poll();
    bridge.expect(std::holds_alternative<Unsafe>(verdict), "its counterexample does not hold");
    return verdict;
  }
  Safe safe = safe_by(task.system, as_facts(bridge, task.system, finding.invariants));
  // Otherwise the portfolio does. Its check of the model is no substitute, since a limit can cut that short.
  if (!task.options.verify || task.options.check) verify_invariants(task, safe);
  return safe;
}

std::vector<Term> Scope::invariants() const {
  const Bridge bridge(*this);
  return bridge.terms(shared_invariants(bridge.task()));
}

bool Scope::share(const std::vector<Term> &invariants) const {
  const Bridge bridge(*this);
  const Task &task = bridge.task();
  TermStore &terms = task.context.terms;
  const std::vector<Fact> facts = as_facts(bridge, task.system, invariants);
  const std::vector<Formula> offered = bridge.formulas(invariants), known = shared_invariants(task);
  for (const trawl::Rule &rule : task.system.rules)
    if (!preserves(bridge.context(), rule,
                   terms.conjunction({within(terms, rule, known), within(terms, rule, offered)}), offered))
      return false;
  task.board.invariants.append(facts);
  return true;
}

} // namespace trawl::extend
