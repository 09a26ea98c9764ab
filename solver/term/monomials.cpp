#include "solver/term/monomials.hpp"

#include <algorithm>

namespace trawl {

std::vector<Var> factors_of(const Operations &operations, Var var) {
  if (!operations.is(Op::product, var)) return {var};
  std::vector<Var> factors;
  for (const Linear &operand : operations.arguments(var))
    std::ranges::copy(factors_of(operations, operand.var()), std::back_inserter(factors));
  std::ranges::sort(factors);
  return factors;
}

Linear multiplied_out(Operations &operations, const Linear &a, const Linear &b) {
  std::vector<Monomial> sum;
  for (const Monomial &left : a.monomials())
    for (const Monomial &right : b.monomials()) {
      std::vector<Var> factors;
      std::ranges::merge(factors_of(operations, left.var), factors_of(operations, right.var),
                         std::back_inserter(factors));
      Linear product = 1;
      for (const Var factor : factors) product = operations.product(product, factor);
      sum.push_back({product.var(), left.coefficient * right.coefficient});
    }
  return Linear(std::move(sum), 0) + a * b.constant() + b.without_constant() * a.constant();
}

} // namespace trawl
