#include "src/smtlib/write/word_text.hpp"

#include "solver/term/substitution.hpp"

#include <array>

namespace trawl {

std::string signed_value(const std::string &word, std::size_t width) {
  const std::string half = power_of_two(width - 1).to_string();
  return "(- (bv2nat (bvadd " + word + " (_ bv" + half + " " + std::to_string(width) + "))) " + half + ")";
}

std::optional<std::string> as_bitvectors(Formula literal, const VarNames &names, const Widths &widths) {
  if (!literal.is_arithmetic()) return std::nullopt;
  const Linear &term = literal.linear();
  const bool divides = literal.kind() == Kind::divides;
  // The left side has the positive monomials, and the right one the others and the constant.
  std::array<std::vector<Monomial>, 2> sides;
  std::array<Integer, 2> reach{0, abs(term.constant())};
  for (const auto &[var, coefficient] : term.monomials()) {
    if (!widths.contains(var)) return std::nullopt;
    const std::size_t side = coefficient.sign() > 0 ? 0 : 1;
    sides[side].push_back({var, abs(coefficient)});
    reach[side] += abs(coefficient) * power_of_two(widths.at(var) - 1);
  }
  const Integer greatest = divides ? reach[0] + reach[1] + literal.modulus()
                                   : std::max(reach[0], reach[1] + (term.constant().sign() < 0 ? 1 : 0));
  const std::size_t width = (greatest - 1).bits() + 1;
  const auto number = [&](const Integer &value) {
    return "(_ bv" + mod(value, power_of_two(width)).to_string() + " " + std::to_string(width) + ")";
  };
  const auto sum = [&](const std::vector<Monomial> &parts, const Integer &constant) {
    std::string text = parts.empty() || !constant.is_zero() ? number(constant) : "";
    for (const auto &[var, coefficient] : parts) {
      std::string part = names(var);
      if (width > widths.at(var))
        part = "((_ sign_extend " + std::to_string(width - widths.at(var)) + ") " + part + ")";
      if (!coefficient.is_one()) part = "(bvmul " + number(coefficient) + " " + part + ")";
      text = text.empty() ? part : "(bvadd " + text + " " + part + ")";
    }
    return text;
  };
  const std::string both = sum(sides[0], 0) + " " + sum(sides[1], -term.constant());
  const std::string atom = divides
                               ? "(= (bvsmod (bvsub " + both + ") " + number(literal.modulus()) + ") " + number(0) + ")"
                               : (literal.is_inequality() ? "(bvsle " : "(= ") + both + ")";
  return literal.negated() ? "(not " + atom + ")" : atom;
}

Formula within_ranges(TermStore &terms, Formula formula, const Widths &widths) {
  if (widths.empty()) return formula;
  return Rewriter(terms, [&](Formula atom) {
    if (atom.kind() != Kind::less_equal && atom.kind() != Kind::equal) return atom;
    Integer least = atom.linear().constant(), greatest = least;
    for (const auto &[var, coefficient] : atom.linear().monomials()) {
      if (!widths.contains(var)) return atom;
      const Integer half = power_of_two(widths.at(var) - 1), low = -half * coefficient, high = (half - 1) * coefficient;
      least += std::min(low, high);
      greatest += std::max(low, high);
    }
    if (least.sign() > 0 || (atom.is_equality() && greatest.sign() < 0)) return Formula::constant(false);
    return atom.is_inequality() && greatest.sign() <= 0 ? Formula() : atom;
  })(formula);
}

} // namespace trawl
