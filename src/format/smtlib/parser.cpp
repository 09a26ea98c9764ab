#include "src/format/smtlib/parser.hpp"

#include <array>

namespace trawl::smtlib {
namespace {

using Token = SExpr::Token;

/// Beyond the standard: `'` and `#` inside a name and `,` anywhere, as front ends write them.
constexpr std::array<bool, 256> word_letters = [] {
  std::array<bool, 256> table{};
  for (char letter = '!'; letter <= '~'; ++letter)
    table[static_cast<unsigned char>(letter)] =
        syntax::is_symbol_letter(letter) || letter == '\'' || letter == '#' || letter == ',';
  return table;
}();

bool in_word(char letter) { return word_letters[static_cast<unsigned char>(letter)]; }
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

bool consists_of(std::string_view text, std::string_view letters) {
  return !text.empty() && text.find_first_not_of(letters) == std::string_view::npos;
}

[[noreturn, gnu::noinline]] void refuse_size(const char *what, std::size_t limit, const char *unit, Position position) {
  throw InputError(std::string(what) + " is past the limit of " + std::to_string(limit) + " " + unit, position);
}

} // namespace

const SExpr *Parser::next() {
  nodes_.clear();
  while (nodes_.empty() || !open_.empty()) {
    if (!more()) {
      if (open_.empty()) return nullptr;
      nodes_.front().fail("the input ends before this parenthesis is closed");
    }
    const char letter = *at_;
    if (letter == ' ') {
      ++at_;
    } else if (letter == '(') {
      open_list();
    } else if (letter == ')') {
      close_list();
    } else if (is_digit(letter) || letter == '#' || letter == ':') {
      take_literal();
    } else if (in_word(letter)) {
      const Position start = position();
      add(Token::symbol, symbols_.intern(take_word()), start);
    } else {
      switch (letter) {
      case '\n':
      case '\r': take_line_break(); break;
      case '\t':
      case '\f':
      case '\v':
      case '\x1a': ++at_; break; // The last is the end-of-file mark of DOS.
      case ';': skip_comment(); break;
      case '|': take_quoted_symbol(); break;
      case '"': take_string(); break;
      default: refuse_character();
      }
    }
  }
  return nodes_.data();
}

bool Parser::refill() {
  std::string_view piece;
  try {
    piece = input_.read();
  } catch (InputError &error) {
    error.locate(position());
    throw;
  }
  budget_.spend(piece.size());
  at_ = piece.data();
  end_ = at_ + piece.size();
  end_offset_ += piece.size();
  return !piece.empty();
}

[[gnu::always_inline]] inline void Parser::add(Token token, Symbol text, Position start) {
  if (nodes_.size() >= limits_.tokens) refuse_size("the command", limits_.tokens, "tokens", start);
  nodes_.emplace_back(token, text, start);
}

[[gnu::always_inline]] inline void Parser::open_list() {
  if (open_.size() >= limits_.nesting) refuse_size("nesting", limits_.nesting, "levels", position());
  open_.push_back(static_cast<std::uint32_t>(nodes_.size()));
  add(Token::list, {}, position());
  ++at_;
}

[[gnu::always_inline]] inline void Parser::close_list() {
  if (open_.empty()) throw InputError("this parenthesis closes nothing", position());
  nodes_[open_.back()].set_extent(static_cast<std::uint32_t>(nodes_.size()) - open_.back());
  open_.pop_back();
  ++at_;
}

void Parser::take_line_break() {
  const bool second_half = *at_ == '\n' && line_began_with_return_ && offset() == line_offset_;
  if (!second_half) ++line_;
  line_began_with_return_ = *at_++ == '\r';
  line_offset_ = offset();
}

void Parser::skip_comment() {
  while (more() && *at_ != '\n' && *at_ != '\r') ++at_;
}

/// The first character is taken whatever it is.
[[gnu::always_inline]] inline std::string_view Parser::take_word() {
  const char *const start = at_;
  const char *stop = start + 1;
  while (stop != end_ && in_word(*stop)) ++stop;
  at_ = stop;
  return stop != end_ ? std::string_view(start, stop) : take_rest_of_word(start);
}

std::string_view Parser::take_rest_of_word(const char *start) {
  spill_.assign(start, at_);
  while (more() && in_word(*at_)) spill_ += *at_++;
  return spill_;
}

void Parser::take_literal() {
  constexpr std::string_view digits = "0123456789";
  const Position start = position();
  const std::string_view text = take_word();
  const Symbol symbol = symbols_.intern(text);
  if (std::all_of(text.begin(), text.end(), is_digit)) return add(Token::numeral, symbol, start);
  if (text[0] == ':') return add(Token::keyword, symbol, start);
  if ((text.starts_with("#b") && consists_of(text.substr(2), "01")) ||
      (text.starts_with("#x") && consists_of(text.substr(2), "0123456789abcdefABCDEF")))
    return add(Token::bits, symbol, start);
  const std::size_t point = text.find_first_not_of(digits);
  if (text[point] == '.' && text.find_first_not_of(digits, point + 1) == std::string_view::npos)
    return add(Token::decimal, symbol, start);
  // Such words occur as values of attributes (dates, versions). In a term, they are undeclared names.
  add(Token::symbol, symbol, start);
}

/// Appends to `spill_` what lies between the delimiter at `at_` and the next one.
void Parser::take_until(char delimiter, Position start) {
  for (++at_; more() && *at_ != delimiter;) {
    spill_ += *at_;
    if (*at_ == '\n' || *at_ == '\r')
      take_line_break();
    else
      ++at_;
  }
  if (at_ == end_)
    throw InputError(
        delimiter == '|' ? "the input ends inside this quoted symbol" : "the input ends inside this string", start);
  ++at_;
}

void Parser::take_quoted_symbol() {
  const Position start = position();
  spill_.clear();
  take_until('|', start);
  add(Token::quoted_symbol, symbols_.intern(spill_), start);
}

void Parser::take_string() {
  const Position start = position();
  spill_.clear();
  take_until('"', start);
  while (more() && *at_ == '"') {
    spill_ += '"';
    take_until('"', start);
  }
  add(Token::string, symbols_.intern(spill_), start);
}

void Parser::refuse_character() {
  constexpr std::string_view hex = "0123456789ABCDEF";
  const auto byte = static_cast<unsigned char>(*at_);
  if (byte > ' ' && byte <= '~') throw InputError(std::string("unexpected character '") + *at_ + "'", position());
  const std::string code = std::string("unexpected byte 0x") + hex[byte >> 4] + hex[byte & 15];
  throw InputError(code + (byte < 0x80 ? ": this is not SMT-LIB text"
                                       : ": outside comments, strings and |bars|, SMT-LIB is plain ASCII"),
                   position());
}

} // namespace trawl::smtlib
