#include "src/format/smtlib/symbols.hpp"

namespace trawl::smtlib {

SymbolTable::SymbolTable() {
#define TRAWL_ADD(name, text) add(text);
  TRAWL_KNOWN_SYMBOLS(TRAWL_ADD)
#undef TRAWL_ADD
}

void SymbolTable::truncate(std::size_t size) {
  for (; texts_.size() > size; texts_.pop_back())
    if (is_short(texts_.back()))
      short_.erase(packed(texts_.back()));
    else
      long_.erase(texts_.back());
}

Symbol SymbolTable::add(std::string_view text) {
  const auto symbol = static_cast<Symbol>(texts_.size());
  texts_.emplace_back(text);
  if (is_short(text))
    short_.emplace(packed(text), symbol);
  else
    long_.emplace(texts_.back(), symbol);
  return symbol;
}

} // namespace trawl::smtlib
