#include "src/cli/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <string>

namespace trawl::cli {
namespace {

template <class Number> std::optional<Number> all_digits(std::string_view text, int base = 10) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
  return error == std::errc() && end == text.end() ? std::optional(value) : std::nullopt;
}

std::string_view without_plus(std::string_view text) {
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

} // namespace

// The point is moved in the text, since a double would round above 2^53.
std::optional<std::uint64_t> whole_number(std::string_view text) {
  text = without_plus(text.substr(std::min(text.find_first_not_of(" \t"), text.size())));
  if (text.starts_with("0x") || text.starts_with("0X")) return all_digits<std::uint64_t>(text.substr(2), 16);

  const std::size_t mark = text.find_first_of("eE");
  const auto exponent = mark == std::string_view::npos ? 0 : all_digits<int>(without_plus(text.substr(mark + 1)));
  if (!exponent) return std::nullopt;
  std::int64_t zeros = *exponent;
  std::string digits(text.substr(0, mark));
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    zeros -= static_cast<std::int64_t>(digits.size() - point);
  }
  if (!digits.empty() && digits.find_first_not_of('0') == std::string::npos) return 0;
  for (; zeros < 0 && digits.ends_with('0'); ++zeros) digits.pop_back();
  if (digits.empty() || zeros < 0 || zeros > std::numeric_limits<std::uint64_t>::digits10) return std::nullopt;
  return all_digits<std::uint64_t>(digits.append(static_cast<std::size_t>(zeros), '0'));
}

} // namespace trawl::cli
