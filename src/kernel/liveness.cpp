// From some point on, all steps of a run are level. If infinitely many of them are bad, the distance cannot fall at
// all of those without ever rising, so infinitely many steps are in the summary. Between the starts of any two such
// steps some measure falls, and by Ramsey's theorem one would fall for ever.
#include "src/kernel/liveness.hpp"

#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::kernel {
namespace {

using Tuple = std::vector<Term>;

Tuple joined(Tuple first, const Tuple &second) {
  return first.insert(first.end(), second.begin(), second.end()), first;
}

/// A part of a witness, with arguments for the variables that it may speak of.
Term part_on(Terms &terms, Term part, const Tuple &variables, const Tuple &arguments) {
  const syntax::TermSet own(variables.begin(), variables.end());
  require(std::ranges::all_of(free_variables(terms, part), [&](Term each) { return own.contains(each); }),
          "a part of the witness speaks of more than the state");
  return instance(terms, part, variables, arguments);
}

/// That no values of the variables that are not given satisfy the formula.
Term impossible(Terms &terms, Term formula, const Tuple &given) {
  Tuple open = free_variables(terms, formula), chosen;
  std::erase_if(open, [&](Term each) { return std::ranges::count(given, each) > 0; });
  for (const Term each : open) chosen.push_back(terms.variable(terms.name(each), terms.sort(each)));
  return negated(terms, bind(terms, Op::exists, chosen, instance(terms, formula, open, chosen)));
}

/// Checks that the rest of a run goes on for ever, and returns the condition on the state where it begins.
Term check_rest(const Tools &tools, const syntax::Claim &claim, const syntax::Counterexample &run) {
  Terms &terms = tools.terms;
  const auto &[now, next, init, step, names] = claim.machine;
  if (run.recurrent) {
    const auto at = [&](Term part, const Tuple &state) { return part_on(terms, part, now, state); };
    const Term distance = run.distance.value_or(integer(terms, 0));
    const Term advances = any_of(terms, {claim.bad, falls(terms, at(distance, now), at(distance, next))});
    const Term stays = all_of(terms, {step, at(*run.recurrent, next), advances});
    refute_or_refuse(tools, {at(*run.recurrent, now), impossible(terms, stays, now)},
                     "a state cannot go on in the recurrent set");
    return *run.recurrent;
  }
  std::vector<Tuple> states;
  for (const auto &each : run.loop) {
    Tuple &state = states.emplace_back();
    require(std::holds_alternative<syntax::Inference>(each), "the loop has a repeat");
    for (const syntax::Entry &entry : std::get<syntax::Inference>(each).fact.value().arguments) {
      require(std::holds_alternative<Value>(entry), "the loop has a term that is no value");
      state.push_back(terms.constant(terms.sort(now.at(state.size())), std::get<Value>(entry)));
    }
  }
  require(!states.empty(), "there is neither a loop nor a recurrent set");
  for (std::size_t i = 0; i < states.size(); ++i) {
    const Term taken = instance(terms, i == 0 ? all_of(terms, {step, claim.bad}) : step, joined(now, next),
                                joined(i == 0 ? states.back() : states[i - 1], states[i]));
    refute_or_refuse(tools, {impossible(terms, taken, {})},
                     i == 0 ? "the loop does not begin with a bad step" : "the loop has a step that the system lacks");
  }
  Tuple equations;
  for (std::size_t i = 0; i < now.size(); ++i) equations.push_back(apply(terms, Op::equal, {now[i], states.back()[i]}));
  return all_of(terms, equations);
}

} // namespace

Verdict check_liveness(const Tools &tools, const syntax::Claim &claim, const syntax::MachineProof &proof) try {
  Terms &terms = tools.terms;
  const syntax::Machine &machine = claim.machine;
  const Tuple &now = machine.current, &next = machine.next;
  Tuple other, before, after, ways;
  for (const Term each : now) other.push_back(terms.variable(terms.name(each), terms.sort(each)));
  const auto at = [&](Term part, const Tuple &state) { return part_on(terms, part, now, state); };
  const auto summary = [&](const Tuple &first, const Tuple &last) {
    return part_on(terms, proof.summary.value_or(terms.truth(false)), joined(now, next), joined(first, last));
  };
  const auto refute = [&](Term premise, Term conclusion, const char *fault) {
    refute_or_refuse(tools, {premise, negated(terms, conclusion)}, fault);
  };
  const Term step = all_of(terms, {at(proof.invariant, now), machine.step});
  refute(machine.init, at(proof.invariant, now), "an initial state violates the invariant");
  refute(step, at(proof.invariant, next), "a step leaves the invariant");

  for (const Term rank : proof.ranks) before.push_back(at(rank, now)), after.push_back(at(rank, next));
  const auto [descends, is_level] = compare_ranks(terms, before, after);
  const Term level = all_of(terms, {step, negated(terms, descends)}),
             distance = proof.distance.value_or(integer(terms, 0));
  const Term far = at(distance, now), near = at(distance, next);
  const Term waits = all_of(terms, {negated(terms, claim.bad), apply(terms, Op::less_equal, {near, far})});
  refute(level, all_of(terms, {is_level, any_of(terms, {summary(now, next), falls(terms, far, near), waits})}),
         "a step raises a rank or the distance, or nothing falls on a bad step");
  refute(all_of(terms, {level, summary(other, now)}), summary(other, next), "a level step leaves the summary");
  for (const Term measure : proof.measures) ways.push_back(falls(terms, at(measure, other), at(measure, now)));
  refute(all_of(terms, {summary(other, now), summary(now, next)}), any_of(terms, ways), "no measure falls");
  return Verdict::valid();
} catch (const Refusal &refusal) {
  return refusal.verdict();
}

Verdict check_counterexample(const Tools &tools, const syntax::Claim &claim, const syntax::Counterexample &run,
                             const DerivationJudge &derives) try {
  syntax::Derivation derivation{run.path};
  derivation.steps.emplace_back(syntax::Inference{syntax::by_target, {}});
  return derives(reachability(tools.terms, claim, claim.is_live ? check_rest(tools, claim, run) : claim.bad),
                 derivation);
} catch (const Refusal &refusal) {
  return refusal.verdict();
}

} // namespace trawl::kernel
