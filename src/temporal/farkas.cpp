#include "src/temporal/farkas.hpp"

#include "solver/term/traverse.hpp"
#include "src/temporal/probe.hpp"

#include <algorithm>

namespace trawl::temporal {

void RankSearch::Template::add(const Linear &unknown, const Linear &term) {
  for (const auto &[var, factor] : term.monomials()) coefficients[var].add(unknown, factor);
  if (!term.constant().is_zero()) constant.add(unknown, term.constant());
}

void RankSearch::Template::add(const Template &other) {
  for (const auto &[var, coefficient] : other.coefficients) coefficients[var] += coefficient;
  constant += other.constant;
}

RankSearch::RankSearch(const Context &context, const System &system)
    : context_(context), system_(system), solver_(context, Solver::Input::substitute) {
  ++context.statistics.counter("termination.programs");
  for (const Transition &rule : system.rules) {
    Effect effect = effect_of(context, rule.constraint, system.arguments(rule.from));
    Cube literals = conjuncts(effect.guard);
    std::erase_if(literals, [](Formula part) {
      return !part.is_inequality() && !(part.is_equation() && part.kind() != Kind::same);
    });
    premises_.push_back({std::move(effect), merge_bounds(context, literals)});
    margins_.push_back(unknown());
  }
  keep_what_matters();
  ranks_ = templates();
  solver_.add(context.terms.conjunction({descending(ranks_, margins_, {}), any_positive(margins_)}));
  can_descend_ = solver_.satisfiable();
}

// A variable is of no use if it never changes and nothing ties it to one that does.
void RankSearch::keep_what_matters() {
  const auto include = [&](const Linear &term) {
    for (const Monomial &part : term.monomials()) matters_.insert(part.var.at(0));
  };
  const auto is_tied = [&](Formula literal) {
    return !literal.has_term() || std::ranges::any_of(literal.linear().monomials(), [&](const Monomial &part) {
      return matters_.contains(part.var.at(0));
    });
  };
  for (std::size_t i = 0; i < premises_.size(); ++i)
    for (const Var var : system_.arguments(system_.rules[i].to)) {
      if (!is_number(var) || premises_[i].effect.value(var.at(1)) == Linear(var)) continue;
      matters_.insert(var);
      include(premises_[i].effect.value(var.at(1)));
    }
  for (std::size_t before = 0; std::exchange(before, matters_.size()) < matters_.size();)
    for (const Premises &premises : premises_) {
      context_.budget.spend(5 * premises.literals.size());
      for (const Formula literal : premises.literals)
        if (literal.has_term() && is_tied(literal)) include(literal.linear());
    }
  for (Premises &premises : premises_) std::erase_if(premises.literals, std::not_fn(is_tied));
}

RankSearch::Templates RankSearch::templates() const {
  Templates result;
  for (const Location &location : system_.locations) {
    result.push_back({{}, unknown()});
    for (const Var var : location.arguments)
      if (is_number(var) && matters_.contains(var)) result.back().coefficients.emplace(var, unknown());
  }
  return result;
}

RankSearch::Template RankSearch::descent(const Templates &ranks, std::size_t rule, const Linear &least) const {
  Template result = ranks[index(system_.rules[rule].from)];
  const Template &after = ranks[index(system_.rules[rule].to)];
  for (const auto &[var, coefficient] : after.coefficients)
    result.add(-coefficient, premises_[rule].effect.value(var.at(1)));
  result.constant -= after.constant + least;
  return result;
}

// The term plus multiples of premises that are at most zero is a constant, and that is not negative.
Formula RankSearch::entailed(std::size_t rule, Template term) const {
  TermStore &terms = context_.terms;
  Cube conditions;
  for (const Formula literal : premises_[rule].literals) {
    if (literal.is_false()) return {};
    const Var weight = unknown();
    term.add(weight, literal.is_inequality() ? literal.excess() : literal.linear());
    if (literal.is_inequality()) conditions.push_back(terms.ge(weight, 0));
  }
  for (const auto &[var, coefficient] : term.coefficients) conditions.push_back(terms.zero(coefficient));
  conditions.push_back(terms.ge(term.constant, 0));
  context_.budget.spend(60 * conditions.size());
  return terms.conjunction(std::move(conditions));
}

Formula RankSearch::bounded(const Templates &ranks, std::size_t rule) const {
  return entailed(rule, ranks[index(system_.rules[rule].from)]);
}

Formula RankSearch::descending(const Templates &ranks, const std::vector<Var> &margins,
                               std::span<const Templates> earlier) const {
  Cube conditions;
  for (std::size_t rule = 0; rule < margins.size(); ++rule) {
    const Template plain = descent(ranks, rule, margins[rule]);
    std::vector<Formula> ways{entailed(rule, plain)};
    for (const Templates &negative : earlier) {
      Template helped = plain;
      helped.add(negative[index(system_.rules[rule].from)]);
      ways.push_back(entailed(rule, helped));
    }
    conditions.insert(conditions.end(), {context_.terms.disjunction(ways), context_.terms.ge(margins[rule], 0)});
  }
  return context_.terms.conjunction(conditions);
}

Formula RankSearch::any_positive(const std::vector<Var> &margins) const {
  std::vector<Monomial> sum;
  sum.reserve(margins.size());
  for (const Var margin : margins) sum.push_back({margin, 1});
  return context_.terms.ge({std::move(sum), 0}, static_cast<std::int64_t>(margins.size()));
}

Ranking RankSearch::solution(const Solver &solver, const Templates &ranks) const {
  const auto value = [&](const Linear &single) { return solver.value(single.var()).number(); };
  Integer scale = 1, common = 0;
  for (const Template &rank : ranks) {
    scale = lcm(scale, value(rank.constant).denominator());
    for (const auto &[var, coefficient] : rank.coefficients) scale = lcm(scale, value(coefficient).denominator());
  }
  Ranking result;
  for (const Template &rank : ranks) {
    std::vector<Monomial> monomials;
    for (const auto &[var, coefficient] : rank.coefficients)
      monomials.push_back({var, (value(coefficient) * scale).numerator()});
    const Linear &term = result.emplace_back(std::move(monomials), (value(rank.constant) * scale).numerator());
    // An integer that gets smaller does so by 1 at any scale.
    common = term.has_real() ? 1 : gcd(common, gcd(term.content(), term.constant()));
  }
  if (common > 1)
    for (Linear &term : result) term.divide(common);
  return result;
}

std::optional<Ranking> RankSearch::falling() {
  for (std::size_t rule = 0; can_descend_ && rule < margins_.size(); ++rule) {
    const Frame lowers(solver_, context_.terms.ge(margins_[rule], 1));
    if (!solver_.satisfiable()) continue;
    solver_.add(bounded(ranks_, rule));
    if (solver_.satisfiable()) return solution(solver_, ranks_);
  }
  return std::nullopt;
}

std::optional<Ranking> RankSearch::partly_falling() {
  for (std::size_t rule = 0; can_descend_ && rule < margins_.size(); ++rule) {
    const Frame frame(solver_, bounded(ranks_, rule));
    if (solver_.satisfiable()) return solution(solver_, ranks_);
  }
  return std::nullopt;
}

std::optional<Ranking> RankSearch::first_phase(std::size_t phases) {
  if (!can_descend_) return std::nullopt;
  TermStore &terms = context_.terms;
  std::vector<Templates> ranks;
  std::vector<Var> margins(margins_.size());
  Cube conditions;
  while (ranks.size() < phases) {
    std::ranges::generate(margins, [&] { return unknown(); });
    Templates next = templates();
    conditions.insert(conditions.end(), {descending(next, margins, ranks), any_positive(margins)});
    ranks.push_back(std::move(next));
  }
  std::vector<Formula> ends;
  for (std::size_t rule = 0; rule < margins.size(); ++rule)
    ends.push_back(terms.conjunction({terms.ge(margins[rule], 1), bounded(ranks.back(), rule)}));
  conditions.push_back(terms.disjunction(ends));
  Solver solver(context_, Solver::Input::substitute);
  solver.add(terms.conjunction(conditions));
  return solver.satisfiable() ? std::optional(solution(solver, ranks.front())) : std::nullopt;
}

} // namespace trawl::temporal
