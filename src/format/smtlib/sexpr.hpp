#pragma once

#include "src/format/smtlib/symbols.hpp"
#include "src/syntax/error.hpp"

#include <algorithm>

namespace trawl::smtlib {

using syntax::InputError;
using syntax::Position;
using syntax::Unsupported;

/// A node of an s-expression. The nodes lie in one array in pre-order, so a list is followed by its elements, and a
/// node means something only in its place there.
class SExpr {
public:
  enum class Token : std::uint8_t { list, symbol, quoted_symbol, keyword, numeral, decimal, bits, string };

  class Iterator {
  public:
    explicit Iterator(const SExpr *at) : at_(at) {}
    const SExpr &operator*() const { return *at_; }
    Iterator &operator++() { return at_ = at_->after(), *this; }
    friend bool operator==(Iterator, Iterator) = default;

  private:
    const SExpr *at_;
  };

  SExpr(Token token, Symbol text, Position position)
      : value_(static_cast<std::uint32_t>(text)), line_(position.line),
        column_and_token_(std::min(position.column, last_column) << token_bits | static_cast<std::uint32_t>(token)) {}
  /// For a list: the number of nodes, its own included.
  void set_extent(std::uint32_t nodes) { value_ = nodes; }

  Token token() const { return static_cast<Token>(column_and_token_ & ((1U << token_bits) - 1)); }
  Position position() const { return {line_, column_and_token_ >> token_bits}; }
  bool is_list() const { return token() == Token::list; }
  bool is_symbol() const { return token() == Token::symbol || token() == Token::quoted_symbol; }
  /// Whether it is this symbol, written without bars.
  bool is(Symbol word) const { return token() == Token::symbol && symbol() == word; }
  /// The text of an atom, without bars or quotes.
  Symbol symbol() const { return static_cast<Symbol>(value_); }

  std::uint32_t extent() const { return is_list() ? value_ : 1; }
  const SExpr *after() const { return this + extent(); }
  /// The elements of a list; an atom has none.
  Iterator begin() const { return Iterator(this + 1); }
  Iterator end() const { return Iterator(after()); }
  bool empty() const { return extent() == 1; }
  /// These two take time linear in the number of elements passed.
  std::size_t size() const {
    std::size_t count = 0;
    for (Iterator element = begin(); element != end(); ++element) ++count;
    return count;
  }
  const SExpr &operator[](std::size_t place) const {
    const SExpr *element = this + 1;
    while (place-- > 0) element = element->after();
    return *element;
  }

  [[noreturn]] void fail(const std::string &message) const { throw InputError(message, position()); }
  /// The symbol, or an error.
  Symbol name() const {
    if (!is_symbol()) fail("expected a name");
    return symbol();
  }
  /// This list, or an error that asks for `form`.
  const SExpr &list(const char *form) const {
    if (!is_list()) fail(std::string("expected ") + form);
    return *this;
  }
  const SExpr &list(std::size_t elements, const char *form) const {
    if (!is_list() || size() != elements) fail(std::string("expected ") + form);
    return *this;
  }

private:
  static constexpr unsigned token_bits = 3;
  static constexpr std::uint32_t last_column = ~std::uint32_t{0} >> token_bits;

  std::uint32_t value_, line_, column_and_token_;
};

/// The NAME of `(! TERM ... :named NAME ...)`, or null.
const SExpr *label_of(const SExpr &term);

/// The value of a numeral, or the greatest number if it is too large for that.
std::uint32_t count_of(const SExpr &numeral, const SymbolTable &symbols);

/// On one line, with single spaces.
std::string to_text(const SExpr &root, const SymbolTable &symbols);

} // namespace trawl::smtlib
