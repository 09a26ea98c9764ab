#include "src/kernel/proof/terms.hpp"

#include <algorithm>
#include <utility>

namespace trawl::kernel::proof {
namespace {

template <class Number> std::size_t mixed(std::size_t hash, Number number) {
  hash = (hash + static_cast<std::size_t>(number) + 1) * 0x9e3779b97f4a7c15ULL;
  return hash ^ (hash >> 29);
}

std::size_t mixed(std::size_t hash, const mpz_class &number) {
  return mixed(mixed(hash, sgn(number)), mpz_fdiv_ui(number.get_mpz_t(), 4294967291U));
}

std::size_t mixed(std::size_t hash, const Sum &sum) {
  for (const auto &[term, coefficient] : sum.parts) hash = mixed(mixed(hash, term), coefficient);
  return mixed(hash, sum.constant);
}

/// The greatest common divisor of the coefficients.
mpz_class content(const Sum &sum) {
  mpz_class divisor;
  for (const Sum::Part &part : sum.parts) divisor = gcd(divisor, part.coefficient);
  return divisor;
}

/// Divides the coefficients, which are multiples of the divisor, and rounds the constant up.
void divide(Sum &sum, const mpz_class &divisor) {
  if (divisor == 1) return;
  for (Sum::Part &part : sum.parts) part.coefficient /= divisor;
  mpz_cdiv_q(sum.constant.get_mpz_t(), sum.constant.get_mpz_t(), divisor.get_mpz_t());
}

} // namespace

void Sum::add(const Sum &other, const mpz_class &factor) {
  for (const Part &part : other.parts) parts.push_back({part.term, part.coefficient * factor});
  constant += other.constant * factor;
}

std::size_t TermNode::hash() const {
  std::size_t result = mixed(mixed(mixed(mixed(0, function.op), function.sort), function.index), function.place);
  for (const Term argument : arguments) result = mixed(result, argument);
  return mixed(result, sum);
}

std::size_t FormulaNode::hash() const {
  std::size_t result = mixed(mixed(0, kind), name);
  for (const Term side : sides) result = mixed(result, side);
  for (const Formula child : children) result = mixed(result, child);
  return mixed(result, sum);
}

bool Terms::is_integer(const Sum &sum) const {
  return std::ranges::all_of(sum.parts, [&](const Sum::Part &part) { return sort(part.term) == Sort::integer; });
}

Sum Terms::linear(Term term) const { return normalised({{{term, 1}}}); }

Sum Terms::normalised(Sum sum) const {
  // The parts of a sum inside are no sums themselves, so one pass opens all.
  for (std::size_t i = 0, given = sum.parts.size(); i < given; ++i) {
    const TermNode &node = (*this)[sum.parts[i].term];
    require(is_numeric(node.function.sort), "a part of a sum is no number");
    if (node.function.op == Op::sum) sum.add(node.sum, std::exchange(sum.parts[i].coefficient, 0));
  }
  std::ranges::sort(sum.parts, {}, &Sum::Part::term);
  for (std::size_t i = 1; i < sum.parts.size(); ++i)
    if (sum.parts[i].term == sum.parts[i - 1].term) {
      sum.parts[i].coefficient += sum.parts[i - 1].coefficient;
      sum.parts[i - 1].coefficient = 0;
    }
  std::erase_if(sum.parts, [](const Sum::Part &part) { return part.coefficient == 0; });
  return sum;
}

Term Terms::sum(Sum sum) {
  sum = normalised(std::move(sum));
  if (sum.parts.size() == 1 && sum.parts[0].coefficient == 1 && sum.constant == 0) return sum.parts[0].term;
  const Sort own = is_integer(sum) ? Sort::integer : Sort::real;
  return Term{terms_.number({{Op::sum, own}, {}, std::move(sum)})};
}

Sort Terms::result(const Function &function, const std::vector<Term> &arguments) const {
  // The array or datatype that the function reads or makes.
  const bool makes = function.op == Op::variable || function.op == Op::fill || function.op == Op::construct;
  const Sort subject = makes ? function.sort : sort(item(arguments, 0));
  const Sorts::Info &info = sorts[subject];
  const auto &constructors = info.datatype.constructors;
  const auto signature = [&](bool applies, const std::vector<Sort> &wanted, Sort outcome) {
    const auto fits = [&](Term term, Sort want) {
      return sort(term) == want || (sort(term) == Sort::integer && want == Sort::real);
    };
    require(applies && std::ranges::equal(arguments, wanted, fits), "a function does not take these arguments");
    return outcome;
  };
  switch (function.op) {
  case Op::variable: return signature(true, {}, subject);
  case Op::product:
  case Op::quotient: return signature(true, {Sort::integer, Sort::integer}, Sort::integer);
  case Op::fraction: return signature(true, {Sort::integer, Sort::integer}, Sort::real);
  case Op::select: return signature(info.is_array, {subject, info.index}, info.element);
  case Op::store: return signature(info.is_array, {subject, info.index, info.element}, subject);
  case Op::fill: return signature(info.is_array, {info.element}, subject);
  case Op::construct: return signature(true, item(constructors, function.index), subject);
  case Op::field: return signature(true, {subject}, item(item(constructors, function.index), function.place));
  case Op::fold: require(function.index <= std::uint64_t(Fold::greatest), "there is no such fold"); [[fallthrough]];
  case Op::tag:
  case Op::height: return signature(info.is_datatype(), {subject}, Sort::integer);
  case Op::difference: return signature(info.is_array, {subject, subject}, info.index);
  case Op::usual:
    return signature(info.is_array && sorts[info.index].size == Sorts::Size::infinite, {subject}, info.element);
  case Op::sum: break;
  }
  throw Refusal("there is no such function");
}

Term Terms::apply(Function function, std::vector<Term> arguments) {
  function.sort = result(function, arguments);
  return Term{terms_.number({function, std::move(arguments)})};
}

Term Terms::product(Term a, Term b) {
  for (const auto &[factor, other] : {std::pair(a, b), std::pair(b, a)})
    if (const TermNode &node = (*this)[factor]; node.function.op == Op::sum && node.sum.parts.empty())
      return sum({{{other, node.sum.constant}}});
  return apply({Op::product}, {std::min(a, b), std::max(a, b)});
}

Term Terms::default_value(Sort sort) {
  if (is_numeric(sort)) return number(0);
  const Sorts::Info &info = sorts[sort];
  if (info.is_array) return apply({Op::fill, sort}, {default_value(info.element)});
  std::vector<Term> fields;
  for (const Sort field : info.datatype.constructors[info.datatype.first]) fields.push_back(default_value(field));
  return apply({Op::construct, sort, info.datatype.first}, std::move(fields));
}

Formula Terms::make(FormulaNode node) {
  for (const Formula child : node.children)
    require(static_cast<std::size_t>(child) < formula_count(), "there is no such formula");
  return Formula{2 * formulas_.number(std::move(node))};
}

Formula Terms::at_most_zero(Sum sum) {
  sum = normalised(std::move(sum));
  if (sum.parts.empty()) return sum.constant <= 0 ? Formula::truth : Formula::falsity;
  if (!is_integer(sum)) {
    divide(sum, gcd(content(sum), sum.constant));
    return make({Kind::at_most, 0, std::move(sum)});
  }
  // For an integer t and g > 0, gt + c <= 0 says that t + ceil(c / g) <= 0. And s <= 0 is the negation of 1 - s <= 0.
  divide(sum, content(sum));
  if (sum.parts[0].coefficient > 0) return make({Kind::at_most, 0, std::move(sum)});
  divide(sum, -1);
  sum.constant += 1;
  return !make({Kind::at_most, 0, std::move(sum)});
}

Formula Terms::zero(Sum sum) {
  sum = normalised(std::move(sum));
  if (sum.parts.empty()) return sum.constant == 0 ? Formula::truth : Formula::falsity;
  const mpz_class divisor = content(sum), common = gcd(divisor, sum.constant);
  // For an integer t, gt + c = 0 needs that g divides c.
  if (common != divisor && is_integer(sum)) return Formula::falsity;
  divide(sum, common * sgn(sum.parts[0].coefficient));
  return make({Kind::zero, 0, std::move(sum)});
}

Formula Terms::equal(Term a, Term b) {
  if (is_numeric(sort(a))) return zero({{{a, 1}, {b, -1}}});
  require(sort(a) == sort(b), "the sides of an equation differ in sort");
  return a == b ? Formula::truth : make({.kind = Kind::same, .sides = {std::min(a, b), std::max(a, b)}});
}

Formula Terms::has_constructor(Term term, std::uint64_t constructor) {
  const std::size_t count = sorts[sort(term)].datatype.constructors.size();
  require(constructor < count, "there is no such constructor");
  return count == 1 ? Formula::truth : equal(apply({Op::tag}, {term}), number(constructor));
}

Formula Terms::conjunction(std::vector<Formula> children) {
  std::ranges::sort(children);
  return make({.kind = Kind::conjunction, .children = std::move(children)});
}

Formula Terms::ite(Formula condition, Formula then, Formula otherwise) {
  return make({.kind = Kind::ite, .children = {condition, then, otherwise}});
}

} // namespace trawl::kernel::proof
