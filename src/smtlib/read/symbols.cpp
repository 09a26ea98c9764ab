#include "src/smtlib/read/symbols.hpp"

#include <algorithm>
#include <array>

namespace trawl::smtlib {

std::string symbol_text(std::string_view name) {
  // The standard reserves these and the name of every command.
  constexpr std::string_view reserved =
      " ! _ as BINARY DECIMAL exists forall HEXADECIMAL lambda let match NUMERAL par STRING assert check-sat "
      "check-sat-assuming declare-const declare-datatype declare-datatypes declare-fun declare-sort "
      "declare-sort-parameter define-const define-fun define-fun-rec define-funs-rec define-sort echo exit "
      "get-assertions get-assignment get-info get-model get-option get-proof get-unsat-assumptions get-unsat-core "
      "get-value pop push reset reset-assertions set-info set-logic set-option ";
  // Z3 reads a minus sign before a digit as the start of a number.
  const std::size_t first = name.size() > 1 && name[0] == '-' ? 1 : 0;
  const bool simple = !name.empty() && (name[first] < '0' || name[first] > '9') &&
                      std::all_of(name.begin(), name.end(), is_symbol_letter) &&
                      reserved.find(" " + std::string(name) + " ") == std::string_view::npos;
  return simple ? std::string(name) : "|" + std::string(name) + "|";
}

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text) literal.append(letter == '"' ? 2 : 1, letter);
  return literal + '"';
}

SymbolTable::SymbolTable() {
#define TRAWL_ADD(name, text) add(text);
  TRAWL_KNOWN_SYMBOLS(TRAWL_ADD)
#undef TRAWL_ADD
}

std::string SymbolTable::cite(Symbol symbol) const {
  constexpr std::size_t longest = 80;
  std::string shown(text(symbol).substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  return "'" + shown + (text(symbol).size() > longest ? "...'" : "'");
}

void SymbolTable::truncate(std::size_t size) {
  for (; texts_.size() > size; texts_.pop_back()) symbols_.erase(texts_.back());
}

Symbol SymbolTable::add(std::string_view text) {
  const auto symbol = static_cast<Symbol>(texts_.size());
  symbols_.emplace(texts_.emplace_back(text), symbol);
  return symbol;
}

} // namespace trawl::smtlib
