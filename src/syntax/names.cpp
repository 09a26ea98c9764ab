#include "src/syntax/names.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace trawl::syntax {
namespace {

/// Takes one character from the start of a string's text: an escape sequence, or else a byte.
unsigned take_character(std::string_view &text) {
  constexpr unsigned last_character = 0x2ffff;
  if (text.starts_with("\\u")) {
    const bool braced = text.substr(2).starts_with('{');
    const std::string_view digits = text.substr(braced ? 3 : 2, braced ? 5 : 4);
    unsigned code = 0;
    const auto length =
        static_cast<std::size_t>(std::from_chars(digits.begin(), digits.end(), code, 16).ptr - digits.begin());
    if (braced ? length > 0 && text.substr(3 + length).starts_with('}') && code <= last_character : length == 4) {
      text.remove_prefix(length + (braced ? 4 : 2));
      return code;
    }
  }
  const auto byte = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  return byte;
}

} // namespace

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

std::string cite(std::string_view name) {
  constexpr std::size_t longest = 80;
  std::string shown(name.substr(0, longest));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  return "'" + shown + (name.size() > longest ? "...'" : "'");
}

std::string normal_string(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const unsigned code = take_character(text);
    if (code >= ' ' && code <= '~' && code != '\\') {
      result += static_cast<char>(code);
      continue;
    }
    std::array<char, 8> digits{};
    result += "\\u{" + std::string(digits.data(), std::to_chars(digits.begin(), digits.end(), code, 16).ptr) + "}";
  }
  return result;
}

} // namespace trawl::syntax
