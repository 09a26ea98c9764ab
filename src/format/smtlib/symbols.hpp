#pragma once

#include "solver/base/hash.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace trawl::smtlib {

using syntax::string_literal;
using syntax::symbol_text;

// clang-format off
#define TRAWL_KNOWN_SYMBOLS(X) \
  X(let, "let") X(forall, "forall") X(exists, "exists") X(annotate, "!") X(indexed, "_") X(as, "as") \
  X(match, "match") X(lambda, "lambda") \
  X(truth, "true") X(falsity, "false") X(integer, "Int") X(boolean, "Bool") X(real, "Real") X(string, "String") \
  X(array, "Array") X(bitvector, "BitVec") X(list, "List") X(fill, "const") X(tester, "is") X(named, ":named") \
  X(parametric, "par")
// clang-format on

/// An interned text. The first ones are known in advance: reserved words, then other names.
enum class Symbol : std::uint32_t {
#define TRAWL_ENUMERATOR(name, text) name,
  TRAWL_KNOWN_SYMBOLS(TRAWL_ENUMERATOR)
#undef TRAWL_ENUMERATOR
};

constexpr std::size_t index(Symbol symbol) { return static_cast<std::size_t>(symbol); }
constexpr bool is_reserved(Symbol symbol) { return symbol <= Symbol::lambda; }

class SymbolTable {
public:
  SymbolTable();

  Symbol intern(std::string_view text) {
    const Symbol *known = is_short(text) ? find_value(short_, packed(text)) : find_value(long_, text);
    return known != nullptr ? *known : add(text);
  }
  std::string_view text(Symbol symbol) const { return texts_[index(symbol)]; }
  /// For messages: in quotes, and cut if it is long.
  std::string cite(Symbol symbol) const { return syntax::cite(text(symbol)); }
  std::size_t size() const { return texts_.size(); }
  /// Forgets all but the first `size` symbols, whose numbers are then used again.
  void truncate(std::size_t size);

private:
  /// Most names are short. Their letters and length fit in a number, so that a look-up compares no texts.
  static bool is_short(std::string_view text) { return text.size() < sizeof(std::uint64_t); }
  static std::uint64_t packed(std::string_view text) {
    std::uint64_t result = text.size();
    for (const char letter : text) result = result << 8 | static_cast<unsigned char>(letter);
    return result ^ result >> 32; // The hash's low bits do not see the highest ones.
  }

  Symbol add(std::string_view text);

  std::deque<std::string> texts_;
  HashMap<std::uint64_t, Symbol> short_;
  tsl::robin_map<std::string_view, Symbol, Hash, std::equal_to<>, std::allocator<std::pair<std::string_view, Symbol>>,
                 true>
      long_;
};

/// A value for every symbol, `T{}` at first.
template <class T> class BySymbol {
public:
  T &operator[](Symbol symbol) {
    if (index(symbol) >= values_.size()) [[unlikely]]
      grow(symbol);
    return values_[index(symbol)];
  }
  void truncate(std::size_t size) { values_.resize(std::min(size, values_.size())); }

private:
  [[gnu::noinline]] void grow(Symbol symbol) { values_.resize(index(symbol) + 1); }

  std::vector<T> values_;
};

} // namespace trawl::smtlib
