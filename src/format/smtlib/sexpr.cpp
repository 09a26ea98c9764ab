#include "src/format/smtlib/sexpr.hpp"

#include <charconv>

namespace trawl::smtlib {

const SExpr *label_of(const SExpr &term) {
  if (term.empty() || !term[0].is(Symbol::annotate)) return nullptr;
  bool follows = false;
  for (const SExpr &part : term) {
    if (follows) return &part;
    follows = part.token() == SExpr::Token::keyword && part.symbol() == Symbol::named;
  }
  return nullptr;
}

std::uint32_t count_of(const SExpr &numeral, const SymbolTable &symbols) {
  if (numeral.token() != SExpr::Token::numeral) numeral.fail("expected a numeral");
  const std::string_view digits = symbols.text(numeral.symbol());
  std::uint32_t value = UINT32_MAX;
  std::from_chars(digits.begin(), digits.end(), value);
  return value;
}

std::string to_text(const SExpr &root, const SymbolTable &symbols) {
  std::string text;
  std::vector<const SExpr *> ends;
  for (const SExpr *node = &root; node != root.after(); ++node) {
    if (!text.empty() && text.back() != '(') text += ' ';
    switch (node->token()) {
    case SExpr::Token::list:
      text += '(';
      ends.push_back(node->after());
      break;
    case SExpr::Token::quoted_symbol: text += "|" + std::string(symbols.text(node->symbol())) + "|"; break;
    case SExpr::Token::string: text += string_literal(symbols.text(node->symbol())); break;
    default: text += symbols.text(node->symbol());
    }
    for (; !ends.empty() && ends.back() == node + 1; ends.pop_back()) text += ')';
  }
  return text;
}

} // namespace trawl::smtlib
