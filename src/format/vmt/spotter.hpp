#pragma once

#include "src/format/input.hpp"

#include <exception>
#include <string>

namespace trawl::vmt {

/// Tells VMT-LIB from a script. VMT-LIB has an annotation of its own, and no command that has a response or asserts
/// anything but `true`, so only its end shows what it is.
///
/// A script gets each piece at once, but for those after such an annotation, which wait for the next command that
/// VMT-LIB lacks.
class Spotter final : public format::Input {
public:
  /// Thrown by `read`, once. Further calls give the text from its start.
  struct Spotted : std::exception {};

  explicit Spotter(std::unique_ptr<format::Input> input) : input_(std::move(input)) {}

  std::string_view read() override;

private:
  enum class Guess : std::uint8_t { open, marked, script, vmt };

  bool is_settled() const { return guess_ >= Guess::script; }
  void scan(char letter);
  void take_token();

  std::unique_ptr<format::Input> input_;
  Guess guess_ = Guess::open;
  /// The text while it may be needed again, and how much of that has been passed on.
  std::string kept_;
  std::size_t given_ = 0;
  bool has_ended_ = false;

  /// The letter that ends the comment, string or quoted symbol at hand; 0 outside of them.
  char closer_ = 0;
  std::size_t depth_ = 0;
  /// The first few letters of the word at hand, of the one before, and of the command's name.
  std::string word_, previous_, command_;
};

} // namespace trawl::vmt
