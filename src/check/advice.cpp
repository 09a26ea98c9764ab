#include "src/check/advice.hpp"

#include <algorithm>
#include <numeric>

namespace trawl::check {
namespace {

bool has_assignments(const Steps &steps) {
  return std::ranges::all_of(steps, [](const auto &step) {
    const auto *inference = std::get_if<Inference>(&step);
    return inference != nullptr ? inference->is_again() || inference->clause
                                : has_assignments(std::get<Repeat>(step).steps);
  });
}

std::vector<syntax::Term> inner_variables(const syntax::Terms &terms, syntax::Term root) {
  std::vector<syntax::Term> found;
  for (const syntax::Term term :
       terms.has(syntax::Content::binder, root) ? subterms(terms, root) : std::vector<syntax::Term>())
    if (is_binder(terms.op(term))) found.insert(found.end(), terms.bound(term).begin(), terms.bound(term).end());
  return found;
}

/// The kernel numbers the counters from the outside.
kernel::Polynomial for_kernel(const Polynomial &value, const witness::Domain &domain) {
  kernel::Polynomial sum(lower::to_mpq(value.constant()));
  for (const auto &[powers, coefficient] : value.terms()) {
    kernel::Polynomial product(lower::to_mpq(coefficient));
    for (std::size_t depth = 0; depth < domain.size(); ++depth)
      for (std::size_t i = 0; i < powers.at(domain[depth].counter); ++i)
        product = product * kernel::Polynomial::counter(depth);
    sum = sum + product;
  }
  return sum;
}

bool is_linear(const Polynomial &value) {
  return std::ranges::all_of(value.terms(), [](const Polynomial::Term &term) {
    return std::accumulate(term.powers.begin(), term.powers.end(), 0) == 1;
  });
}

} // namespace

syntax::Term raised(const lower::Clauses &clauses, const Polynomial &value, syntax::Sort sort,
                    const witness::Domain &domain, std::span<const syntax::Term> counters) {
  if (value.is_constant()) return clauses.terms().constant(sort, clauses.sorts().raised(sort, value.value()));
  return for_kernel(value, domain).term(clauses.terms(), sort, counters);
}

Advice::Advice(const Context &context, const lower::Clauses &clauses, const Derivation &derivation,
               const HornSystem *guide)
    : clauses_(clauses), system_(guide != nullptr ? *guide : clauses.system()), terms_(clauses.terms()),
      budget_(context.budget), checker_(context, system_) {
  if (!has_assignments(derivation.steps)) {
    // Every derivation of the problem is one of the clauses.
    if (const auto fault = checker_.check(derivation))
      throw kernel::Refusal(checker_.is_unsure() ? kernel::Verdict::undecided(*fault)
                                                 : kernel::Verdict::invalid(*fault));
    reasons_ = checker_.take_reasons();
  }
  witness::Domain domain;
  std::size_t searched = 0;
  collect(derivation.steps, domain, searched);
}

void Advice::collect(const Steps &steps, witness::Domain &domain, std::size_t &searched) {
  for (const auto &step : steps) {
    if (const auto *repeat = std::get_if<Repeat>(&step)) {
      domain.push_back({repeat->counter, 0, repeat->count - 1});
      collect(repeat->steps, domain, searched);
      domain.pop_back();
    } else if (const auto &inference = std::get<Inference>(step); inference.clause && !inference.is_again()) {
      steps_.push_back({*inference.clause, {{domain, &inference.assignment}}});
    } else if (!inference.is_again()) {
      const witness::Reason &reason = reasons_.at(searched++);
      steps_.push_back({reason.clause, {}});
      for (const auto &[part, assignment] : reason.pieces) steps_.back().pieces.push_back({part, &assignment});
    }
  }
}

// They are those by which the lowered constraint is seen to hold.
std::vector<kernel::Bound> Advice::bounds() {
  constexpr std::size_t most_parts = 2000;
  std::vector<kernel::Bound> found;
  const std::vector<Var> &variables = checker_.variables(step_->clause);
  for (const Piece &piece : counters_.empty() ? std::span<const Piece>() : step_->pieces) {
    const auto value = [&](Var var) -> const Polynomial & {
      return piece.assignment->at(std::ranges::lower_bound(variables, var) - variables.begin());
    };
    witness::first_gap(budget_, piece.part, most_parts, [&](const witness::Prover &prover) {
      const std::size_t before = found.size();
      const bool holds = prover.holds(clause()->constraint, value, [&](const Polynomial &excess) {
        if (is_linear(excess)) return;
        kernel::Bound &bound = found.emplace_back(kernel::Bound{for_kernel(excess, piece.part), {}});
        for (const witness::Range &range : prover.part())
          bound.ranges.push_back({for_kernel(range.low, piece.part), for_kernel(range.high, piece.part)});
      });
      if (!holds) found.resize(before);
      return holds;
    });
  }
  return found;
}

std::size_t Advice::begin(const syntax::Inference &, std::span<const syntax::Term> counters) {
  step_ = &steps_.at(next_++);
  counters_.assign(counters.begin(), counters.end());
  return clauses_.premises(*clause());
}

/// Null if the clause does not have the variable, whose value then does not matter.
const Polynomial *Advice::find(std::optional<Var> var, const witness::Assignment &assignment) {
  const std::vector<Var> &variables = checker_.variables(step_->clause);
  const auto place = var ? std::ranges::lower_bound(variables, *var) : variables.end();
  return place == variables.end() || *place != *var ? nullptr : &assignment.at(place - variables.begin());
}

syntax::Value Advice::from_bits(syntax::Term variable, const witness::Assignment &assignment) {
  const std::span<const Var> bits = clauses_.bits(variable);
  return lower::word_of(bits.size(), [&](std::size_t place) {
    const Polynomial *found = find(bits[place], assignment);
    return found != nullptr && found->value().truth();
  });
}

std::optional<syntax::Value> Advice::value(syntax::Term variable) {
  if (!clauses_.bits(variable).empty()) return from_bits(variable, *step_->pieces.front().assignment);
  const Polynomial *found = find(clauses_.variable(variable), *step_->pieces.front().assignment);
  const syntax::Sort sort = terms_.sort(variable);
  return found == nullptr ? terms_.values.any(sort) : clauses_.sorts().raised(sort, found->value());
}

syntax::Term Advice::term(syntax::Term variable, const Piece &piece) {
  const syntax::Sort sort = terms_.sort(variable);
  if (!clauses_.bits(variable).empty()) return terms_.constant(sort, from_bits(variable, *piece.assignment));
  const Polynomial *found = find(clauses_.variable(variable), *piece.assignment);
  if (found == nullptr) return terms_.constant(sort, terms_.values.any(sort));
  return raised(clauses_, *found, sort, piece.part, counters_);
}

std::vector<std::vector<syntax::Term>> Advice::instances(std::span<const syntax::Term> variables) {
  std::vector<std::vector<syntax::Term>> rows;
  for (const Piece &piece : step_->pieces) {
    std::vector<syntax::Term> &row = rows.emplace_back();
    for (const syntax::Term variable : variables) row.push_back(term(variable, piece));
  }
  return rows;
}

void Advice::suggest(Tactic &tactic, syntax::Term goal) {
  if (step_ != nullptr)
    for (const Piece &piece : step_->pieces) suggest(tactic, goal, piece);
}

// The clause has the variables of the quantifiers that are universal in effect.
void Advice::suggest(Tactic &tactic, syntax::Term goal, const Piece &piece) {
  // An instance has new variables for its own quantifiers, in the same order.
  syntax::TermMap<syntax::Term> origins;
  const auto origin = [&](syntax::Term variable) {
    return origins.contains(variable) ? origins.at(variable) : variable;
  };
  std::set<std::pair<syntax::Term, bool>> seen;
  for (std::vector todo{std::pair(goal, true)}; !todo.empty();) {
    const auto [formula, sign] = todo.back();
    todo.pop_back();
    if (!terms_.has(syntax::Content::binder, formula) || !seen.emplace(formula, sign).second) continue;
    const syntax::Op op = terms_.op(formula);
    const std::span<const syntax::Term> parts = terms_.arguments(formula);
    // Nothing is known of a quantifier that was eliminated.
    const auto is_known = [&](syntax::Term variable) {
      return find(clauses_.variable(origin(variable)), *piece.assignment) != nullptr;
    };
    if (op == (sign ? syntax::Op::forall : syntax::Op::exists) &&
        (!clauses_.is_restated() || std::ranges::any_of(terms_.bound(formula), is_known))) {
      std::vector<syntax::Term> arguments;
      for (const syntax::Term variable : terms_.bound(formula)) arguments.push_back(term(origin(variable), piece));
      const syntax::Term instance = tactic.suggest(formula, arguments);
      const std::vector<syntax::Term> before = inner_variables(terms_, parts.back()),
                                      after = inner_variables(terms_, instance);
      for (std::size_t i = 0; i < before.size(); ++i) origins.emplace(after.at(i), origin(before[i]));
      todo.emplace_back(instance, sign);
    }
    const bool is_monotone = op == syntax::Op::conjunction || op == syntax::Op::disjunction;
    for (std::size_t i = 0; i < parts.size() && !is_binder(op); ++i) {
      const bool is_conclusion = op == syntax::Op::implication && i + 1 == parts.size();
      if (op != syntax::Op::negation && (op != syntax::Op::implication || is_conclusion))
        todo.emplace_back(parts[i], sign);
      if (!is_monotone && !is_conclusion) todo.emplace_back(parts[i], !sign);
    }
  }
}

} // namespace trawl::check
