// A rank that is never raised can fall only finitely often, so from some point on all steps of a run are level. If the
// run went on for ever, it would then return to a location with measures again and again, and between any two of those
// visits some measure would fall. By Ramsey's theorem one of them would fall for ever.
#include "src/kernel/termination.hpp"

#include "src/kernel/formulas.hpp"

#include <algorithm>
#include <set>

namespace trawl::kernel {
namespace {

/// The terms of a proof's part, on the arguments of the states. None if it has no such part.
template <class Key>
std::vector<Term> part_at(Terms &terms, const std::map<Key, syntax::Abstraction> &parts, const Key &key,
                          std::initializer_list<Term> states) {
  std::vector<Term> arguments, result;
  for (const Term state : states) std::ranges::copy(terms.arguments(state), std::back_inserter(arguments));
  if (!parts.contains(key)) return result;
  const auto &[variables, bodies] = parts.at(key);
  const syntax::TermSet own(variables.begin(), variables.end());
  for (const Term body : bodies) {
    require(!terms.has(syntax::Content::predicate, body) && !terms.has(syntax::Content::function, body) &&
                std::ranges::all_of(free_variables(terms, body), [&](Term each) { return own.contains(each); }),
            "a part of the proof speaks of more than its arguments");
    result.push_back(instance(terms, body, variables, arguments));
  }
  return result;
}

class TerminationCheck {
public:
  TerminationCheck(const Tools &tools, const syntax::TerminationProof &proof)
      : tools_(tools), terms_(tools.terms), proof_(proof) {}

  void run(const syntax::TransitionSystem &system) {
    refute(invariant(any_state(terms_, system.entry)), {}, "the invariant of the entry is not true");
    for (const syntax::Transition &rule : system.rules) check(rule);
    for (const auto &[location, measures] : proof_.measures) {
      const Term first = any_state(terms_, location), last = any_state(terms_, location);
      std::vector<Term> ways = part_at(terms_, proof_.measures, location, {first});
      const std::vector<Term> later = part_at(terms_, proof_.measures, location, {last});
      for (std::size_t i = 0; i < ways.size(); ++i) ways[i] = falls(terms_, ways[i], later[i]);
      refute(any_of(terms_, ways), {summary(first, last)}, "no measure of " + terms_[location].name + " falls");
    }
    // A location from which no level step leads on is on no cycle.
    for (std::size_t before = 0; std::exchange(before, level_.size()) != level_.size();) {
      tools_.spend(10 * level_.size());
      std::set<FunctionId> sources;
      for (const auto &[from, to] : level_) sources.insert(from);
      std::erase_if(level_, [&](const auto &arc) { return !sources.contains(arc.second); });
    }
    if (!level_.empty()) throw Refusal({on_cycle_, "nothing falls on a cycle after " + terms_[level_[0].first].name});
  }

private:
  /// Refutes that the premises hold and the claim does not.
  void refute(Term claim, std::vector<Term> premises, const std::string &fault) const {
    premises.push_back(negated(terms_, claim));
    refute_or_refuse(tools_, std::move(premises), fault);
  }

  Term invariant(Term state) const {
    return all_of(terms_, part_at(terms_, proof_.invariants, terms_.function(state), {state}));
  }
  Term summary(Term first, Term last) const {
    const std::pair ends(terms_.function(first), terms_.function(last));
    return any_of(terms_, part_at(terms_, proof_.summaries, ends, {first, last}));
  }

  void check(const syntax::Transition &rule) {
    const FunctionId from = terms_.function(rule.from), to = terms_.function(rule.to);
    const auto [descends, is_level] = compare_ranks(terms_, part_at(terms_, proof_.ranks, from, {rule.from}),
                                                    part_at(terms_, proof_.ranks, to, {rule.to}));
    const std::string name = "rule " + std::to_string(rule.number);
    const Term step = all_of(terms_, {invariant(rule.from), rule.guard}), stuck = negated(terms_, descends);
    refute(invariant(rule.to), {step}, name + " leaves the invariant");
    const Verdict always_descends = tools_.refute(all_of(terms_, {step, stuck}));
    if (always_descends.is_valid()) return;
    if (always_descends.status == Verdict::Status::undecided) on_cycle_ = always_descends.status;
    refute(is_level, {step, stuck}, name + " raises a rank");
    if (proof_.measures.contains(from))
      refute(summary(rule.from, rule.to), {step, stuck}, name + " is not in the summary");
    else
      level_.emplace_back(from, to);
    for (const auto &[location, measures] : proof_.measures) {
      if (!proof_.summaries.contains({location, from})) continue;
      const Term first = any_state(terms_, location);
      refute(summary(first, rule.to), {step, stuck, summary(first, rule.from)},
             name + " leaves the summary from " + terms_[location].name);
    }
  }

  const Tools &tools_;
  Terms &terms_;
  const syntax::TerminationProof &proof_;
  /// The rules that may have level steps, and that leave no location with measures.
  std::vector<std::pair<FunctionId, FunctionId>> level_;
  Verdict::Status on_cycle_ = Verdict::Status::invalid;
};

Term is_recurrent(Terms &terms, const syntax::NonterminationProof &proof, Term state) {
  return any_of(terms, part_at(terms, proof.recurrent, terms.function(state), {state}));
}

/// That the rule takes the state into the recurrent set.
Term stays_by(Terms &terms, const syntax::NonterminationProof &proof, const syntax::Transition &rule, Term state) {
  syntax::TermMap<Term> values;
  std::vector<Term> parts{rule.guard, is_recurrent(terms, proof, rule.to)}, chosen;
  for (std::size_t i = 0; const Term argument : terms.arguments(rule.from))
    if (const Term now = terms.arguments(state)[i++];
        terms.op(argument) != Op::variable || !values.emplace(argument, now).second)
      parts.push_back(apply(terms, Op::equal, {argument, now}));
  const Term step = all_of(terms, parts);
  for (const Term variable : free_variables(terms, step))
    if (!values.contains(variable) && std::ranges::count(terms.arguments(state), variable) == 0)
      values[variable] = chosen.emplace_back(terms.variable(terms.name(variable), terms.sort(variable)));
  return bind(terms, Op::exists, chosen, substituted(terms, step, values));
}

} // namespace

void refute_or_refuse(const Tools &tools, std::vector<Term> conjuncts, const std::string &fault) {
  const Verdict verdict = tools.refute(all_of(tools.terms, std::move(conjuncts)));
  if (verdict.status == Verdict::Status::invalid) throw Refusal(Verdict::invalid(fault));
  if (!verdict.is_valid()) throw Refusal(Verdict::undecided("it is open whether " + fault + ": " + verdict.reason));
}

Term falls(Terms &terms, Term before, Term after) {
  const Term less = apply(terms, Op::minus, {before, integer(terms, 1)});
  return all_of(terms, {apply(terms, Op::greater_equal, {before, integer(terms, 0)}),
                        apply(terms, Op::less_equal, {after, less})});
}

std::pair<Term, Term> compare_ranks(Terms &terms, std::vector<Term> before, std::vector<Term> after) {
  const std::size_t count = std::max(before.size(), after.size());
  for (std::vector<Term> *ranks : {&before, &after}) ranks->resize(count, integer(terms, 0));
  Term descends = terms.truth(false), is_level = terms.truth(true);
  for (std::size_t i = count; i-- > 0;) {
    const Term stays = apply(terms, Op::less_equal, {after[i], before[i]});
    descends = any_of(terms, {falls(terms, before[i], after[i]), all_of(terms, {stays, descends})});
    is_level = all_of(terms, {stays, is_level});
  }
  return {descends, is_level};
}

Verdict check_termination(const Tools &tools, const syntax::TransitionSystem &system,
                          const syntax::TerminationProof &proof) try {
  TerminationCheck(tools, proof).run(system);
  return Verdict::valid();
} catch (const Refusal &refusal) {
  return refusal.verdict();
}

// The stem is a derivation of false from the rules and from the claim that no reachable state is recurrent.
Verdict check_nontermination(const Tools &tools, const syntax::TransitionSystem &system,
                             const syntax::NonterminationProof &proof, const DerivationJudge &derives) try {
  Terms &terms = tools.terms;
  syntax::Problem problem = clauses_of(terms, system);
  syntax::Derivation derivation{proof.stem};
  auto *start = proof.stem.empty() ? nullptr : std::get_if<syntax::Inference>(&derivation.steps[0]);
  require(start != nullptr && start->assertion == 0, "the stem does not start at the entry");
  start->assertion = problem.assertions.back().number;
  std::vector<Term> claims;
  for (const auto &[location, set] : proof.recurrent) {
    const Term state = any_state(terms, location);
    claims.push_back(negated(terms, all_of(terms, {state, is_recurrent(terms, proof, state)})));
    std::vector<Term> goal{is_recurrent(terms, proof, state)};
    for (const syntax::Transition &rule : system.rules)
      if (terms.function(rule.from) == location && proof.recurrent.contains(terms.function(rule.to)))
        goal.push_back(negated(terms, stays_by(terms, proof, rule, state)));
    refute_or_refuse(tools, goal, "a state at " + terms[location].name + " cannot stay in the recurrent set");
  }
  problem.assertions.push_back({all_of(terms, claims), start->assertion + 1});
  derivation.steps.emplace_back(syntax::Inference{problem.assertions.back().number, {}});
  const Verdict verdict = derives(problem, derivation);
  return verdict.is_valid() ? verdict
                            : Verdict{verdict.status, "the stem is no run into the recurrent set: " + verdict.reason};
} catch (const Refusal &refusal) {
  return refusal.verdict();
}

} // namespace trawl::kernel
