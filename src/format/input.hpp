#pragma once

#include "src/format/limits.hpp"

#include <memory>
#include <string_view>

namespace trawl::format {

/// A stream of bytes, in pieces. Failures are `InputError`s without a position.
class Input {
public:
  Input() = default;
  Input(const Input &) = delete;
  Input &operator=(const Input &) = delete;
  virtual ~Input() = default;

  /// The next piece, valid until the next call; empty at the end. A pipe gives what it has without waiting for more.
  virtual std::string_view read() = 0;
};

/// The text of a file, or of standard input for "-". It is decompressed if it is gzip data, converted to UTF-8 if it is
/// UTF-16 or UTF-32, and comes without its byte-order mark.
std::unique_ptr<Input> open_file(const std::string &path, const Limits &limits = {});
/// Likewise for bytes in memory, which must outlive the result.
std::unique_ptr<Input> open_text(std::string_view bytes, const Limits &limits = {});

} // namespace trawl::format
