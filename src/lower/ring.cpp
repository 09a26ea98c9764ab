#include "src/lower/ring.hpp"

#include <algorithm>

namespace trawl::lower {
namespace {

constexpr std::size_t longest_form = 64, highest_degree = 16;

} // namespace

Ring::Form Ring::sum(Form a, const Form &b, const Integer &factor) {
  for (const auto &[factors, coefficient] : b) a[factors] += coefficient * factor;
  return a;
}

std::optional<Ring::Form> Ring::product(const Form &a, const Form &b) {
  if (a.size() * b.size() > 4 * longest_form) return std::nullopt;
  Form result;
  for (const auto &[left, first] : a)
    for (const auto &[right, second] : b) {
      if (left.size() + right.size() > highest_degree) return std::nullopt;
      std::vector<TermId> factors(left.size() + right.size());
      std::ranges::merge(left, right, factors.begin());
      result[std::move(factors)] += first * second;
    }
  return result;
}

Ring::Form Ring::reduced(const Form &form, std::size_t width) {
  const Integer modulus = power_of_two(width);
  Form result;
  for (const auto &[factors, coefficient] : form)
    if (Integer rest = mod(coefficient, modulus); !rest.is_zero()) result.emplace(factors, std::move(rest));
  return result;
}

Ring::Form Ring::form(Meaning word) {
  if (const Integer *value = space_.integers.constant(word.term())) return number(*value);
  if (const Form *known = find_value(forms_, {word.term(), word.sort()})) return *known;
  Form own{{{word.term()}, 1}};
  note(word, own);
  return own;
}

void Ring::note(Meaning word, const Form &form) {
  const std::size_t width = space_.width(word.sort());
  space_.expansion.charge(4 * form.size());
  Form normal = reduced(form, width);
  if (normal.size() <= longest_form) forms_.try_emplace({word.term(), word.sort()}, normal);
  words_.try_emplace({width, std::move(normal)}, word);
}

std::optional<Meaning> Ring::find(const Form &form, std::size_t width) const {
  const auto found = words_.find({width, reduced(form, width)});
  return found == words_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Integer> Ring::constant(const Form &form, std::size_t width) {
  const Form normal = reduced(form, width);
  if (normal.empty()) return Integer(0);
  return normal.rbegin()->first.empty() ? std::optional(normal.begin()->second) : std::nullopt;
}

} // namespace trawl::lower
