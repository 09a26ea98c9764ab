#include "src/engine/accel/products.hpp"

#include <algorithm>

namespace trawl {
namespace {

Formula sign_lemma(TermStore &terms, const Product &product) {
  const auto &[result, left, right] = product;
  std::vector<Formula> cases{
      terms.implies(terms.disjunction({terms.zero(left), terms.zero(right)}), terms.zero(result))};
  for (const int a : {1, -1})
    for (const int b : {1, -1})
      cases.push_back(terms.implies(terms.conjunction({terms.gt(left * a, 0), terms.gt(right * b, 0)}),
                                    terms.ge(Linear(result) * (a * b), left * a + right * b - 1)));
  return terms.conjunction(std::move(cases));
}

/// The sign of (left - a) * (right - b), in each quadrant around the point.
Formula tangent_lemma(TermStore &terms, const Product &product, const Integer &a, const Integer &b) {
  const Linear excess = Linear(product.result) - product.left * b - product.right * a + a * b;
  std::vector<Formula> cases;
  for (const int p : {1, -1})
    for (const int q : {1, -1})
      cases.push_back(
          terms.implies(terms.conjunction({terms.ge((product.left - a) * p, 0), terms.ge((product.right - b) * q, 0)}),
                        terms.ge(excess * (p * q), 0)));
  return terms.conjunction(std::move(cases));
}

} // namespace

Answer solve_with_products(const Context &context, Solver &solver, const std::vector<Product> &products) {
  constexpr int most_rounds = 60;
  constexpr std::size_t most_bits = 256;
  TermStore &terms = context.terms;
  for (const Product &product : products) solver.add(sign_lemma(terms, product));
  for (int round = 0; round < most_rounds; ++round) {
    if (!solver.satisfiable()) return Answer::unsat;
    const Evaluator value(solver.model());
    std::vector<Formula> lemmas, left_fixed, right_fixed;
    for (const Product &product : products) {
      const Integer a = value(product.left), b = value(product.right), result = value(product.result).integer();
      if (a.bits() > most_bits || b.bits() > most_bits) return Answer::unknown;
      left_fixed.insert(left_fixed.end(), {terms.eq(product.left, a), terms.eq(product.result, product.right * a)});
      right_fixed.insert(right_fixed.end(), {terms.eq(product.right, b), terms.eq(product.result, product.left * b)});
      if (result == a * b) continue;
      lemmas.push_back(tangent_lemma(terms, product, a, b));
      // Tangents further out make the search leap where it would creep.
      if (abs(result) > abs(a * b)) lemmas.push_back(tangent_lemma(terms, product, a * 2, b * 2));
    }
    if (lemmas.empty()) return Answer::sat;
    for (const Formula lemma : lemmas) solver.add(lemma);
    if (solver.satisfiable(right_fixed) || solver.satisfiable(left_fixed)) return Answer::sat;
  }
  return Answer::unknown;
}

} // namespace trawl
