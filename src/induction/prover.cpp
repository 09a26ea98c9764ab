#include "src/induction/prover.hpp"

#include "src/induction/generalise.hpp"
#include "src/induction/hypotheses.hpp"

#include <algorithm>

namespace trawl::induction {
namespace {

constexpr std::size_t most_splits = 40, most_deep_splits = 3, largest_goal = 1500, largest_guess = 80;

} // namespace

std::optional<Trace> Prover::refute(Expr formula) {
  constexpr std::size_t rounds = 5, first_size = 5;
  constexpr std::uint64_t first_effort = 600000;
  const std::vector<std::size_t> functions = program_.callees({&formula, 1});
  prove_bounds(functions);
  stuck_.clear();
  std::optional<Explorer> explorer;
  for (std::size_t round = 0; round < rounds; ++round) {
    const std::uint64_t effort = first_effort << (round + round / 2);
    if (round > 0) {
      if (!explorer) explorer.emplace(program_, tester_, functions);
      explorer->grow(first_size + round - 1);
      prove_conjectures(*explorer, effort);
    }
    tried_.clear();
    allow(effort);
    Attempt attempt{{}, 3 + round / 2};
    if (close(attempt, {{formula}})) return std::move(attempt.lemma.trace);
  }
  return std::nullopt;
}

void Prover::prove_bounds(std::span<const std::size_t> functions) {
  constexpr std::uint64_t effort = 100000;
  Program &p = program_;
  for (const std::size_t each : functions) {
    if (p[each].result != Sort::integer || !p[each].is_recursive || !bounded_.insert(each).second) continue;
    const Expr call = p.applied(each, p.parameters(p[each].parameters));
    const Claim claim{p[each].parameters, {p.at_most_zero(p.plus(call, p.number(1)))}};
    allow(effort);
    if (tester_.passes(claim)) prove(claim, 1);
  }
}

bool Prover::is_wanted(const Conjecture &conjecture) {
  Row values;
  const auto is_instance = [&](Expr call) {
    values.assign(conjecture.claim.sorts.size(), Expr::none);
    return program_.match(conjecture.left, call, values);
  };
  if (lemmas_.find(conjecture.claim) || std::ranges::none_of(stuck_[program_.index(conjecture.left)], is_instance))
    return false;
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = program_.variable(conjecture.claim.sorts[i]);
  Goal goal{{program_.instance(conjecture.claim.literals[0], values)}};
  Trace unused;
  return !simplify(program_, lemmas_, unused, goal) && tester_.passes(conjecture.claim);
}

void Prover::prove_conjectures(const Explorer &explorer, std::uint64_t ticks) {
  constexpr std::uint64_t least_tries = 10;
  const std::uint64_t end = program_.spent() + ticks;
  for (const Conjecture &conjecture : explorer.conjectures()) {
    if (program_.spent() > end) return;
    if (!is_wanted(conjecture)) continue;
    tried_.clear();
    allow(ticks / least_tries);
    prove(conjecture.claim, 2);
  }
}

std::optional<std::size_t> Prover::prove(const Claim &claim, std::size_t depth) {
  if (const auto known = lemmas_.find(claim)) return known;
  if (const auto found = tried_.find(claim); is_tired() || (found != tried_.end() && found->second >= depth))
    return std::nullopt;
  tried_[claim] = depth;
  std::optional<Lemma> lemma = search(claim, depth);
  return lemma ? std::optional(lemmas_.add(std::move(*lemma))) : std::nullopt;
}

std::optional<Lemma> Prover::search(const Claim &claim, std::size_t depth) {
  constexpr std::size_t most_variables = 3;
  Lemma start{claim, {}, {}, {}};
  Goal goal;
  for (const Sort sort : claim.sorts) start.variables.push_back(program_.variable(sort));
  for (const Expr each : claim.literals) goal.literals.push_back(program_.instance(each, start.variables));
  goal.values = start.variables;
  if (simplify(program_, lemmas_, start.trace, goal)) return start;
  Row variables = induction_variables(program_, goal);
  if (variables.size() > most_variables) variables.resize(most_variables);
  // A proof that needs no new lemma is worth a look at each variable first.
  for (std::size_t nested = 0;; nested = depth) {
    if (Attempt attempt{start, nested}; (variables.empty() || nested == 0) && close(attempt, goal))
      return std::move(attempt.lemma);
    for (const Expr variable : variables) {
      Attempt attempt{start, nested};
      attempt.lemma.measure = std::ranges::find(start.variables, variable) - start.variables.begin();
      const auto settle = [&](Goal each) { return close(attempt, std::move(each)); };
      if (program_.sort(variable) == Sort::integer ? settle(goal) : by_cases(attempt, goal, variable, settle))
        return std::move(attempt.lemma);
    }
    if (nested == depth) return std::nullopt;
  }
}

template <class Settle> bool Prover::by_cases(Attempt &attempt, const Goal &goal, Expr subject, const Settle &settle) {
  Program &p = program_;
  const Sort sort = p.sort(subject);
  Row cases = sort == Sort::boolean ? Row{subject, p.negation(subject)} : Row();
  for (const syntax::Constructor &constructor : p.sorts[sort].constructors) {
    Row fields;
    for (const syntax::Field &field : constructor.fields) {
      const Expr origin = p.field(resolved(subject), cases.size(), fields.size());
      fields.push_back(p.variable(field.sort));
      origins_[fields.back()] = origin;
    }
    cases.push_back(p.equal(subject, p.construct(sort, cases.size(), fields)));
  }
  const std::size_t before = attempt.lemma.trace.size();
  for (const Expr literal : cases) {
    Goal narrower = goal;
    narrower.literals.push_back(literal);
    if (++narrower.splits <= most_splits && settle(std::move(narrower))) continue;
    attempt.lemma.trace.resize(before);
    return false;
  }
  return true;
}

bool Prover::close(Attempt &attempt, Goal goal) {
  constexpr std::size_t most_choices = 2;
  if (is_tired() || program_.size(goal.literals) > largest_goal) return false;
  if (simplify(program_, lemmas_, attempt.lemma.trace, goal)) return true;
  const auto settle = [&](Goal each) { return close(attempt, std::move(each)); };
  if (const Expr subject = plain_split(program_, goal); subject != Expr::none)
    return by_cases(attempt, goal, subject, settle);
  const Row subjects = goal.deep_splits < most_deep_splits ? deep_splits(program_, goal) : Row();
  if (finish(attempt, goal, subjects.empty() ? Guesses::all : Guesses::small)) return true;
  ++goal.deep_splits;
  for (std::size_t i = 0; i < subjects.size() && i < (goal.deep_splits == 1 ? most_choices : 1); ++i)
    if (by_cases(attempt, goal, subjects[i], settle)) return true;
  return !subjects.empty() && attempt.depth > 0 && finish(attempt, goal, Guesses::all);
}

/// Brings in the hypotheses of the induction.
bool Prover::finish(Attempt &attempt, Goal goal, Guesses guesses) {
  Program &p = program_;
  Lemma &lemma = attempt.lemma;
  const std::size_t before = lemma.trace.size();
  if (const auto measure = lemma.measure)
    for (Row &values : hypotheses(p, lemma.claim, *measure, goal)) {
      Row literals;
      for (const Expr each : lemma.claim.literals) literals.push_back(p.instance(each, values));
      const Expr whole = goal.values[*measure];
      if (p.sort(whole) == Sort::integer)
        literals.insert(literals.begin(), p.at_most_zero(p.plus(p.number(0), whole, -1)));
      else
        values[*measure] = path_to(p, whole, values[*measure], lemma.variables[*measure]);
      goal.literals.push_back(p.negation(p.conjunction(literals)));
      lemma.trace.push_back({Use::Of::hypothesis, 0, std::move(values)});
    }
  if (lemma.trace.size() == before ? by_lemma(attempt, goal, guesses) : conclude(attempt, std::move(goal), guesses))
    return true;
  lemma.trace.resize(before);
  return false;
}

bool Prover::conclude(Attempt &attempt, Goal goal, Guesses guesses) {
  if (is_tired() || program_.size(goal.literals) > largest_goal) return false;
  if (simplify(program_, lemmas_, attempt.lemma.trace, goal)) return true;
  const Expr subject = plain_split(program_, goal);
  if (subject == Expr::none) return by_lemma(attempt, goal, guesses);
  return by_cases(attempt, goal, subject, [&](Goal each) { return conclude(attempt, std::move(each), guesses); });
}

bool Prover::by_lemma(Attempt &attempt, const Goal &goal, Guesses guesses) {
  constexpr std::size_t most_stuck = 200, most_guesses = 3;
  if (attempt.depth == 0) return false;
  for (const Blocked &each : goal.blocked)
    if (std::set<Expr> &calls = stuck_[program_.index(each.call)]; calls.size() < most_stuck)
      calls.insert(claim_of(program_, {each.call}).first.literals[0]);
  const Row &own = attempt.lemma.claim.literals;
  const std::size_t largest = own.empty() ? largest_goal : guesses == Guesses::all ? largest_guess : program_.size(own);
  std::vector<Guess> all = generalisations(program_, tester_, goal.literals);
  for (std::size_t i = 0; i < all.size() && i < most_guesses && program_.size(all[i].claim.literals) <= largest; ++i)
    if (const auto lemma = prove(all[i].claim, attempt.depth - 1)) {
      attempt.lemma.trace.push_back({Use::Of::lemma, *lemma, std::move(all[i].arguments)});
      return true;
    }
  return false;
}

} // namespace trawl::induction
