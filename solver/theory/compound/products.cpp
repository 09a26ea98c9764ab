#include "solver/theory/compound/products.hpp"

#include "solver/theory/compound/identities.hpp"

namespace trawl {
namespace {

void check_quotient(TermGraph &graph, const Linear &quotient, const Linear &a, const Linear &b) {
  TermStore &terms = graph.terms;
  const int sign = graph.number(b).sign();
  if (sign == 0) return graph.conclude({terms.zero(b)}, terms.zero(quotient));
  const Linear rest = a - graph.operations.product(quotient, b);
  graph.conclude({terms.gt(b * sign, 0)}, terms.conjunction({terms.ge(rest, 0), terms.lt(rest, b * sign)}));
}

/// Tangents alone can push the values outward for ever. Within a range they end, so small ranges are tried first.
void prefer_small(TermGraph &graph, const Linear &factor) {
  TermStore &terms = graph.terms;
  for (const std::int64_t limit : {3, 30, 1000}) {
    const Formula inside = terms.conjunction({terms.ge(factor, -limit), terms.le(factor, limit)});
    graph.lemmas.push_back(terms.disjunction({inside, terms.lt(factor, -limit), terms.gt(factor, limit)}));
    graph.preferred.push_back(inside);
  }
}

// (a - x)(b - y) is zero where a factor is, and has the sign that the factors give it. The lemma at the origin is the
// rule of signs, and comes first.
void check_product(TermGraph &graph, const Linear &product, const Linear &a, const Linear &b) {
  TermStore &terms = graph.terms;
  const Integer own = graph.number(a), other = graph.number(b);
  const bool has_sign = graph.number(product).sign() == own.sign() * other.sign();
  const Integer x = has_sign ? own : 0, y = has_sign ? other : 0;
  const Linear left = a - x, right = b - y, both = product - a * y - b * x + x * y;
  for (const Linear *factor : {&left, &right}) graph.conclude({terms.zero(*factor)}, terms.zero(both));
  for (const int first : {1, -1})
    for (const int second : {1, -1})
      graph.conclude({terms.gt(left * first, 0), terms.gt(right * second, 0)},
                     terms.ge(both * (first * second), left * first + right * second - 1));
}

/// Of two products, that with the larger factors is the larger. No number of tangents says so of all values.
void check_monotony(TermGraph &graph, Var larger, Var smaller) {
  const auto sign = [&](const Linear &term) { return graph.number(term).sign() < 0 ? -1 : 1; };
  const std::vector<Linear> own = graph.operations.arguments(larger), other = graph.operations.arguments(smaller);
  const Linear gap =
      Linear(larger) * (sign(own[0]) * sign(own[1])) - Linear(smaller) * (sign(other[0]) * sign(other[1]));
  if (graph.number(gap).sign() >= 0) return;
  std::vector<Formula> premises;
  for (const int i : {0, 1}) {
    const Linear high = own[i] * sign(own[i]), low = other[i] * sign(other[i]);
    if (graph.number(high) < graph.number(low)) return;
    premises.insert(premises.end(), {graph.terms.ge(high, low), graph.terms.ge(low, 0)});
  }
  graph.conclude(premises, graph.terms.ge(gap, 0));
}

void check_pairs(TermGraph &graph) {
  constexpr std::size_t most_products = 12;
  std::vector<Var> products = graph.products;
  std::erase_if(products, [&](Var var) { return !graph.operations.is(Op::product, var); });
  if (products.size() > most_products) return;
  graph.work += 50 * products.size() * products.size();
  for (const Var larger : products)
    for (const Var smaller : products) check_monotony(graph, larger, smaller);
}

} // namespace

void check_products(TermGraph &graph, const std::vector<Formula> &literals) {
  const std::size_t before = graph.lemmas.size();
  for (const Var application : graph.products) {
    const std::vector<Linear> operands = graph.operations.arguments(application);
    const Function &function = graph.operations.function(application);
    const Integer a = graph.number(operands[0]), b = graph.number(operands[1]);
    graph.work += a.bits() * b.bits();
    if (graph.operations.evaluate(function, {a, b}) == graph.number(application)) continue;
    for (const Linear &operand : operands)
      if (!operand.is_constant()) prefer_small(graph, operand);
    (function.op == Op::product ? check_product : check_quotient)(graph, application, operands[0], operands[1]);
  }
  if (graph.lemmas.size() == before) return;
  check_identities(graph, literals);
  check_pairs(graph);
}

} // namespace trawl
