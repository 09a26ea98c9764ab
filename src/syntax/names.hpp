// Names and strings, as SMT-LIB spells them.
#pragma once

#include <string>
#include <string_view>

namespace trawl::syntax {

/// Whether a simple symbol may contain the character.
constexpr bool is_symbol_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || (letter >= '0' && letter <= '9') ||
         std::string_view("~!@$%^&*_-+=<>.?/").find(letter) != std::string_view::npos;
}

/// `name`, in bars if it needs them.
std::string symbol_text(std::string_view name);
/// `text` as a string literal.
std::string string_literal(std::string_view text);
/// For messages: in quotes, and cut if it is long.
std::string cite(std::string_view name);
/// The one spelling of the string that `text` denotes between quotes: all but printable ASCII is `\u{...}`.
std::string normal_string(std::string_view text);

} // namespace trawl::syntax
