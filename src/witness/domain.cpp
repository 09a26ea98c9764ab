#include "src/witness/domain.hpp"

#include "solver/term/operations.hpp"
#include "solver/term/traverse.hpp"

namespace trawl::witness {
namespace {

constexpr std::uint64_t ticks_per_term = 50;

Integer value_at(const Polynomial &polynomial, const Domain &domain, const Point &point) {
  return at(polynomial, domain, point).constant().floor();
}

/// The first point of the domain that begins with `point`.
Point first_point(const Domain &domain, Point point) {
  while (point.size() < domain.size()) point.push_back(value_at(domain[point.size()].low, domain, point));
  return point;
}

class Bisection {
public:
  Bisection(Budget &budget, Domain domain, std::size_t pieces, const std::function<bool(const Prover &)> &claim)
      : budget_(budget), domain_(std::move(domain)), pieces_(pieces), claim_(claim) {}

  /// Searches the points that begin with `fixed_`. Recurses once for each counter.
  std::optional<Point> search() {
    if (fixed_.size() == domain_.size()) return proved() ? std::nullopt : std::optional(fixed_);
    const std::size_t depth = fixed_.size();
    const Range whole = domain_[depth];
    Integer low = value_at(whole.low, domain_, fixed_);
    std::vector<Integer> ends{value_at(whole.high, domain_, fixed_)};
    std::optional<Point> gap;
    while (!ends.empty() && !gap) {
      domain_[depth].low = low;
      domain_[depth].high = ends.back();
      if (pieces_ == 0) {
        gap = first_point(domain_, fixed_);
      } else if (low >= ends.back()) {
        fixed_.push_back(low);
        gap = search();
        fixed_.pop_back();
      } else if (!proved()) {
        ends.push_back(floor_div(low + ends.back(), 2));
        continue;
      }
      if (pieces_ > 0) --pieces_;
      low = ends.back() + 1;
      ends.pop_back();
    }
    domain_[depth] = whole;
    return gap;
  }

private:
  bool proved() const { return claim_(Prover(budget_, domain_, fixed_)); }

  Budget &budget_;
  Domain domain_;
  std::size_t pieces_;
  const std::function<bool(const Prover &)> &claim_;
  Point fixed_;
};

using Truth = std::optional<bool>;

Truth combined(Formula node, const HashMap<Formula, Truth> &known) {
  const auto value = [&](Formula part) {
    const Truth truth = known.at(part.positive());
    return truth ? Truth(*truth != part.negated()) : truth;
  };
  const auto children = node.children();
  if (node.kind() == Kind::ite) {
    if (const Truth condition = value(children[0])) return value(children[*condition ? 1 : 2]);
    return value(children[1]) == value(children[2]) ? value(children[1]) : std::nullopt;
  }
  Truth all = true;
  for (const Formula child : children) {
    if (value(child) == false) return false;
    if (!value(child)) all = std::nullopt;
  }
  return all;
}

/// Nothing if an application other than a product has an argument that changes with the counters.
std::optional<Polynomial> polynomial_of(const Linear &term, const std::function<const Polynomial &(Var)> &values,
                                        Operations *operations) {
  Polynomial sum = term.constant();
  for (const auto &[var, coefficient] : term.monomials()) {
    if (!var.is_application()) {
      sum = sum + values(var) * coefficient;
      continue;
    }
    const Function &function = operations->function(var);
    Polynomial product = coefficient;
    std::vector<Value> constants;
    for (const Linear &argument : operations->arguments(var)) {
      const std::optional<Polynomial> part = polynomial_of(argument, values, operations);
      if (!part || (function.op != Op::product && !part->is_constant())) return std::nullopt;
      product = product * *part;
      constants.push_back(part->value());
    }
    sum = sum +
          (function.op == Op::product ? product : Polynomial(operations->evaluate(function, constants)) * coefficient);
  }
  return sum;
}

} // namespace

Polynomial at(Polynomial polynomial, const Domain &domain, const Point &point) {
  for (std::size_t i = 0; i < point.size() && !polynomial.is_constant(); ++i)
    polynomial = polynomial.substituted(domain[i].counter, point[i]);
  return polynomial;
}

bool Prover::at_most_zero(const Polynomial &polynomial) const {
  return bounded(at(polynomial, domain_, fixed_), domain_.size());
}

Domain Prover::part() const {
  Domain result;
  for (const auto &[counter, low, high] : domain_)
    result.push_back({counter, at(low, domain_, fixed_), at(high, domain_, fixed_)});
  return result;
}

bool Prover::bounded(const Polynomial &polynomial, std::size_t ranges, std::int64_t short_by) const {
  if (polynomial.is_constant()) return polynomial.constant().sign() <= 0;
  if (ranges == 0) return false;
  budget_.spend(polynomial.terms().size() * ticks_per_term);
  const Range &range = domain_[ranges - 1];
  const std::size_t degree = polynomial.degree(range.counter);
  if (degree == 0) return bounded(polynomial, ranges - 1);
  for (const Polynomial &end : {range.low, range.high - short_by})
    if (!bounded(polynomial.substituted(range.counter, at(end, domain_, fixed_)), ranges - 1)) return false;
  if (degree == 1) return true;
  // The greatest value is at an end if the polynomial is convex, or monotonic.
  const Polynomial slope = polynomial.difference(range.counter);
  return bounded(-slope.difference(range.counter), ranges, short_by + 2) || bounded(slope, ranges, short_by + 1) ||
         bounded(-slope, ranges, short_by + 1);
}

std::optional<bool> Prover::decide(Formula atom, const Polynomial &term, const OnBound &on_bound) const {
  const auto is_bound = [&](const Polynomial &excess) {
    const bool result = bounded(excess, domain_.size());
    if (result && on_bound) on_bound(excess);
    return result;
  };
  if (atom.is_real() && !term.is_integer_valued()) {
    Integer denominator = term.constant().denominator();
    for (const Polynomial::Term &part : term.terms()) denominator = lcm(denominator, part.coefficient.denominator());
    return decide(atom, term * denominator, on_bound);
  }
  if (atom.is_inequality()) return is_bound(term) ? true : is_bound(1 - term) ? Truth(false) : std::nullopt;
  if (atom.kind() != Kind::divides)
    return term.is_zero() ? true : is_bound(term + 1) || is_bound(1 - term) ? Truth(false) : std::nullopt;
  const Integer first = value_at(term, domain_, first_point(domain_, fixed_));
  const Integer rest = mod(first, atom.modulus());
  if ((term - first).divided(atom.modulus()).is_integer_valued()) return rest.is_zero();
  const Polynomial above_multiple = term - (first - rest);
  if (is_bound(1 - above_multiple) && is_bound(above_multiple + 1 - atom.modulus())) return false;
  return std::nullopt;
}

bool Prover::holds(Formula formula, const std::function<const Polynomial &(Var)> &values,
                   const OnBound &on_bound) const {
  HashMap<Formula, Truth> known;
  const auto evaluate = [&](Formula node) -> Truth {
    budget_.spend(ticks_per_term);
    if (node.kind() == Kind::variable) {
      const Polynomial &value = values(node.var());
      return value.is_constant() ? Truth(!value.is_zero()) : std::nullopt;
    }
    if (!node.has_term()) return combined(node, known);
    const auto term =
        polynomial_of(node.linear(), values, node.applied() != nullptr ? node.applied()->operations : nullptr);
    return term ? decide(node, at(*term, domain_, fixed_), on_bound) : std::nullopt;
  };
  post_order(
      formula, [&](Formula node) { return known.contains(node); },
      [&](Formula node) { known.emplace(node, evaluate(node)); });
  return known.at(formula.positive()) == !formula.negated();
}

std::optional<Point> first_gap(Budget &budget, Domain domain, std::size_t pieces,
                               const std::function<bool(const Prover &)> &claim) {
  return Bisection(budget, std::move(domain), pieces, claim).search();
}

} // namespace trawl::witness
