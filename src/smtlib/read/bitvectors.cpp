#include "src/smtlib/read/bitvectors.hpp"

#include <charconv>

namespace trawl::smtlib {
namespace {

constexpr std::size_t widest = 4096;

enum class Form : std::uint8_t { none, unary, indexed, binary, chained, comparison, overflow };

Form form_of(std::string_view name) {
  constexpr std::pair<Form, std::string_view> names[] = {
      {Form::unary, " bvnot bvneg bvnego bv2nat bv2int ubv_to_int sbv_to_int "},
      {Form::indexed, " extract repeat zero_extend sign_extend rotate_left rotate_right int2bv nat2bv int_to_bv "},
      {Form::chained, " concat bvadd bvsub bvmul bvand bvor bvxor "},
      {Form::binary, " bvnand bvnor bvxnor bvcomp bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr "},
      {Form::comparison, " bvule bvult bvuge bvugt bvsle bvslt bvsge bvsgt "},
      {Form::overflow, " bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo bvsdivo "}};
  const std::string word = " " + std::string(name) + " ";
  for (const auto &[form, list] : names)
    if (name.find(' ') == std::string_view::npos && list.find(word) != std::string_view::npos) return form;
  return Form::none;
}

/// Z3 marks a division whose divisor it knows not to be zero.
std::string_view unmarked(std::string_view name) {
  return name.starts_with("bv") && name.ends_with("_i") ? name.substr(0, name.size() - 2) : name;
}

std::size_t within_limit(const SExpr &node, std::size_t width) {
  if (width > widest) node.fail("a bit-vector is past the limit of " + std::to_string(widest) + " bits");
  return width;
}

} // namespace

std::size_t small_numeral(const SymbolTable &symbols, const SExpr &numeral, std::size_t least) {
  if (numeral.token() != SExpr::Token::numeral) numeral.fail("expected a numeral");
  const std::string_view digits = symbols.text(numeral.symbol());
  std::size_t value = SIZE_MAX; // What is too large for it keeps it.
  std::from_chars(digits.begin(), digits.end(), value);
  if (value < least) numeral.fail("expected a positive numeral");
  return within_limit(numeral, value);
}

bool BitVectors::has(std::string_view name) { return form_of(unmarked(name)) != Form::none; }

Meaning BitVectors::literal(const SExpr &node) {
  if (node.is_list()) {
    const std::string_view digits = space_.symbols.text(node.list(3, "(_ bvNUMERAL WIDTH)")[1].name()).substr(2);
    space_.expansion.charge_number(3 * digits.size());
    return words_.constant(Integer::parse(digits), small_numeral(space_.symbols, node[2], 1));
  }
  const std::string_view text = space_.symbols.text(node.symbol());
  const int base = text[1] == 'x' ? 16 : 2;
  const std::size_t width = within_limit(node, (text.size() - 2) * (base == 16 ? 4 : 1));
  Integer value;
  for (const char &letter : text.substr(2)) {
    int digit = 0;
    if (std::from_chars(&letter, &letter + 1, digit, base).ec != std::errc()) node.fail("expected a bit-vector");
    value = value * base + digit;
  }
  if (width == 0) node.fail("expected a bit-vector");
  return words_.constant(value, width);
}

Meaning BitVectors::concat(Meaning high, Meaning low) {
  if (blaster_.takes({high, low})) return blaster_.binary("concat", high, low);
  const Loose below = words_.as_unsigned(low);
  return words_.word(words_.sum(below, words_.loose(high), power_of_two(words_.width(low))),
                     words_.width(high) + words_.width(low));
}

Meaning BitVectors::extract(Meaning word, std::size_t high, std::size_t low) {
  if (const Bits *bits = space_.bits_of(word)) {
    const auto part = std::span(*bits).subspan(low, high - low + 1);
    return space_.blasted({part.begin(), part.end()});
  }
  return words_.word(low == 0 ? words_.loose(word) : words_.shifted_right(words_.as_signed(word), low), high - low + 1);
}

Meaning BitVectors::indexed(const SExpr &call, std::string_view name, Meaning a) {
  const SExpr &head = call[0].list(name == "extract" ? 4 : 3, "(_ NAME INDEX ...)");
  const bool converts = name.ends_with("bv");
  const bool rotates = name.starts_with("rotate") && head[2].token() == SExpr::Token::numeral;
  const std::size_t index =
      rotates ? mod(Integer::parse(space_.symbols.text(head[2].symbol())), static_cast<std::int64_t>(words_.width(a)))
                    .small()
              : small_numeral(space_.symbols, head[2], converts || name == "repeat" ? 1 : 0);
  if (converts) return words_.word(words_.remainder(a.term(), power_of_two(index)), index);
  const std::size_t width = words_.width(a);
  if (name == "extract") {
    const std::size_t low = small_numeral(space_.symbols, head[3]);
    if (low > index || index >= width) head.fail("these bits are not in the bit-vector");
    return extract(a, index, low);
  }
  if (const Bits *bits = name.ends_with("extend") ? space_.bits_of(a) : nullptr)
    return space_.blasted(Gates::extended(*bits, within_limit(call, width + index),
                                          name[0] == 's' ? bits->back() : Formula::constant(false)));
  if (name.ends_with("extend"))
    return words_.word(name[0] == 's' ? words_.as_signed(a) : words_.as_unsigned(a), within_limit(call, width + index));
  Meaning result = a;
  if (name == "repeat") {
    within_limit(call, width * index);
    for (std::size_t i = 1; i < index; ++i) result = concat(result, a);
    return result;
  }
  const std::size_t cut = name == "rotate_right" ? index % width : (width - index % width) % width;
  if (cut == 0) return a;
  const Meaning top = extract(a, width - 1, cut);
  return concat(extract(a, cut - 1, 0), top);
}

Meaning BitVectors::unary(std::string_view name, Meaning a) {
  const std::size_t width = words_.width(a);
  if (blaster_.takes({a}) && !name.ends_with("nat") && !name.ends_with("int")) {
    const Meaning base = words_.constant(name == "bvnot" ? -1 : 0, width);
    return name == "bvnego" ? Meaning(blaster_.overflows("bvssubo", base, a))
                            : blaster_.binary(name == "bvnot" ? "bvxor" : "bvsub", base, a);
  }
  if (name == "bvnego") return words_.equal(words_.as_signed(a), words_.exactly(-power_of_two(width - 1)));
  if (name == "bvnot" || name == "bvneg")
    return words_.word(words_.sum(words_.exactly(name == "bvnot" ? -1 : 0), words_.loose(a), -1), width);
  return name == "sbv_to_int" ? a.term() : words_.as_unsigned(a).term;
}

Meaning BitVectors::compared(std::string_view name, Meaning a, Meaning b) {
  if (name.ends_with("ge") || name.ends_with("lt")) std::swap(a, b);
  if (blaster_.takes({a, b})) return blaster_.at_most(a, b, name[2] == 's') ^ name.ends_with('t');
  const auto value = [&](Meaning word) { return name[2] == 's' ? words_.as_signed(word) : words_.as_unsigned(word); };
  const Loose left = value(a);
  return words_.at_most(left, value(b)) ^ name.ends_with('t');
}

Meaning BitVectors::overflows(std::string_view name, Meaning a, Meaning b) {
  if (blaster_.takes({a, b})) return blaster_.overflows(name, a, b);
  const std::size_t width = words_.width(a);
  const bool is_signed = name[2] == 's';
  const auto value = [&](Meaning word) { return is_signed ? words_.as_signed(word) : words_.as_unsigned(word); };
  const Loose left = value(a), right = value(b), least = words_.exactly(is_signed ? -power_of_two(width - 1) : 0);
  if (name == "bvsdivo")
    return space_.terms.conjunction({words_.equal(left, least), words_.equal(right, words_.exactly(-1))});
  Loose exact = words_.sum(left, right, name.ends_with("subo") ? -1 : 1);
  if (name.ends_with("mulo")) {
    exact = words_.product(left, words_.as_unsigned(b), width);
    exact = words_.sum(exact, words_.choice(words_.at_most(words_.exactly(0), right), words_.exactly(0), left),
                       -power_of_two(width));
  }
  return !space_.terms.conjunction(
      {words_.at_most(least, exact), words_.at_most(exact, words_.exactly(least.low + power_of_two(width) - 1))});
}

Meaning BitVectors::signed_division(std::string_view name, Meaning a, Meaning b) {
  const Loose zero = words_.exactly(0), left = words_.as_signed(a), right = words_.as_signed(b);
  const std::size_t width = words_.width(a);
  if (name == "bvsmod" && right.low == right.high && right.low.sign() > 0)
    return words_.word(words_.remainder(left.term, right.low), width);
  const Formula left_plus = words_.at_most(zero, left), right_plus = words_.at_most(zero, right);
  const auto keep_if = [&](Formula plus, const Loose &value) {
    return words_.choice(plus, value, words_.sum(zero, value, -1));
  };
  const auto magnitude = [&](Formula plus, const Loose &value) {
    const Loose result = keep_if(plus, value);
    return Loose{result.term, std::max(result.low, Integer()), result.high};
  };
  const Loose dividend = magnitude(left_plus, left);
  const auto [quotient, rest] = words_.divided(dividend, magnitude(right_plus, right), width);
  const Formula alike = space_.terms.iff(left_plus, right_plus);
  if (name == "bvsdiv") return words_.word(keep_if(alike, quotient), width);
  const Loose remainder = keep_if(left_plus, rest);
  if (name == "bvsrem") return words_.word(remainder, width);
  const Formula stays = space_.terms.disjunction({alike, words_.equal(rest, zero)});
  return words_.word(words_.choice(stays, remainder, words_.sum(remainder, right)), width);
}

Meaning BitVectors::shift(std::string_view name, Meaning a, Meaning b) {
  const std::size_t width = words_.width(a);
  const auto by = [&](const Loose &value, std::size_t places) {
    if (name != "bvshl") return words_.shifted_right(value, places);
    return places >= width ? words_.exactly(0) : words_.sum(words_.exactly(0), value, power_of_two(places));
  };
  const Loose distance = words_.as_unsigned(b);
  const Loose value = name == "bvshl"    ? words_.loose(a)
                      : name == "bvashr" ? words_.as_signed(a)
                                         : words_.as_unsigned(a);
  Meaning result = words_.word(by(value, width), width);
  for (std::int64_t places = 0; places < static_cast<std::int64_t>(width) && places <= distance.high; ++places)
    if (places >= distance.low) {
      const Formula now = words_.equal(distance, words_.exactly(places));
      const Meaning then = words_.word(by(value, places), width);
      result = {space_.integers.ite(now, then.term(), result.term()), result.sort()};
    }
  return result;
}

Meaning BitVectors::binary(std::string_view name, Meaning a, Meaning b) {
  if (blaster_.takes(name, a, b)) return blaster_.binary(name, a, b);
  const std::size_t width = words_.width(a);
  if (name == "concat") return concat(a, b);
  if (name == "bvcomp")
    return words_.word(
        words_.choice(words_.equal({a.term(), 0, 0}, {b.term(), 0, 0}), words_.exactly(-1), words_.exactly(0)), 1);
  if (name == "bvadd" || name == "bvsub")
    return words_.word(words_.sum(words_.loose(a), words_.loose(b), name == "bvadd" ? 1 : -1), width);
  if (name == "bvmul") {
    if (space_.integers.constant(a.term()) != nullptr) std::swap(a, b);
    const bool scales = space_.integers.constant(b.term()) != nullptr;
    const Loose factor = scales ? words_.loose(b) : words_.as_unsigned(b);
    return words_.word(words_.product(words_.loose(a), factor, width), width);
  }
  if (name == "bvudiv" || name == "bvurem") {
    const Loose dividend = words_.as_unsigned(a);
    const auto [quotient, rest] = words_.divided(dividend, words_.as_unsigned(b), width);
    return words_.word(name == "bvudiv" ? quotient : rest, width);
  }
  if (name.find("sh") != std::string_view::npos) return shift(name, a, b);
  if (name.starts_with("bvs")) return signed_division(name, a, b);
  // The others follow from `and`: a + b is (a or b) + (a and b), and (a xor b) + 2 (a and b).
  Loose result = words_.bitwise_and(a, b);
  if (name.ends_with("or"))
    result = words_.sum(words_.sum(words_.loose(a), words_.loose(b)), result, name[2] == 'x' ? -2 : -1);
  const Meaning plain = words_.word(result, width);
  return name[2] == 'n' || name == "bvxnor" ? unary("bvnot", plain) : plain;
}

Meaning BitVectors::apply(const SExpr &call, std::span<const Meaning> arguments) {
  const Symbol symbol = (call[0].is_list() ? call[0][1] : call[0]).name();
  const std::string_view name = unmarked(space_.symbols.text(symbol));
  const Form form = form_of(name);
  const std::size_t arity = form <= Form::indexed ? 1 : 2;
  if (form == Form::chained ? arguments.empty() : arguments.size() != arity)
    call.fail(space_.symbols.cite(symbol) + " takes " + (arity == 1 ? "1 argument" : "2 arguments"));
  if (const auto outside = space_.gravest(arguments)) return *outside;
  std::size_t total = 0;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Sort sort = arguments[i].sort();
    const bool fits = name.ends_with("bv")
                          ? sort == Sort::integer
                          : space_.width(sort) > 0 && (name == "concat" || sort == arguments[0].sort());
    if (!fits) call[i + 1].fail(space_.symbols.cite(symbol) + " cannot take " + space_.name(sort) + " here");
    if (name == "concat") within_limit(call, total += space_.width(sort));
  }
  if (form == Form::unary) return unary(name, arguments[0]);
  if (form == Form::indexed) return indexed(call, name, arguments[0]);
  if (form == Form::comparison) return compared(name, arguments[0], arguments[1]);
  if (form == Form::overflow) return overflows(name, arguments[0], arguments[1]);
  Meaning result = arguments[0];
  for (const Meaning &next : arguments.subspan(1)) result = binary(name, result, next);
  return result;
}

} // namespace trawl::smtlib
