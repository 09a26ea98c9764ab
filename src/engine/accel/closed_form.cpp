#include "src/engine/accel/closed_form.hpp"

#include "solver/num/matrix.hpp"

#include <algorithm>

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

bool ClosedForm::keeps_sign(const Linear &term) const {
  const Linear now = at_start(term), next = at_start(after(update_, term));
  if (next == now || !is_exponential() || now.is_constant()) return next == now;
  const auto &[var, before] = now.monomials().front();
  const Integer then = next.coefficient(var);
  return then.sign() == before.sign() && next * before == now * then;
}

std::optional<ClosedForm> ClosedForm::exponential(const Context &context, const Update &update, const Cube &guard) {
  constexpr std::size_t most_bits = 8192, most_squares = 14;
  const auto composed = [&](const Update &first, const Update &second) {
    Update result;
    for (const auto &[var, term] : update) {
      context.budget.spend(200 + 50 * term.monomials().size() * update.size());
      result.emplace(var, after(first, after(second, var)));
    }
    return result;
  };
  ClosedForm form;
  form.update_ = update;
  form.squares_ = {update};
  const auto settles = [&](Formula literal) {
    Linear term = literal.linear();
    std::size_t order = 0;
    for (; order <= highest_degree && !form.keeps_sign(term); ++order) term = form.difference(term);
    form.degree_ = std::max(form.degree_, order + 1);
    return order <= highest_degree;
  };
  for (; !std::ranges::all_of(guard, settles); form.start_ = composed(form.start_, update)) {
    if (++form.prefix_ > longest_prefix) return std::nullopt;
    form.degree_ = 0;
  }
  const auto is_small = [](const auto &entry) {
    return std::ranges::all_of(entry.second.monomials(),
                               [](const Monomial &part) { return part.coefficient.bits() <= most_bits / 2; });
  };
  while (form.squares_.size() < most_squares && std::ranges::all_of(form.squares_.back(), is_small))
    form.squares_.push_back(composed(form.squares_.back(), form.squares_.back()));
  return form;
}

Update ClosedForm::later(TermStore &terms, const Linear &count, Cube &definitions,
                         std::vector<Product> &products) const {
  Update state;
  for (const auto &[var, term] : update_)
    state.emplace(var, is_exponential() ? at_start(var) : polynomial(terms, var, count, definitions, products));
  if (!is_exponential()) return state;
  Linear total;
  for (std::size_t i = 0; i < squares_.size(); ++i) {
    const Var bit = terms.fresh(Sort::integer);
    total.add(bit, std::int64_t{1} << i);
    Cube taken{terms.eq(bit, 1)}, skipped{terms.zero(bit)};
    Update next;
    for (const auto &[var, term] : squares_[i]) {
      const Linear &value = next[var] = term == var ? state.at(var) : terms.fresh(Sort::integer);
      taken.push_back(terms.eq(value, after(state, term)));
      skipped.push_back(terms.eq(value, state.at(var)));
    }
    definitions.insert(definitions.end(), {terms.ge(bit, 0), terms.le(bit, 1),
                                           terms.disjunction({terms.conjunction(skipped), terms.conjunction(taken)})});
    state = std::move(next);
  }
  definitions.push_back(terms.eq(total, count));
  return state;
}

Linear ClosedForm::polynomial(TermStore &terms, const Linear &term, const Linear &count, Cube &definitions,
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
