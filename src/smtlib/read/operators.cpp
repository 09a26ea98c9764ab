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

  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::optional<Sort> wanted = is_condition(i) ? Sort::boolean : sort;
    if (wanted == Sort::boolean) arguments[i] = space_.abstracted(arguments[i], *wanted);
    if (!arguments[i].fits({wanted}))
      call[i + 1].fail(space_.symbols.cite(symbol) + " needs " + space_.name(*wanted) + " here, not " +
                       space_.name(arguments[i].sort()));
  }
}

Meaning Operators::apply(const SExpr &call, std::span<Meaning> arguments) {
  check(call, arguments);
  // What is out of place must not hide behind what can be abstracted.
  if (const auto outside = space_.gravest(arguments)) return *outside;
  switch (const Symbol symbol = call[0].symbol()) {
  case Symbol::negation: return !arguments[0].formula();
  case Symbol::conjunction:
  case Symbol::disjunction:
  case Symbol::implication:
  case Symbol::implies:
  case Symbol::exclusive_or: return connective(symbol, arguments);
  case Symbol::distinct: return distinct(arguments);
  case Symbol::ite:
    if (arguments[1].is_term())
      return {integers_.ite(arguments[0].formula(), arguments[1].term(), arguments[2].term()), arguments[1].sort()};
    return terms_.ite(arguments[0].formula(), arguments[1].formula(), arguments[2].formula());
  case Symbol::plus:
  case Symbol::minus:
    if (arguments.size() == 1) return integers_.scaled(arguments[0].term(), symbol == Symbol::minus ? -1 : 1);
    operands_.clear();
    for (const Meaning &argument : arguments) operands_.push_back(argument.term());
    return integers_.sum(operands_, symbol == Symbol::minus);
  case Symbol::times: return product(call, arguments);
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
  using enum IntTerms::Comparison;
  if (a.is_bool()) return terms_.iff(a.formula(), b.formula());
  switch (symbol) {
  case Symbol::less_equal: return integers_.compare(at_most, a.term(), b.term());
  case Symbol::greater: return !integers_.compare(at_most, a.term(), b.term());
  case Symbol::greater_equal: return integers_.compare(at_most, b.term(), a.term());
  case Symbol::less: return !integers_.compare(at_most, b.term(), a.term());
  default: return integers_.compare(equal, a.term(), b.term());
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

Meaning Operators::product(const SExpr &call, std::span<const Meaning> arguments) {
  TermId result = arguments[0].term();
  for (const Meaning &factor : arguments.subspan(1)) {
    const std::optional<TermId> next = integers_.product(result, factor.term());
    if (!next) return space_.outside("a product of variables", call.position());
    result = *next;
  }
  return result;
}

Meaning Operators::division(const SExpr &call, std::span<const Meaning> arguments) {
  const Symbol symbol = call[0].symbol();
  TermId result = arguments[0].term();
  for (const Meaning &argument : arguments.subspan(1)) {
    const Integer *divisor = integers_.constant(argument.term());
    if (divisor == nullptr) return space_.outside("division by a variable", call.position());
    if (divisor->is_zero()) return space_.outside("division by zero", call.position());
    result = symbol == Symbol::div ? integers_.quotient(result, *divisor) : integers_.remainder(result, *divisor);
    // Z3's `rem` takes the sign of the divisor.
    if (symbol == Symbol::rem) result = integers_.scaled(result, divisor->sign());
  }
  return result;
}

} // namespace trawl::smtlib
