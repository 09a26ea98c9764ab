// Small systems over one location, for the engines' tests.
#pragma once

#include "solver/term/substitution.hpp"
#include "src/engine/portfolio/portfolio.hpp"
#include "tests/solver/support.hpp"

#include <sstream>

namespace trawl::test {

struct System : Fixture {
  System() { engine.check_relations = true; }

  static Var next(Var var) { return var.at(1); }
  Formula steps(Var var, const Linear &to) { return terms.eq(next(var), to); }

  void define(Formula init, Formula step, Formula error) {
    const LocationId only{0};
    system = {{w, x, y},
              {{"P", {w, x, y}}},
              {{{}, only, shifted(terms, init, 1)}, {{only}, only, step}, {{only}, {}, error}}};
  }

  Verdict solve(const std::string &kind, unsigned jobs = 1, std::uint64_t ticks = 300000000) {
    Verdict verdict;
    const auto accept = [&](const Context &, const Counterexample &found) {
      Run run;
      for (const Branch &branch : found) run.insert(run.end(), branch.run.begin(), branch.run.end());
      return is_counterexample(run) ? Reception::accepted : Reception::rejected;
    };
    budget.attempt(ticks, [&] { verdict = run_engines(context, system, {kind, jobs, 2, &log}, engine, accept); });
    if (const auto notes = statistics.snapshot().notes; notes.contains("fault"))
      throw std::logic_error(notes.at("fault"));
    return verdict;
  }

  bool proves_safety(const std::string &kind, unsigned jobs = 1) {
    const Verdict verdict = solve(kind, jobs);
    if (!std::holds_alternative<Safe>(verdict)) return false;
    const Invariant found = std::get<Safe>(verdict).invariants(context).at(0);
    const Formula invariant = found.formula ^ found.complemented, after = shifted(terms, invariant, 1);
    return implies(system.rules[0].constraint, after) && implies(all({invariant, system.rules[1].constraint}), after) &&
           implies(invariant, !system.rules[2].constraint);
  }

  /// The states of a run; an empty one stands for the iterations between a long loop's first and last ten.
  static void flatten(const Run &run, std::vector<std::vector<Value>> &states) {
    for (const auto &item : run) {
      if (const State *state = std::get_if<State>(&item)) {
        states.push_back(state->values);
        continue;
      }
      const auto &loop = std::get<RunLoop>(item);
      for (Integer i = 0; i < loop.count; i += 1) {
        if (i == 10 && loop.count > 20) states.emplace_back(), i = loop.count - 10;
        flatten(loop.iteration(i), states);
      }
    }
  }

  bool fires(Formula formula, const std::vector<Value> &before, const std::vector<Value> &after) {
    Substitution fix(terms);
    for (std::size_t i = 0; i < before.size(); ++i) fix.assign(system.state[i], before[i]);
    for (std::size_t i = 0; i < after.size(); ++i) fix.assign(next(system.state[i]), after[i]);
    Budget own;
    return Solver({terms, options, own, checker_statistics}).satisfiable(fix(formula));
  }

  bool is_counterexample(const Run &run) {
    std::vector<std::vector<Value>> states;
    flatten(run, states);
    for (std::size_t i = 1; i < states.size(); ++i)
      if (!states[i - 1].empty() && !states[i].empty() && !fires(system.rules[1].constraint, states[i - 1], states[i]))
        return false;
    return fires(system.rules[0].constraint, {}, states.at(0)) && fires(system.rules[2].constraint, states.back(), {});
  }

  /// Example 1 of the paper.
  Formula increment() { return all({terms.zero(w), steps(x, x + 1), steps(y, y + 1)}); }
  Formula decrement() { return all({steps(w, w), terms.eq(w, 1), steps(x, x - 1), steps(y, y - 1)}); }
  void define_running_example() {
    define(all({terms.zero(x), terms.zero(y)}), any({increment(), decrement()}),
           all({terms.eq(w, 1), terms.le(x, 0), terms.gt(y, 0)}));
  }

  Var w = integer("w"), x = integer("x"), y = integer("y");
  RuleSystem system;
  EngineOptions engine;
  Statistics checker_statistics;
  std::ostringstream log;
};

} // namespace trawl::test
