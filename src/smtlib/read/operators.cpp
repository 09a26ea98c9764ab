#include "src/smtlib/read/operators.hpp"

namespace trawl::smtlib {
namespace {

constexpr std::size_t any_number = ~std::size_t{0};

/// What an operator takes. Without a sort, the arguments must agree among themselves.
struct Rank {
  std::size_t least, most;
  std::optional<Sort> sort;
};

Rank rank(Symbol symbol) {
  switch (symbol) {
  case Symbol::negation: return {1, 1, Sort::boolean};
  case Symbol::conjunction:
  case Symbol::disjunction: return {0, any_number, Sort::boolean};
  case Symbol::implication:
  case Symbol::implies:
  case Symbol::iff: return {2, any_number, Sort::boolean};
  case Symbol::exclusive_or: return {1, any_number, Sort::boolean};
  case Symbol::equal: return {2, any_number, {}};
  case Symbol::distinct: return {1, any_number, {}};
  case Symbol::ite: return {3, 3, {}};
  case Symbol::plus:
  case Symbol::minus:
  case Symbol::times: return {1, any_number, Sort::integer};
  case Symbol::mod:
  case Symbol::rem: return {2, 2, Sort::integer};
  case Symbol::to_real:
  case Symbol::to_int:
  case Symbol::is_int:
  case Symbol::abs: return {1, 1, Sort::integer};
  default: return {2, any_number, Sort::integer};
  }
}

} // namespace

void Operators::check(const SExpr &call, std::span<Meaning> arguments) const {
  const Symbol symbol = call[0].symbol();
  auto [least, most, sort] = rank(symbol);
  if (arguments.size() < least || arguments.size() > most)
    call.fail(space_.symbols.cite(symbol) + " takes " + (least == most ? "" : "at least ") + std::to_string(least) +
              (least == 1 ? " argument, not " : " arguments, not ") + std::to_string(arguments.size()));
  const auto is_condition = [&](std::size_t i) { return symbol == Symbol::ite && i == 0; };
  for (std::size_t i = 0; i < arguments.size() && !sort; ++i)
    if (!arguments[i].is_outside() && !is_condition(i)) sort = arguments[i].sort();

  const auto is_plain = [&, &common = sort](Meaning each) { return !each.is_outside() && each.sort() == common; };
  if (symbol < Symbol::divide && symbol != Symbol::ite && std::ranges::all_of(arguments, is_plain)) return;
  // As in Z3, integers turn into reals where they meet some.
  const bool has_real =
      std::ranges::any_of(arguments, [](Meaning each) { return each.is_term() && each.sort() == Sort::real; });
  const bool is_integral = symbol >= Symbol::div && symbol <= Symbol::rem;
  if (sort == Sort::integer && ((has_real && !is_integral) || (symbol >= Symbol::divide && symbol <= Symbol::is_int)))
    sort = Sort::real;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::optional<Sort> wanted = is_condition(i) ? Sort::boolean : sort;
    if (wanted == Sort::boolean || (wanted == Sort::real && !arguments[i].is_outside()))
      arguments[i] = space_.fitted(arguments[i], *wanted);
    if (!arguments[i].fits({wanted}))
      call[i + 1].fail(space_.symbols.cite(symbol) + " needs " + space_.name(*wanted) + " here, not " +
                       space_.name(arguments[i].sort()));
  }
}

Meaning Operators::apply(const SExpr &call, std::span<Meaning> arguments) {
  check(call, arguments);
  // What is out of place must not hide behind what can be abstracted.
  if (const auto outside = space_.gravest(arguments)) return *outside;
  if (!arguments.empty() && arguments.back().sort() == Sort::real) return over_reals(call, arguments);
  return over_integers(call, arguments);
}

Meaning Operators::over_reals(const SExpr &call, std::span<Meaning> arguments) {
  const Symbol symbol = call[0].symbol();
  if (symbol == Symbol::times || symbol == Symbol::divide) return real_product(call, arguments);
  if (symbol == Symbol::to_real) return arguments[0];
  if (symbol == Symbol::to_int) return integers_.floor(arguments[0].term());
  Integer common = 1;
  for (const Meaning &argument : arguments)
    if (argument.is_term()) common = lcm(common, integers_.as_fraction(argument.term()).second);
  const TermId whole =
      symbol == Symbol::is_int ? integers_.scaled(integers_.floor(arguments[0].term()), common) : TermId();
  for (Meaning &argument : arguments) {
    if (!argument.is_term()) continue;
    const auto [numerator, denominator] = integers_.as_fraction(argument.term());
    argument = {integers_.scaled(numerator, exact_div(common, denominator)), Sort::real};
  }
  if (symbol == Symbol::is_int) return relate(Symbol::equal, arguments[0], whole);
  const Meaning result = over_integers(call, arguments);
  return result.is_bool() ? result : Meaning(integers_.fraction(result.term(), common), Sort::real);
}

Meaning Operators::real_product(const SExpr &call, std::span<const Meaning> arguments) {
  auto [result, denominator] = integers_.as_fraction(arguments[0].term());
  for (const Meaning &argument : arguments.subspan(1)) {
    auto [factor, below] = integers_.as_fraction(argument.term());
    if (call[0].symbol() == Symbol::divide) {
      const Integer *divisor = integers_.constant(factor);
      if (divisor == nullptr || divisor->is_zero())
        return space_.outside(divisor == nullptr ? "division by a real variable" : "division of a real by zero",
                              call.position());
      factor = integers_.make(std::exchange(below, abs(*divisor)) * divisor->sign(), true);
    }
    const std::optional<TermId> next = integers_.product(result, factor);
    if (!next) return space_.outside("a product of real variables", call.position());
    result = *next;
    denominator *= below;
  }
  return {integers_.fraction(result, denominator), Sort::real};
}

Meaning Operators::decimal(Symbol text) {
  std::string digits(space_.symbols.text(text));
  space_.expansion.charge_number(3 * digits.size());
  const std::size_t point = digits.find('.');
  digits.erase(point, 1);
  const Integer denominator = Integer::parse("1" + std::string(digits.size() - point, '0'));
  return {integers_.fraction(integers_.make(Integer::parse(digits)), denominator), Sort::real};
}

/// Also takes Booleans, and the numerators of reals.
Meaning Operators::over_integers(const SExpr &call, std::span<const Meaning> arguments) {
  switch (const Symbol symbol = call[0].symbol()) {
  case Symbol::negation: return !arguments[0].formula();
  case Symbol::conjunction:
  case Symbol::disjunction:
  case Symbol::implication:
  case Symbol::implies:
  case Symbol::exclusive_or: return connective(symbol, arguments);
  case Symbol::distinct: return distinct(arguments);
  case Symbol::ite:
    if (blaster_.takes({arguments[1], arguments[2]}))
      return blaster_.choice(arguments[0].formula(), arguments[1], arguments[2]);
    if (arguments[1].is_term())
      return {integers_.ite(arguments[0].formula(), arguments[1].term(), arguments[2].term()), arguments[1].sort()};
    return terms_.ite(arguments[0].formula(), arguments[1].formula(), arguments[2].formula());
  case Symbol::plus:
  case Symbol::minus:
    if (arguments.size() == 1) return integers_.scaled(arguments[0].term(), symbol == Symbol::minus ? -1 : 1);
    operands_.clear();
    for (const Meaning &argument : arguments) operands_.push_back(argument.term());
    return integers_.sum(operands_, symbol == Symbol::minus);
  case Symbol::times: return product(arguments);
  case Symbol::div:
  case Symbol::mod:
  case Symbol::rem: return division(call, arguments);
  case Symbol::abs: {
    const TermId term = arguments[0].term();
    const Formula not_negative = terms_.ge(integers_.linear(term), 0);
    return integers_.ite(not_negative, term, integers_.scaled(term, -1));
  }
  default: return chain(symbol, arguments);
  }
}

Meaning Operators::divisible(const SExpr &call, std::span<const Meaning> arguments) {
  const SExpr &modulus = call[0].list(3, "(_ divisible NUMERAL)")[2];
  const Integer *value =
      modulus.token() == SExpr::Token::numeral ? integers_.constant(number(modulus.symbol())) : nullptr;
  if (value == nullptr || value->is_zero()) modulus.fail("expected a positive numeral");
  if (arguments.size() != 1 || !arguments[0].fits({Sort::integer})) call.fail("'divisible' takes one Int");
  if (arguments[0].is_outside()) return arguments[0];
  return terms_.divides(*value, integers_.linear(arguments[0].term()));
}

TermId Operators::number(Symbol digits) {
  std::optional<TermId> &known = numbers_[digits];
  if (!known) {
    const std::string_view text = space_.symbols.text(digits);
    space_.expansion.charge_number(3 * (text.size() - 1)); // Too few bits, but it spares parsing a giant.
    known = integers_.make(Integer::parse(text));
  }
  return *known;
}

Formula Operators::connective(Symbol symbol, std::span<const Meaning> arguments) {
  if (symbol == Symbol::exclusive_or) {
    Formula parity = Formula::constant(false);
    for (const Meaning &argument : arguments) parity = terms_.iff(parity, !argument.formula());
    return parity;
  }
  // Each of the others is a conjunction, up to signs.
  const bool is_or = symbol == Symbol::disjunction, is_and = symbol == Symbol::conjunction;
  std::vector<Formula> parts;
  parts.reserve(arguments.size());
  for (const Meaning &argument : arguments) parts.push_back(argument.formula() ^ is_or);
  if (!is_or && !is_and) parts.back() = !parts.back();
  return terms_.conjunction(std::move(parts)) ^ !is_and;
}

Formula Operators::relate(Symbol symbol, Meaning a, Meaning b) {
  using enum TermTable::Comparison;
  if (a.is_bool()) return terms_.iff(a.formula(), b.formula());
  switch (symbol) {
  case Symbol::less_equal: return integers_.compare(at_most, a.term(), b.term());
  case Symbol::greater: return !integers_.compare(at_most, a.term(), b.term());
  case Symbol::greater_equal: return integers_.compare(at_most, b.term(), a.term());
  case Symbol::less: return !integers_.compare(at_most, b.term(), a.term());
  default: return blaster_.takes({a, b}) ? blaster_.equal(a, b) : integers_.compare(equal, a.term(), b.term());
  }
}

Formula Operators::chain(Symbol symbol, std::span<const Meaning> arguments) {
  if (arguments.size() == 2) return relate(symbol, arguments[0], arguments[1]);
  std::vector<Formula> parts;
  for (std::size_t i = 1; i < arguments.size(); ++i) parts.push_back(relate(symbol, arguments[i - 1], arguments[i]));
  return terms_.conjunction(std::move(parts));
}

Formula Operators::distinct(std::span<const Meaning> arguments) {
  if (arguments.size() > 2 && arguments[0].is_bool()) return Formula::constant(false);
  if (arguments.size() > 2) space_.expansion.charge(arguments.size() * arguments.size());
  std::vector<Formula> parts;
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    space_.budget.spend(20 * i);
    for (std::size_t j = 0; j < i; ++j) parts.push_back(!relate(Symbol::equal, arguments[j], arguments[i]));
  }
  return terms_.conjunction(std::move(parts));
}

Meaning Operators::product(std::span<const Meaning> arguments) {
  TermId result = arguments[0].term();
  for (const Meaning &factor : arguments.subspan(1)) {
    const std::optional<TermId> next = integers_.product(result, factor.term());
    const auto operand = [&](TermId term) { return integers_.linear(integers_.shortened(term)); };
    const Linear left = next ? Linear() : operand(result);
    result = next ? *next : integers_.make(terms_.operations.product(left, operand(factor.term())));
  }
  return result;
}

// Division by zero is unspecified, but a function of the dividend.
TermId Operators::by_variable(Symbol symbol, TermId dividend, TermId divisor) {
  Operations &operations = terms_.operations;
  const Linear a = integers_.linear(integers_.shortened(dividend)), b = integers_.linear(integers_.shortened(divisor));
  const Linear quotient = operations.apply({Op::quotient, Sort::integer}, {a, b});
  TermId result = integers_.make(symbol == Symbol::div ? quotient : a - operations.product(quotient, b));
  if (symbol == Symbol::rem) result = integers_.ite(terms_.lt(b, 0), integers_.scaled(result, -1), result);
  if (space_.total_selectors) return result;
  const Var at_zero = space_.unspecified({Op::quotient, Sort::integer, static_cast<std::uint32_t>(symbol)}).value();
  return integers_.ite(terms_.zero(b), integers_.make(operations.select(at_zero, a)), result);
}

Meaning Operators::division(const SExpr &call, std::span<const Meaning> arguments) {
  const Symbol symbol = call[0].symbol();
  TermId result = arguments[0].term();
  for (const Meaning &argument : arguments.subspan(1)) {
    const Integer *divisor = integers_.constant(argument.term());
    if (divisor == nullptr || divisor->is_zero()) {
      result = by_variable(symbol, result, argument.term());
      continue;
    }
    result = symbol == Symbol::div ? integers_.quotient(result, *divisor) : integers_.remainder(result, *divisor);
    // Z3's `rem` takes the sign of the divisor.
    if (symbol == Symbol::rem) result = integers_.scaled(result, divisor->sign());
  }
  return result;
}

} // namespace trawl::smtlib
