#include "src/check/elimination.hpp"

#include "src/syntax/apply.hpp"

#include <algorithm>
#include <tuple>

namespace trawl::check {
namespace {

mpq_class rounded_down(const mpq_class &number) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return result;
}

mpq_class modulo(const mpq_class &number, const mpq_class &period) {
  return number - period * rounded_down(number / period);
}

LinearTerm scaled(const LinearTerm &sum, const mpq_class &factor) {
  LinearTerm result;
  result.add(sum, factor);
  return result;
}

class Elimination {
public:
  using Kind = LinearConstraint::Kind;

  Elimination(syntax::Terms &terms, syntax::TermSet unknowns, std::vector<LinearConstraint> constraints,
              syntax::Evaluator &model)
      : terms_(terms), unknowns_(std::move(unknowns)), constraints_(std::move(constraints)), model_(model) {}

  std::map<syntax::Term, LinearTerm> run(const syntax::Spend &spend) {
    while (!unknowns_.empty()) {
      spend(10 * (constraints_.size() + solutions_.size()));
      std::erase_if(constraints_, [&](const LinearConstraint &each) { return !has_unknown(each.sum); });
      const auto [unknown, equation] = next();
      unknowns_.erase(unknown);
      put(unknown, equation != nullptr ? limit(*equation, unknown) : from_bounds(unknown));
    }
    return std::move(solutions_);
  }

private:
  struct Bound {
    LinearTerm limit;
    mpq_class value;
    bool is_strict;
  };

  bool is_real(syntax::Term term) const { return terms_.sort(term) == syntax::Sort::real; }
  bool has_unknown(const LinearTerm &sum) const {
    return std::ranges::any_of(sum.parts, [&](const auto &part) { return unknowns_.contains(part.first); });
  }
  mpq_class value(syntax::Term term) { return model_(term).value_or(0); }
  mpq_class value(const LinearTerm &sum) {
    mpq_class total = sum.constant;
    for (const auto &[part, coefficient] : sum.parts) total += coefficient * value(part);
    return total;
  }

  /// Reals come before integers, and equations with small coefficients before all else.
  std::pair<syntax::Term, const LinearConstraint *> next() const {
    const auto reals_first = [&](syntax::Term term) { return std::pair(!is_real(term), term); };
    std::pair<syntax::Term, const LinearConstraint *> best{*std::ranges::min_element(unknowns_, {}, reals_first), {}};
    mpq_class least;
    for (const LinearConstraint &each : constraints_) {
      if (each.kind != Kind::zero) continue;
      for (const auto &[part, coefficient] : each.sum.parts) {
        if (!unknowns_.contains(part) || is_real(part) != is_real(best.first)) continue;
        if (best.second != nullptr && abs(coefficient) >= least) continue;
        best = {part, &each};
        least = abs(coefficient);
      }
    }
    return best;
  }

  /// Where the constraint's sum is zero.
  static LinearTerm limit(const LinearConstraint &constraint, syntax::Term unknown) {
    LinearTerm rest = constraint.sum;
    const mpq_class coefficient = rest.remove(unknown);
    return scaled(rest, -1 / coefficient);
  }

  /// The greatest lower bound of `side * unknown`.
  std::optional<Bound> tightest(syntax::Term unknown, int side) {
    std::optional<Bound> best;
    for (const LinearConstraint &each : constraints_) {
      const auto found = each.sum.parts.find(unknown);
      if (each.kind == Kind::integral || found == each.sum.parts.end() || sgn(found->second) == side) continue;
      Bound bound{scaled(limit(each, unknown), side), 0, each.kind == Kind::negative};
      bound.value = value(bound.limit);
      if (!best || std::tie(bound.value, bound.is_strict) > std::tie(best->value, best->is_strict)) best = bound;
    }
    return best;
  }

  LinearTerm from_bounds(syntax::Term unknown) {
    const std::optional<Bound> lower = tightest(unknown, 1), upper = tightest(unknown, -1);
    if (!is_real(unknown)) {
      mpz_class period = 1;
      for (const LinearConstraint &each : constraints_)
        if (each.kind == Kind::integral && each.sum.parts.contains(unknown))
          period = lcm(period, each.sum.parts.at(unknown).get_den());
      if (lower) return first_above(*lower, value(unknown), period);
      if (upper) return scaled(first_above(*upper, -value(unknown), period), -1);
      return {{}, modulo(value(unknown), period)};
    }
    if (lower && !lower->is_strict) return lower->limit;
    if (upper && !upper->is_strict) return scaled(upper->limit, -1);
    LinearTerm inside{{}, (lower ? 1 : 0) - (upper ? 1 : 0)};
    const mpq_class share(1, lower && upper ? 2 : 1);
    if (lower) inside.add(lower->limit, share);
    if (upper) inside.add(upper->limit, -share);
    return inside;
  }

  /// The least integer within the bound that differs from `now` by a multiple of the period.
  LinearTerm first_above(const Bound &bound, const mpq_class &now, const mpq_class &period) {
    LinearTerm result = bound.limit;
    const bool is_whole = period == 1 && !bound.is_strict && is_integral(result);
    if (is_whole || has_unknown(result)) {
      const mpq_class distance = modulo(now - bound.value, period);
      result.constant += bound.is_strict && distance == 0 ? period : distance;
      return result;
    }
    // A quotient serves for every remainder at once.
    const mpq_class residue = modulo(now, period);
    const int sign = bound.is_strict ? 1 : -1;
    result.constant -= residue;
    const syntax::Term quotient = scaled(result, sign / period).term(terms_, syntax::Sort::integer);
    return {{{quotient, sign * period}}, bound.is_strict ? residue + period : residue};
  }

  bool is_integral(const LinearTerm &sum) const {
    return sum.constant.get_den() == 1 && std::ranges::all_of(sum.parts, [&](const auto &part) {
             return !is_real(part.first) && part.second.get_den() == 1;
           });
  }

  void put(syntax::Term unknown, LinearTerm solution) {
    for (LinearConstraint &each : constraints_) each.sum.add(solution, each.sum.remove(unknown));
    for (auto &[other, sum] : solutions_) sum.add(solution, sum.remove(unknown));
    if (!is_real(unknown) && !is_integral(solution)) constraints_.push_back({Kind::integral, solution});
    solutions_.emplace(unknown, std::move(solution));
  }

  syntax::Terms &terms_;
  syntax::TermSet unknowns_;
  std::vector<LinearConstraint> constraints_;
  syntax::Evaluator &model_;
  std::map<syntax::Term, LinearTerm> solutions_;
};

} // namespace

void LinearTerm::add(const LinearTerm &other, const mpq_class &factor) {
  if (factor == 0) return;
  constant += other.constant * factor;
  for (const auto &[part, coefficient] : other.parts)
    if ((parts[part] += coefficient * factor) == 0) parts.erase(part);
}

mpq_class LinearTerm::remove(syntax::Term part) {
  const auto node = parts.extract(part);
  return node ? node.mapped() : mpq_class();
}

syntax::Term LinearTerm::term(syntax::Terms &terms, syntax::Sort sort) const {
  const auto number = [&](const mpq_class &value) { return terms.constant(syntax::Sort::integer, value); };
  if (parts.empty()) return terms.constant(sort, sort == syntax::Sort::real ? constant : rounded_down(constant));
  mpz_class scale = constant.get_den();
  for (const auto &[part, coefficient] : parts) scale = lcm(scale, coefficient.get_den());
  std::vector<syntax::Term> summands;
  if (constant != 0) summands.push_back(number(constant * scale));
  for (const auto &[part, coefficient] : parts)
    summands.push_back(coefficient * scale == 1 ? part
                                                : apply(terms, syntax::Op::times, {number(coefficient * scale), part}));
  syntax::Term sum = summands.size() == 1 ? summands[0] : syntax::apply(terms, syntax::Op::plus, summands);
  const bool is_whole = sort == syntax::Sort::integer && terms.sort(sum) == sort;
  if (scale != 1) sum = apply(terms, is_whole ? syntax::Op::div : syntax::Op::divide, {sum, number(scale)});
  if (terms.sort(sum) == sort) return sum;
  return apply(terms, sort == syntax::Sort::real ? syntax::Op::to_real : syntax::Op::to_int, {sum});
}

std::map<syntax::Term, LinearTerm> solved_for(syntax::Terms &terms, syntax::TermSet unknowns,
                                              std::vector<LinearConstraint> constraints, syntax::Evaluator &model,
                                              const syntax::Spend &spend) {
  return Elimination(terms, std::move(unknowns), std::move(constraints), model).run(spend);
}

} // namespace trawl::check
