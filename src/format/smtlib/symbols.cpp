#include "src/format/smtlib/symbols.hpp"

namespace trawl::smtlib {

SymbolTable::SymbolTable() {
#define TRAWL_ADD(name, text) add(text);
  TRAWL_KNOWN_SYMBOLS(TRAWL_ADD)
#undef TRAWL_ADD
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
