// The projections, passes and engines of an extension, and the checks of their contracts.
#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/bridge.hpp"
#include "src/engine/portfolio/verify.hpp"
#include "src/engine/unroll/relation.hpp"

namespace trawl::extend {
namespace {

bool entails(const Context &context, Formula given, Formula goal) {
  return !Solver(context).satisfiable(std::vector{given, !goal});
}

/// `result` without `true`, once it is known to be a cube.
Cube as_cube(const Bridge &bridge, const std::vector<Term> &result, const Valuation &model) {
  Cube cube = conjuncts(bridge.context().terms.conjunction(bridge.formulas(result)));
  bridge.expect(std::ranges::all_of(cube, &Formula::is_literal), "it returns a formula that is no literal");
  bridge.expect(!bridge.checking() || std::ranges::all_of(cube, Evaluator(model)),
                "its result does not hold in the model");
  return cube;
}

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
    for (const Term &value : values) state.values.push_back(api::Access::value(value));
    result.back().run.emplace_back(std::move(state));
  }
  return result;
}

} // namespace

Cube call(const Bridge &bridge, const Sip &sip, Formula formula, const Valuation &model) {
  const Context &context = bridge.context();
  Cube cube = as_cube(bridge, sip(bridge.scope, bridge.term(formula), bridge.model(model)), model);
  bridge.expect(!bridge.checking() || entails(context, context.terms.conjunction(cube), formula),
                "its result does not imply the formula");
  return cube;
}

Cube call(const Bridge &bridge, const Mbp &mbp, const Cube &cube, const Valuation &model, const Keep &keep) {
  const Context &context = bridge.context();
  const Formula whole = context.terms.conjunction(cube);
  std::vector<Var> kept = trawl::variables(whole);
  std::erase_if(kept, std::not_fn(keep));
  Cube result = as_cube(bridge, mbp(bridge.scope, bridge.terms(cube), bridge.model(model), bridge.terms(kept)), model);
  if (!bridge.checking()) return result;
  const Formula projected = context.terms.conjunction(result);
  bridge.expect(std::ranges::all_of(trawl::variables(projected), keep), "its result has a variable that is not kept");
  const Formula possible = qe(context, context.terms.conjunction({whole, projected}), keep);
  bridge.expect(entails(context, projected, possible), "its result does not imply the projection");
  return result;
}

Formula call(const Bridge &bridge, const Tp &tp, const Task &task, const Cube &loop, const Valuation &model) {
  const Formula relation = bridge.formula(tp(bridge.scope, bridge.terms(loop), bridge.model(model)));
  bridge.expect(case_at(bridge.context(), task.problem(), relation, model).has_value(),
                "its relation does not cover the loop's model");
  bridge.expect(!bridge.checking() || is_transitive(bridge.context(), task.problem(), relation) != false,
                "its relation is not transitive");
  return relation;
}

std::vector<Fact> call(const Bridge &bridge, const Pass &pass, RuleSystem &system) {
  const Context &context = bridge.context();
  const Rewriting rewriting = pass(bridge.scope, view(bridge, system));
  bridge.expect(rewriting.constraints.size() == system.rules.size(), "it does not give one constraint for each rule");
  std::vector<Fact> facts =
      rewriting.invariants.empty() ? std::vector<Fact>() : as_facts(bridge, system, rewriting.invariants);
  const HashSet<Var> state(system.state.begin(), system.state.end());
  const Keep is_argument = [&](Var var) { return state.contains(var.at(0)); };
  for (std::size_t i = 0; i < system.rules.size(); ++i) {
    trawl::Rule &rule = system.rules[i];
    const Formula before = std::exchange(rule.constraint, bridge.formula(rewriting.constraints[i]));
    if (!bridge.checking()) continue;
    const auto at = [&](LocationId location, Step step) {
      return facts.empty() ? Formula() : trawl::shifted(context.terms, facts[index(location)].formula, step);
    };
    std::vector<Formula> premises;
    for (const LocationId premise : rule.from) premises.push_back(at(premise, premise_step(premises.size())));
    const auto within = [&](Formula constraint) {
      return context.terms.conjunction({constraint, context.terms.conjunction(premises)});
    };
    bridge.expect(!rule.to || entails(context, within(before), at(*rule.to, 1)), "its invariants are not inductive");
    for (const auto &[one, other] : {std::pair(before, rule.constraint), std::pair(rule.constraint, before)})
      bridge.expect(entails(context, within(one), other) ||
                        entails(context, within(one), qe(context, other, is_argument)),
                    "a constraint is not equivalent to the old one");
  }
  return facts;
}

Verdict call(const Bridge &bridge, const Engine &engine, const Task &task) {
  const Finding finding = engine(bridge.scope, view(bridge, task.system));
  if (finding.answer == Answer::unknown) return Unknown{"the engine gives up"};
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

} // namespace trawl::extend
