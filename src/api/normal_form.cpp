// Which operators keep normal forms. Each case must be one that the public operator does not hand back to `applied`.
#include "src/api/language.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace trawl::api {
namespace {

Term junction(const Access::Owner &owner, syntax::Op op, const std::vector<Term> &arguments) {
  std::vector<Formula> parts;
  for (const Term &argument : arguments)
    parts.push_back(Access::formula(owner, argument) ^ (op == syntax::Op::disjunction));
  if (op == syntax::Op::implication) parts.back() = !parts.back();
  return Access::term(owner, owner->terms.conjunction(std::move(parts)) ^ (op != syntax::Op::conjunction));
}

template <class Combine> Term from_the_left(const std::vector<Term> &arguments, Combine combine) {
  return std::accumulate(arguments.begin() + 1, arguments.end(), arguments[0], combine);
}

std::optional<Term> normal_product(const Access::Owner &owner, const std::vector<Term> &factors) {
  if (std::ranges::count_if(factors, is_number) + 1 >= std::ssize(factors))
    return from_the_left(factors, std::multiplies<>());
  // A part of an extension must be able to hand a product to its engine.
  const auto is_integer = [](const Term &each) { return each.sort() == Sort::integer; };
  if (owner->own || !std::ranges::all_of(factors, is_integer)) return std::nullopt;
  return from_the_left(factors, [&](const Term &a, const Term &b) {
    return Access::term(owner, owner->terms.operations.product(Access::linear(owner, a), Access::linear(owner, b)));
  });
}

} // namespace

std::optional<Term> normal_form(Language &language, syntax::Term node, const std::vector<Term> &arguments) {
  const syntax::Op op = language.terms.op(node);
  if (op == syntax::Op::conjunction || op == syntax::Op::disjunction || op == syntax::Op::implication)
    return junction(language.owner, op, arguments);
  if (arguments.empty()) return std::nullopt;
  const Term &a = arguments.front(), &b = arguments.back();
  const auto is_open = [](const Term &each) { return each.sort() == Sort::boolean && !is_truth(each); };
  const bool has_formula = std::ranges::any_of(arguments, is_open);
  switch (op) {
  case syntax::Op::negation: return !a;
  case syntax::Op::exclusive_or: return a != b;
  case syntax::Op::equal: return a == b;
  case syntax::Op::less_equal: return a <= b;
  case syntax::Op::less: return a < b;
  case syntax::Op::greater_equal: return a >= b;
  case syntax::Op::greater: return a > b;
  case syntax::Op::plus: return from_the_left(arguments, std::plus<>());
  case syntax::Op::minus: return arguments.size() == 1 ? -a : from_the_left(arguments, std::minus<>());
  case syntax::Op::times: return normal_product(language.owner, arguments);
  case syntax::Op::to_real: return a / 1;
  case syntax::Op::divide: return is_number(b) && (b != 0).to_bool() ? std::optional(a / b) : std::nullopt;
  case syntax::Op::ite: return b.sort() == Sort::boolean ? std::optional(ite(a, arguments[1], b)) : std::nullopt;
  case syntax::Op::select: return has_formula ? std::nullopt : std::optional(select(a, b));
  case syntax::Op::store: return has_formula ? std::nullopt : std::optional(store(a, arguments[1], b));
  case syntax::Op::fill: {
    const Type type = language.type(language.terms.sort(node));
    return has_formula || !Access::is_normal(type) ? std::nullopt : std::optional(filled(type, a));
  }
  case syntax::Op::test:
    return has_constructor(
        a, language.terms.sorts[language.typed(a.type())].constructors[language.terms.indices(node)[0]].name);
  default: return std::nullopt;
  }
}

} // namespace trawl::api
