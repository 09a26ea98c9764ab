#pragma once

#include "solver/base/hash.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>
#include <cstring>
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
    const auto found = symbols_.find(text);
    return found != symbols_.end() ? found->second : add(text);
  }
  std::string_view text(Symbol symbol) const { return texts_[index(symbol)]; }
  /// For messages: in quotes, and cut if it is long.
  std::string cite(Symbol symbol) const { return syntax::cite(text(symbol)); }
  std::size_t size() const { return texts_.size(); }
  /// Forgets all but the first `size` symbols, whose numbers are then used again.
  void truncate(std::size_t size);

private:
  /// Names are short, and hashed once for each occurrence: this reads them in a few overlapping words.
  struct TextHash {
    template <class Word> static std::uint64_t load(const char *at) {
      Word word = 0;
      std::memcpy(&word, at, sizeof word);
      return word;
    }
    std::size_t operator()(std::string_view text) const {
      const char *at = text.data();
      const std::size_t size = text.size();
      if (size == 0) return 0;
      if (size < 4) return mix(size << 24, at[0] ^ at[size / 2] * 256 ^ at[size - 1] * 65536);
      if (size <= 8) return mix(mix(size, load<std::uint32_t>(at)), load<std::uint32_t>(at + size - 4));
      std::size_t hash = size;
      for (std::size_t i = 0; i + 8 < size; i += 8) hash = mix(hash, load<std::uint64_t>(at + i));
      return mix(mix(hash, load<std::uint64_t>(at + size - 8)), 0);
    }
  };

  Symbol add(std::string_view text);

  std::deque<std::string> texts_;
  tsl::robin_map<std::string_view, Symbol, TextHash, std::equal_to<>,
                 std::allocator<std::pair<std::string_view, Symbol>>, true>
      symbols_;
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
