#include "solver/theory/compound/identities.hpp"

#include "solver/term/monomials.hpp"

#include <set>

namespace trawl {
namespace {

/// A term, and the equations by which it equals something else.
struct Derived {
  Linear term;
  std::set<Formula> premises = {};

  void add(const Derived &other, const Integer &factor) {
    term.add(other.term, factor);
    premises.insert(other.premises.begin(), other.premises.end());
  }
};

class Identities {
public:
  explicit Identities(TermGraph &graph) : graph_(graph), operations_(graph.operations) {}

  /// Gauss-Jordan elimination, by unit coefficients.
  void assume(Formula equation) {
    Derived zero = expanded(equation.linear()).value_or(Derived());
    zero.premises.insert(equation);
    const std::vector<Monomial> &parts = zero.term.monomials();
    const auto pivot =
        std::find_if(parts.rbegin(), parts.rend(), [](const Monomial &part) { return part.coefficient.is_unit(); });
    if (pivot == parts.rend()) return;
    const auto [var, sign] = *pivot;
    solved_.emplace(var, Derived{var});
    graph_.work += 5 * solved_.size();
    for (auto &[other, value] : solved_)
      if (const Integer factor = value.term.coefficient(var); !factor.is_zero()) value.add(zero, -factor * sign);
  }

  void check() {
    rows_.clear();
    for (const Var product : graph_.products) check(product);
  }

private:
  void check(Var product) {
    std::optional<Derived> polynomial = expanded(product);
    if (!polynomial) return;
    Row row{product, std::move(*polynomial)};
    for (const auto &[lead, other] : rows_) {
      const Integer own = row.polynomial.term.coefficient(lead);
      if (own.is_zero()) continue;
      const Integer theirs = other.polynomial.term.coefficient(lead);
      row.polynomial.term *= theirs;
      row.polynomial.add(other.polynomial, -own);
      row.products = row.products * theirs - other.products * own;
      graph_.work += 10 * (row.products.monomials().size() + row.polynomial.term.monomials().size());
    }
    for (const Monomial &part : row.polynomial.term.monomials())
      if (const Var var = part.var; operations_.is(Op::product, var))
        return void(rows_.emplace_back(var, std::move(row)));
    const auto &[rest, premises] = row.polynomial;
    if (!graph_.agree(row.products, rest))
      graph_.conclude({premises.begin(), premises.end()}, graph_.terms.eq(row.products, rest));
  }

  /// A sum of products that equals a polynomial.
  struct Row {
    Linear products;
    Derived polynomial;
  };

  /// Nothing if it is too large.
  std::optional<Derived> expanded(const Linear &term) {
    constexpr std::size_t most_monomials = 200, largest = 64;
    Derived sum{term.constant()};
    for (const auto &[var, coefficient] : term.monomials()) {
      graph_.work += 20;
      if (!operations_.is(Op::product, var)) {
        const auto found = solved_.find(var);
        sum.add(found == solved_.end() ? Derived{var} : found->second, coefficient);
        continue;
      }
      if (operations_.size(var) > largest) return std::nullopt;
      const std::vector<Linear> operands = operations_.arguments(var);
      std::optional<Derived> left = expanded(operands[0]);
      const std::optional<Derived> right = expanded(operands[1]);
      if (!left || !right) return std::nullopt;
      const std::size_t count = left->term.monomials().size() * right->term.monomials().size();
      if (count > most_monomials) return std::nullopt;
      graph_.work += 60 * count;
      left->term = multiplied_out(operations_, left->term, right->term);
      left->add(*right, 0);
      sum.add(*left, coefficient);
    }
    return sum;
  }

  TermGraph &graph_;
  Operations &operations_;
  std::map<Var, Derived> solved_;
  /// Each with a monomial that no later one has.
  std::vector<std::pair<Var, Row>> rows_;
};

} // namespace

// Bounds may imply an equation. So if the equations do not suffice, those bounds that the values meet count as such.
// Those on one variable are left to the tangents.
void check_identities(TermGraph &graph, const std::vector<Formula> &literals) {
  const std::size_t before = graph.lemmas.size();
  Identities identities(graph);
  for (const Formula literal : literals)
    if (literal.is_equality()) identities.assume(literal);
  identities.check();
  if (graph.lemmas.size() > before) return;
  for (const Formula literal : literals)
    if (literal.is_inequality() && literal.linear().monomials().size() > 1 && graph.number(literal.excess()).is_zero())
      identities.assume(graph.terms.zero(literal.excess()));
  identities.check();
}

} // namespace trawl
