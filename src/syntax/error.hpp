// What can be wrong with an input.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace trawl::syntax {

/// Lines and columns count from 1, columns in bytes of UTF-8. Line 0 stands for no particular place.
struct Position {
  std::uint32_t line = 0, column = 0;
};

/// The input is malformed, unreadable or past a limit. Where it is thrown without a position, a caller adds one.
class InputError : public std::runtime_error {
public:
  explicit InputError(const std::string &message, Position position = {})
      : std::runtime_error(message), position_(position) {}

  Position position() const { return position_; }
  void locate(Position fallback) {
    if (position_.line == 0) position_ = fallback;
  }
  /// "FILE:LINE:COLUMN: what is wrong".
  std::string located(const std::string &file) const {
    if (position_.line == 0) return file + ": " + what();
    return file + ":" + std::to_string(position_.line) + ":" + std::to_string(position_.column) + ": " + what();
  }

private:
  Position position_;
};

/// The input is well-formed, but outside what we decide. The message names the construct.
class Unsupported : public InputError {
public:
  using InputError::InputError;
};

/// Runs `work`, and gives any `InputError` without a position this one.
template <class Work> auto at(Position position, const Work &work) {
  try {
    return work();
  } catch (InputError &error) {
    error.locate(position);
    throw;
  }
}

} // namespace trawl::syntax
