#include "src/check/implicant.hpp"

#include "src/check/reasons.hpp"
#include "src/syntax/apply.hpp"

#include <algorithm>

namespace trawl::check {

Implicant::Implicant(syntax::Terms &terms, syntax::Term formula, const syntax::TermSet &unknowns,
                     syntax::Evaluator &model)
    : terms_(terms), unknowns_(unknowns), model_(model), open_(dependents(terms, formula, unknowns)), todo_{formula} {
  for (syntax::TermSet seen; !todo_.empty();) {
    const syntax::Term next = todo_.back();
    todo_.pop_back();
    if (is_open(next) && seen.insert(next).second) visit(next);
  }
}

void Implicant::visit(syntax::Term formula) {
  const syntax::Op op = terms_.op(formula);
  const std::span<const syntax::Term> sides = terms_.arguments(formula);
  const auto has_sort = [&](syntax::Sort sort) { return !sides.empty() && terms_.sort(sides[0]) == sort; };
  const bool is_relation =
      op == syntax::Op::equal || op == syntax::Op::distinct || info(op).rank == syntax::Rank::comparison;
  if (op != syntax::Op::call && has_sort(syntax::Sort::boolean)) {
    for (const syntax::Term each :
         reasons(terms_, formula, std::ref(model_), [&](auto part) { return !is_open(part); }))
      todo_.push_back(each);
  } else if (is_relation && (has_sort(syntax::Sort::integer) || has_sort(syntax::Sort::real))) {
    for (std::size_t i = 1; i < sides.size(); ++i)
      for (std::size_t j = 0; j < i; ++j) compare(op, sides[j], sides[i], value(formula) != 0);
  } else {
    if (is_relation && sides.size() == 2 && value(sides[0]) == value(sides[1])) {
      for (const std::size_t side : {0, 1})
        if (unknowns_.contains(sides[side]) && !derived_.contains(formula))
          definitions.emplace_back(sides[side], sides[1 - side]);
      equate(sides[0], sides[1]);
      equate(sides[1], sides[0]);
    }
    hide(formula);
  }
}

void Implicant::compare(syntax::Op op, syntax::Term a, syntax::Term b, bool holds) {
  using Kind = LinearConstraint::Kind;
  const bool is_order = info(op).rank == syntax::Rank::comparison;
  const bool is_strict =
      is_order ? (op == syntax::Op::less || op == syntax::Op::greater) == holds : value(a) != value(b);
  if (is_order ? (op == syntax::Op::greater || op == syntax::Op::greater_equal) == holds : value(a) > value(b))
    std::swap(a, b);
  LinearConstraint made{is_strict ? Kind::negative : is_order ? Kind::at_most_zero : Kind::zero, linear(a)};
  made.sum.add(linear(b), -1);
  if (is_strict && terms_.sort(a) == syntax::Sort::integer) {
    made.kind = Kind::at_most_zero;
    made.sum.constant += 1;
  }
  constraints.push_back(std::move(made));
}

/// Solves an equation that holds for the unknowns in `a`.
void Implicant::equate(syntax::Term a, syntax::Term b) {
  if (unknowns_.contains(a)) return equations.emplace_back(a, b), void();
  if (is_open(b)) return;
  const std::span<const syntax::Term> parts = terms_.arguments(a);
  const auto add = [&](syntax::Term part, syntax::Term read) {
    todo_.push_back(apply(terms_, syntax::Op::equal, {part, read}));
    derived_.insert(todo_.back());
    if (is_open(part)) open_.insert(todo_.back());
  };
  if (terms_.op(a) == syntax::Op::construct)
    for (std::uint32_t i = 0; i < parts.size(); ++i)
      add(parts[i], apply(terms_, syntax::Op::field, {b}, {terms_.indices(a)[0], i}));
  if (terms_.op(a) == syntax::Op::store && !is_open(parts[1])) {
    add(parts[2], apply(terms_, syntax::Op::select, {b, parts[1]}));
    const syntax::Value lost = terms_.values.selected(value(parts[0]), value(parts[1]));
    add(parts[0], apply(terms_, syntax::Op::store, {b, parts[1], terms_.constant(terms_.sort(parts[2]), lost)}));
  }
}

void Implicant::hide(syntax::Term term) {
  post_order(
      terms_, term, [&](syntax::Term part) { return !is_open(part) || concealed_.contains(part); },
      [&](syntax::Term part) {
        concealed_.insert(part);
        if (unknowns_.contains(part)) hidden.insert(part);
      });
}

const LinearTerm &Implicant::linear(syntax::Term term, std::size_t depth) {
  constexpr std::size_t deepest = 500;
  if (const auto known = sums_.find(term); known != sums_.end()) return known->second;
  std::optional<LinearTerm> sum = depth < deepest ? expanded(term, depth + 1) : std::nullopt;
  if (!sum && !unknowns_.contains(term)) hide(term);
  return sums_[term] = sum ? std::move(*sum) : LinearTerm{{{term, 1}}};
}

/// Nothing if the operator is not linear.
std::optional<LinearTerm> Implicant::expanded(syntax::Term term, std::size_t depth) {
  const syntax::Op op = terms_.op(term);
  const std::span<const syntax::Term> parts = terms_.arguments(term);
  LinearTerm sum;
  if (!terms_.has(syntax::Content::variable, term) && !terms_.has(syntax::Content::function, term) &&
      !terms_.has(syntax::Content::predicate, term))
    return LinearTerm{{}, value(term)};
  if (op == syntax::Op::plus || op == syntax::Op::minus || op == syntax::Op::to_real) {
    for (std::size_t i = 0; i < parts.size(); ++i)
      sum.add(linear(parts[i], depth), op == syntax::Op::minus && (i > 0 || parts.size() == 1) ? -1 : 1);
    return sum;
  }
  if (op == syntax::Op::times) {
    sum.constant = 1;
    for (const syntax::Term part : parts) {
      LinearTerm factor = linear(part, depth);
      if (!sum.parts.empty()) std::swap(sum, factor);
      if (!sum.parts.empty()) return std::nullopt;
      sum.add(factor, std::exchange(sum.constant, 0));
    }
    return sum;
  }
  if (!is_open(term)) return std::nullopt;
  if (op == syntax::Op::ite) {
    todo_.push_back(parts[0]);
    return linear(parts[value(parts[0]) != 0 ? 1 : 2], depth);
  }
  if (op == syntax::Op::abs) {
    const bool is_positive = value(parts[0]) >= 0;
    compare(syntax::Op::greater_equal, parts[0], terms_.constant(terms_.sort(term), 0), is_positive);
    sum.add(linear(parts[0], depth), is_positive ? 1 : -1);
    return sum;
  }
  if (op == syntax::Op::to_int) return quotient(term, linear(parts[0], depth), 1);
  if (op != syntax::Op::div && op != syntax::Op::mod && op != syntax::Op::divide) return std::nullopt;
  const LinearTerm &dividend = linear(parts[0], depth), &divisor = linear(parts[1], depth);
  if (!divisor.parts.empty() || divisor.constant == 0) return std::nullopt;
  if (op == syntax::Op::div) return quotient(term, dividend, divisor.constant);
  sum.add(dividend, op == syntax::Op::mod ? mpq_class(1) : 1 / divisor.constant);
  if (op == syntax::Op::mod)
    sum.add(quotient(apply(terms_, syntax::Op::div, {parts[0], parts[1]}), dividend, divisor.constant),
            -divisor.constant);
  return sum;
}

/// The term as an unknown, whose remainder lies from 0 to below the divisor.
LinearTerm Implicant::quotient(syntax::Term term, const LinearTerm &dividend, const mpq_class &divisor) {
  using Kind = LinearConstraint::Kind;
  LinearTerm result{{{term, 1}}};
  const bool is_real = terms_.op(term) == syntax::Op::to_int;
  LinearConstraint above{is_real ? Kind::negative : Kind::at_most_zero, dividend}, below{Kind::at_most_zero, {}};
  above.sum.add(result, -divisor);
  below.sum.add(above.sum, -1);
  above.sum.constant -= abs(divisor) - (is_real ? 0 : 1);
  // A remainder of 0 is most often what the formula asks for, and an equation is the best guide to a term.
  if (!is_real && value(terms_.arguments(term)[0]) == divisor * value(term)) below.kind = Kind::zero;
  constraints.insert(constraints.end(), {std::move(above), std::move(below)});
  quotients.push_back(term);
  return result;
}

} // namespace trawl::check
