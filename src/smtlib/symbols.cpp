#include "src/smtlib/symbols.hpp"

#include <algorithm>
#include <array>

namespace trawl::smtlib {

std::string symbol_text(std::string_view name) {
  constexpr std::array<std::string_view, 18> reserved{"let",   "forall", "exists",  "!",       "_",      "as",
                                                      "match", "lambda", "par",     "pop",     "push",   "assert",
                                                      "exit",  "reset",  "NUMERAL", "DECIMAL", "STRING", "echo"};
  const bool simple = !name.empty() && (name[0] < '0' || name[0] > '9') &&
                      std::all_of(name.begin(), name.end(), is_symbol_letter) &&
                      std::find(reserved.begin(), reserved.end(), name) == reserved.end();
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
