#include "src/engine/accel/closed_form.hpp"

#include "solver/num/matrix.hpp"

namespace trawl {
namespace {

constexpr std::size_t longest_prefix = 4, highest_degree = 4;

} // namespace

Linear after(const Update &update, const Linear &term) {
  return term.substituted([&](Var var) { return find_value(update, var); });
}

std::vector<Linear> ClosedForm::differences(Linear term) const {
  std::vector<Linear> result{at_start(term)};
  while (result.size() <= highest_degree + 1) {
    term = difference(term);
    Linear next = at_start(term);
    if (next == Linear()) break;
    result.push_back(std::move(next));
  }
  return result;
}

std::optional<ClosedForm> ClosedForm::of(const Context &context, const Update &update) {
  ClosedForm form;
  form.update_ = update;
  for (; form.prefix_ <= longest_prefix; ++form.prefix_) {
    context.budget.spend(100 * update.size());
    form.degree_ = 0;
    for (const auto &[var, term] : update)
      if (form.degree_ <= highest_degree) form.degree_ = std::max(form.degree_, form.differences(var).size() - 1);
    if (form.degree_ <= highest_degree) return form;
    Update next;
    for (const auto &[var, term] : update) next.emplace(var, form.at_start(term));
    form.start_ = std::move(next);
  }
  return std::nullopt;
}

Linear ClosedForm::later(TermStore &terms, const Linear &term, const Linear &count, Cube &definitions,
                         std::vector<Product> &products) const {
  const auto times_count = [&](const Linear &factor) -> Linear {
    if (factor.is_constant()) return count * factor.constant();
    for (const Product &product : products)
      if (product.left == count && product.right == factor) return product.result;
    return products.emplace_back(Product{terms.fresh(Sort::integer), count, factor}).result;
  };
  // The polynomial times the factorial of its degree has integer coefficients.
  const std::vector<Linear> newton = differences(term);
  std::vector<Linear> coefficients(newton.size());
  Integer scale = 1;
  for (std::size_t k = newton.size(); k-- > 0;) {
    const std::vector<Integer> falling = falling_factorial(k);
    for (std::size_t power = 0; power <= k; ++power) coefficients[power].add(newton[k], falling[power] * scale);
    if (k > 0) scale *= static_cast<std::int64_t>(k);
  }
  Linear horner;
  for (std::size_t power = coefficients.size(); power-- > 0;) horner = times_count(horner) + coefficients[power];
  if (scale.is_one()) return horner;
  const Var value = terms.fresh(Sort::integer);
  definitions.push_back(terms.eq(Linear(value) * scale, horner));
  return value;
}

Integer ClosedForm::later(const Linear &term, const Integer &count, const Valuation &before) const {
  const Evaluator value(std::cref(before));
  Integer sum, binomial = 1;
  std::int64_t k = 0;
  for (const Linear &part : differences(term)) {
    sum += binomial * value(part);
    binomial = exact_div(binomial * (count - k), k + 1);
    ++k;
  }
  return sum;
}

} // namespace trawl
