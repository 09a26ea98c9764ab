#include "src/format/recognise.hpp"

#include "src/syntax/names.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

namespace trawl::format {
namespace {

/// Keeps what is looked at, to be read later.
class Replay final : public Input {
public:
  explicit Replay(std::unique_ptr<Input> input) : input_(std::move(input)) {}

  /// Nothing at the end, or far into a text that has only comments.
  std::optional<char> at(std::size_t place) {
    constexpr std::size_t farthest = 1 << 22;
    if (place == seen_.size() && place < farthest && !has_ended_) {
      const std::string_view piece = input_->read();
      seen_ += piece;
      has_ended_ = piece.empty();
    }
    return place < seen_.size() ? std::optional(seen_[place]) : std::nullopt;
  }

  std::string_view read() override {
    if (!std::exchange(has_replayed_, true) && !seen_.empty()) return seen_;
    return has_ended_ ? std::string_view() : input_->read();
  }

private:
  std::unique_ptr<Input> input_;
  std::string seen_;
  bool has_ended_ = false, has_replayed_ = false;
};

std::string first_command(Replay &text) {
  constexpr std::size_t longest = 16;
  std::size_t place = 0;
  const auto skip_blanks = [&] {
    for (bool in_comment = false; const std::optional<char> letter = text.at(place); ++place) {
      in_comment = *letter == ';' || (in_comment && *letter != '\n' && *letter != '\r');
      if (!in_comment && std::string_view(" \t\n\r\f\v").find(*letter) == std::string_view::npos) break;
    }
  };
  skip_blanks();
  if (text.at(place++) != '(') return {};
  skip_blanks();
  std::string name;
  while (name.size() < longest && syntax::is_symbol_letter(text.at(place).value_or(' '))) name += *text.at(place++);
  return name;
}

} // namespace

Recognised recognise(std::unique_ptr<Input> input) {
  constexpr std::string_view of_ari[] = {"format", "theory", "fun", "entrypoint", "meta-info"};
  auto text = std::make_unique<Replay>(std::move(input));
  const bool is_ari = std::ranges::count(of_ari, first_command(*text)) > 0;
  return {is_ari ? Language::ari : Language::smtlib, std::move(text)};
}

} // namespace trawl::format
