#pragma once

#include "src/format/input.hpp"
#include "src/format/smtlib/sexpr.hpp"

namespace trawl::smtlib {

using format::Input;
using format::Limits;

/// Splits text into s-expressions. It reads nothing beyond the parenthesis that closes one.
class Parser {
public:
  Parser(Input &input, SymbolTable &symbols, const Limits &limits, Budget &budget)
      : input_(input), symbols_(symbols), limits_(limits), budget_(budget) {}

  /// The next s-expression, valid until the next call; null at the end. Throws `InputError`.
  const SExpr *next();

private:
  /// Whether there is a character at `at_`, reading on if need be.
  bool more() { return at_ != end_ || refill(); }
  bool refill();
  std::uint64_t offset() const { return end_offset_ - static_cast<std::uint64_t>(end_ - at_); }
  Position position() const { return {line_, static_cast<std::uint32_t>(offset() - line_offset_ + 1)}; }

  void add(SExpr::Token token, Symbol text, Position start);
  void open_list();
  void close_list();
  void take_line_break();
  void skip_comment();
  std::string_view take_word();
  std::string_view take_rest_of_word(const char *start);
  void take_literal();
  void take_until(char delimiter, Position start);
  void take_quoted_symbol();
  void take_string();
  [[noreturn]] void refuse_character();

  Input &input_;
  SymbolTable &symbols_;
  const Limits &limits_;
  Budget &budget_;

  const char *at_ = nullptr, *end_ = nullptr;
  std::uint64_t end_offset_ = 0, line_offset_ = 0;
  std::uint32_t line_ = 1;
  bool line_began_with_return_ = false;
  /// The text of a token that is not in one piece of the input.
  std::string spill_;
  std::vector<SExpr> nodes_;
  std::vector<std::uint32_t> open_;
};

} // namespace trawl::smtlib
