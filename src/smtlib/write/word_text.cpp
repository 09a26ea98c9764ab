#include "src/smtlib/write/word_text.hpp"

namespace trawl {

std::string signed_value(const std::string &word, std::size_t width) {
  const std::string half = power_of_two(width - 1).to_string();
  return "(- (bv2nat (bvadd " + word + " (_ bv" + half + " " + std::to_string(width) + "))) " + half + ")";
}

std::optional<std::string> as_bitvectors(Formula literal, const VarNames &names, const Widths &widths) {
  if (!literal.is_arithmetic()) return std::nullopt;
  const Linear &term = literal.linear();
  const bool divides = literal.kind() == Kind::divides;
  Integer greatest = abs(term.constant()) + (divides ? literal.modulus() : 0);
  for (const auto &[var, coefficient] : term.monomials()) {
    if (!widths.contains(var)) return std::nullopt;
    greatest += abs(coefficient) * power_of_two(widths.at(var) - 1);
  }
  const std::size_t width = greatest.bits() + 1;
  const auto number = [&](const Integer &value) {
    return "(_ bv" + value.to_string() + " " + std::to_string(width) + ")";
  };
  const auto side = [&](int sign) {
    std::string text = number(term.constant().sign() == sign ? abs(term.constant()) : 0);
    for (const auto &[var, coefficient] : term.monomials()) {
      if (coefficient.sign() != sign) continue;
      const std::string wide = "((_ sign_extend " + std::to_string(width - widths.at(var)) + ") " + names(var) + ")";
      text = "(bvadd " + text + " " +
             (coefficient.is_unit() ? wide : "(bvmul " + number(abs(coefficient)) + " " + wide + ")") + ")";
    }
    return text;
  };
  const std::string sides = side(1) + " " + side(-1);
  const std::string atom =
      divides ? "(= (bvsmod (bvsub " + sides + ") " + number(literal.modulus()) + ") " + number(0) + ")"
              : (literal.is_inequality() ? "(bvsle " : "(= ") + sides + ")";
  return literal.negated() ? "(not " + atom + ")" : atom;
}

} // namespace trawl
