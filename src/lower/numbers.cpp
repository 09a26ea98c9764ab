#include "src/lower/numbers.hpp"

namespace trawl::lower {

Meaning Numbers::constant(const Rational &value, Sort sort) {
  const TermId numerator = integers_.make(value.numerator());
  return {sort == Sort::real ? integers_.fraction(numerator, value.denominator()) : numerator, sort};
}

std::optional<Meaning> Numbers::apply(syntax::Op op, std::span<const Meaning> arguments) {
  if (op == syntax::Op::to_real) return Meaning(integers_.as_real(arguments[0].term()), Sort::real);
  if (op == syntax::Op::to_int) return Meaning(integers_.floor(arguments[0].term()));
  if (arguments.back().sort() != Sort::real) return over_integers(op, arguments);
  if (op == syntax::Op::times || op == syntax::Op::divide) return real_product(op, arguments);
  return over_reals(op, {arguments.begin(), arguments.end()});
}

/// Brings the arguments to one denominator, and applies the operator to their numerators.
std::optional<Meaning> Numbers::over_reals(syntax::Op op, std::vector<Meaning> arguments) {
  if (op == syntax::Op::is_int) {
    arguments.emplace_back(integers_.as_real(integers_.floor(arguments[0].term())), Sort::real);
    op = syntax::Op::equal;
  }
  Integer common = 1;
  for (const Meaning &argument : arguments)
    if (!argument.is_bool()) common = lcm(common, integers_.as_fraction(argument.term()).second);
  for (Meaning &argument : arguments) {
    if (argument.is_bool()) continue;
    const auto [numerator, denominator] = integers_.as_fraction(argument.term());
    argument = {integers_.scaled(numerator, exact_div(common, denominator)), Sort::real};
  }
  const Meaning result = over_integers(op, arguments);
  return result.is_bool() ? result : Meaning(integers_.fraction(result.term(), common), Sort::real);
}

std::optional<Meaning> Numbers::real_product(syntax::Op op, std::span<const Meaning> arguments) {
  auto [result, denominator] = integers_.as_fraction(arguments[0].term());
  for (const Meaning &argument : arguments.subspan(1)) {
    auto [factor, below] = integers_.as_fraction(argument.term());
    if (op == syntax::Op::divide) {
      const Integer *divisor = integers_.constant(factor);
      if (divisor == nullptr || divisor->is_zero()) return std::nullopt;
      factor = integers_.make(std::exchange(below, abs(*divisor)) * divisor->sign(), true);
    }
    const std::optional<TermId> next = integers_.product(result, factor);
    if (!next) return std::nullopt;
    result = *next;
    denominator *= below;
  }
  return Meaning(integers_.fraction(result, denominator), Sort::real);
}

/// Also takes the numerators of reals.
Meaning Numbers::over_integers(syntax::Op op, std::span<const Meaning> arguments) {
  using enum syntax::Op;
  constexpr auto at_most = TermTable::Comparison::at_most;
  const TermId a = arguments.front().term(), b = arguments.back().term();
  switch (op) {
  case equal: return integers_.compare(TermTable::Comparison::equal, a, b);
  case less_equal: return integers_.compare(at_most, a, b);
  case greater: return !integers_.compare(at_most, a, b);
  case greater_equal: return integers_.compare(at_most, b, a);
  case less: return !integers_.compare(at_most, b, a);
  case ite: return {integers_.ite(arguments[0].formula(), arguments[1].term(), b), arguments[1].sort()};
  case plus:
  case minus:
    if (arguments.size() == 1) return integers_.scaled(a, op == minus ? -1 : 1);
    operands_.clear();
    for (const Meaning &argument : arguments) operands_.push_back(argument.term());
    return integers_.sum(operands_, op == minus);
  case times: return product(arguments);
  case div:
  case mod:
  case rem: return division(op, a, b);
  case abs: {
    const Formula not_negative = terms_.ge(integers_.linear(a), 0);
    return integers_.ite(not_negative, a, integers_.scaled(a, -1));
  }
  default: throw std::logic_error("no operator of numbers");
  }
}

TermId Numbers::product(std::span<const Meaning> arguments) {
  TermId result = arguments[0].term();
  for (const Meaning &factor : arguments.subspan(1)) {
    const std::optional<TermId> next = integers_.product(result, factor.term());
    const Linear left = next ? Linear() : operand(result);
    result = next ? *next : integers_.make(terms_.operations.product(left, operand(factor.term())));
  }
  return result;
}

TermId Numbers::division(syntax::Op op, TermId dividend, TermId divisor) {
  if (const Integer *fixed = integers_.constant(divisor); fixed != nullptr && !fixed->is_zero()) {
    if (op == syntax::Op::div) return integers_.quotient(dividend, *fixed);
    return integers_.scaled(integers_.remainder(dividend, *fixed), op == syntax::Op::rem ? fixed->sign() : 1);
  }
  Operations &operations = terms_.operations;
  const Linear a = operand(dividend), b = operand(divisor);
  const Linear quotient = operations.apply({Op::quotient, Sort::integer}, {a, b});
  const TermId result = integers_.make(op == syntax::Op::div ? quotient : a - operations.product(quotient, b));
  return op == syntax::Op::rem ? integers_.ite(terms_.lt(b, 0), integers_.scaled(result, -1), result) : result;
}

} // namespace trawl::lower
