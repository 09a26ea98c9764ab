#include "src/format/vmt/spotter.hpp"

#include "src/format/vmt/keywords.hpp"

#include <algorithm>
#include <utility>

namespace trawl::vmt {

std::string_view Spotter::read() {
  for (bool has_read = false; !is_settled() && (!has_read || guess_ == Guess::marked); has_read = true) {
    const std::string_view piece = input_->read();
    kept_ += piece;
    for (std::size_t i = 0; i < piece.size() && !is_settled(); ++i) scan(piece[i]);
    has_ended_ = piece.empty();
    if (has_ended_) guess_ = guess_ == Guess::marked ? Guess::vmt : Guess::script;
    if (guess_ != Guess::vmt) continue;
    given_ = 0;
    throw Spotted();
  }
  if (given_ < kept_.size()) return std::string_view(kept_).substr(std::exchange(given_, kept_.size()));
  std::string().swap(kept_);
  return has_ended_ ? std::string_view() : input_->read();
}

void Spotter::scan(char letter) {
  constexpr std::size_t longest = 24;
  if (closer_ != 0) {
    if (letter == closer_ || (closer_ == '\n' && letter == '\r')) closer_ = 0;
    return;
  }
  if (std::string_view(" \t\n\r\f\v();|\"").find(letter) == std::string_view::npos) {
    if (word_.size() < longest) word_ += letter;
    return;
  }
  if (!word_.empty()) take_token();
  if (letter == ';' || letter == '|' || letter == '"') closer_ = letter == ';' ? '\n' : letter;
  if (is_settled()) return;
  const bool is_term = letter == '(' || letter == '|' || letter == '"';
  if ((is_term && depth_ == 1 && command_ == "assert") || (letter == ')' && depth_ == 0)) guess_ = Guess::script;
  if (letter == '(' && depth_++ == 0) command_.clear();
  if (letter == ')') --depth_;
}

void Spotter::take_token() {
  constexpr std::string_view silent[] = {"set-logic", "set-info", "set-option", "assert"};
  const std::string word = std::exchange(word_, {}), previous = std::exchange(previous_, word);
  if (depth_ > 0 && command_.empty()) {
    command_ = word;
    if (word == "exit" && guess_ == Guess::marked)
      guess_ = Guess::vmt;
    else if (!word.starts_with("declare-") && !word.starts_with("define-") && std::ranges::count(silent, word) == 0)
      guess_ = Guess::script;
  } else if (depth_ == 0 || (command_ == "assert" && word != "true") ||
             (previous == ":print-success" && word == "true")) {
    guess_ = Guess::script;
  } else if (command_.starts_with("define-") && (annotation_named(word) || operator_named(word) != nullptr)) {
    guess_ = Guess::marked;
  }
}

} // namespace trawl::vmt
