#include "src/format/input.hpp"

#define ZLIB_CONST
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <system_error>
#include <utility>

namespace trawl::format {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t piece_size = 1 << 16;

InputError system_failure() { return InputError("cannot read it: " + std::generic_category().message(errno)); }

InputError too_large(std::uint64_t limit) {
  return InputError("the input is past the limit of " + std::to_string(limit) + " bytes");
}

class Memory final : public Input {
public:
  explicit Memory(std::string_view bytes) : rest_(bytes) {}
  std::string_view read() override {
    const std::string_view piece = rest_.substr(0, piece_size);
    rest_.remove_prefix(piece.size());
    return piece;
  }

private:
  std::string_view rest_;
};

class File final : public Input {
public:
  explicit File(const std::string &path)
      : owned_(path != "-"), descriptor_(owned_ ? ::open(path.c_str(), O_RDONLY | O_CLOEXEC) : STDIN_FILENO) {
    if (descriptor_ < 0) throw system_failure();
  }
  ~File() override {
    if (owned_) ::close(descriptor_);
  }

  void check(std::uint64_t limit) const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0) throw system_failure();
    if (S_ISDIR(status.st_mode)) throw InputError("it is a folder, not a file");
    if (S_ISREG(status.st_mode) && static_cast<std::uint64_t>(status.st_size) > limit) throw too_large(limit);
  }

  /// Where a regular file stands, so that it can be read again from there.
  std::optional<off_t> place() const {
    struct stat status {};
    if (::fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return ::lseek(descriptor_, 0, SEEK_CUR);
  }

  void rewind(off_t place) {
    if (::lseek(descriptor_, place, SEEK_SET) < 0) throw system_failure();
    ended_ = false;
  }

  std::string_view read() override {
    while (!ended_) {
      const ssize_t count = ::read(descriptor_, buffer_.data(), buffer_.size());
      if (count > 0) return {buffer_.data(), static_cast<std::size_t>(count)};
      if (count == 0) {
        ended_ = true;
      } else if (errno == EAGAIN) {
        pollfd readable{descriptor_, POLLIN, 0};
        ::poll(&readable, 1, -1);
      } else if (errno != EINTR) {
        throw system_failure();
      }
    }
    return {};
  }

private:
  bool owned_;
  int descriptor_;
  bool ended_ = false;
  std::array<char, piece_size> buffer_;
};

/// Reads a source that another owns.
class Borrowed final : public Input {
public:
  explicit Borrowed(Input &source) : source_(source) {}
  std::string_view read() override { return source_.read(); }

private:
  Input &source_;
};

/// Shows the first bytes of its source before they are read, and counts all.
class Lookahead final : public Input {
public:
  Lookahead(std::unique_ptr<Input> source, std::uint64_t limit) : source_(std::move(source)), limit_(limit) {
    constexpr std::size_t longest_mark = 4;
    while (first_.size() < longest_mark) {
      const std::string_view piece = source_->read();
      if (piece.empty()) break;
      first_ += piece;
    }
    unread_ = first_;
  }

  std::string_view start() const { return unread_; }
  /// Skips `mark` if the input starts with it.
  bool accept(std::string_view mark) {
    if (!unread_.starts_with(mark)) return false;
    unread_.remove_prefix(mark.size());
    return true;
  }
  std::string_view read() override {
    const std::string_view piece = unread_.empty() ? source_->read() : std::exchange(unread_, {});
    total_ += piece.size();
    if (total_ > limit_) throw too_large(limit_);
    return piece;
  }

private:
  std::unique_ptr<Input> source_;
  std::uint64_t limit_, total_ = 0;
  std::string first_;
  std::string_view unread_;
};

class Gunzip final : public Input {
public:
  explicit Gunzip(std::unique_ptr<Input> source) : source_(std::move(source)) {
    constexpr int gzip_format = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_format) != Z_OK) throw std::bad_alloc();
  }
  ~Gunzip() override { inflateEnd(&stream_); }

  /// Fills the buffer, so that the checksum is verified before the last commands run.
  std::string_view read() override {
    stream_.next_out = reinterpret_cast<Bytef *>(buffer_.data());
    stream_.avail_out = piece_size;
    while (stream_.avail_out > 0) {
      if (stream_.avail_in == 0) {
        const std::string_view piece = source_->read();
        if (piece.empty() && between_members_) break;
        stream_.next_in = reinterpret_cast<const Bytef *>(piece.data());
        stream_.avail_in = static_cast<uInt>(piece.size());
      }
      if (between_members_ && *stream_.next_in == 0) { // Padding, as tape archives add it.
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int status = inflate(&stream_, Z_NO_FLUSH);
      between_members_ = status == Z_STREAM_END;
      if (between_members_)
        inflateReset(&stream_);
      else if (status == Z_BUF_ERROR)
        throw InputError("the gzip data is cut off");
      else if (status == Z_MEM_ERROR)
        throw std::bad_alloc();
      else if (status != Z_OK)
        throw InputError("the gzip data is damaged");
    }
    return {buffer_.data(), piece_size - stream_.avail_out};
  }

private:
  std::unique_ptr<Input> source_;
  z_stream stream_{};
  bool between_members_ = false;
  std::array<char, piece_size> buffer_;
};

/// UTF-16 or UTF-32 to UTF-8.
class Transcoder final : public Input {
public:
  enum class Order { little, big };

  Transcoder(std::unique_ptr<Input> source, unsigned width, Order order)
      : source_(std::move(source)), width_(width), order_(order) {}

  std::string_view read() override {
    text_.clear();
    while (text_.empty()) {
      const std::string_view piece = source_->read();
      if (piece.empty()) {
        if (filled_ != 0 || high_ != 0) throw InputError("the " + encoding() + " text ends inside a character");
        break;
      }
      for (const char letter : piece) {
        const std::uint32_t byte = static_cast<unsigned char>(letter);
        unit_ = order_ == Order::big ? unit_ << 8 | byte : unit_ | byte << 8 * filled_;
        if (++filled_ < width_) continue;
        filled_ = 0;
        take(std::exchange(unit_, 0));
      }
    }
    return text_;
  }

private:
  std::string encoding() const { return "UTF-" + std::to_string(8 * width_); }

  void take(std::uint32_t unit) {
    const bool is_high = unit >> 10 == 0xd800 >> 10, is_low = unit >> 10 == 0xdc00 >> 10;
    if (is_low != (high_ != 0) || unit > 0x10ffff) throw InputError("the text is not valid " + encoding());
    if (is_high)
      high_ = unit;
    else
      append(is_low ? 0x10000 + ((std::exchange(high_, 0) & 0x3ff) << 10 | (unit & 0x3ff)) : unit);
  }

  void append(std::uint32_t code) {
    constexpr std::array<std::uint32_t, 4> leads{0x00, 0xc0, 0xe0, 0xf0};
    unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text_ += static_cast<char>(leads[more] | code >> 6 * more);
    while (more-- > 0) text_ += static_cast<char>(0x80 | (code >> 6 * more & 0x3f));
  }

  std::unique_ptr<Input> source_;
  unsigned width_;
  Order order_;
  unsigned filled_ = 0;
  std::uint32_t unit_ = 0, high_ = 0;
  std::string text_;
};

void refuse_other_archives(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, const char *>, 4> formats{
      {{"BZh", "bzip2"}, {"\xfd\x37zX", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}, {"PK\3\4", "zip"}}};
  for (const auto &[mark, name] : formats)
    if (start.starts_with(mark)) throw InputError(std::string("it is ") + name + " data: unpack it, or use gzip");
}

constexpr std::string_view gzip_mark = "\x1f\x8b";

/// The checksum comes last, and no verdict may come before it. So what can be read twice is unpacked once for that.
void verify_if_packed(std::unique_ptr<Input> bytes, const Limits &limits) {
  auto input = std::make_unique<Lookahead>(std::move(bytes), limits.bytes);
  if (!input->start().starts_with(gzip_mark)) return;
  for (Lookahead text(std::make_unique<Gunzip>(std::move(input)), limits.bytes); !text.read().empty();) continue;
}

std::unique_ptr<Input> decoded(std::unique_ptr<Input> bytes, const Limits &limits) {
  using enum Transcoder::Order;
  auto input = std::make_unique<Lookahead>(std::move(bytes), limits.bytes);
  if (input->start().starts_with(gzip_mark))
    input = std::make_unique<Lookahead>(std::make_unique<Gunzip>(std::move(input)), limits.bytes);
  const std::string_view start = input->start();
  if (start.empty()) throw InputError("the input is empty");
  refuse_other_archives(start);
  if (input->accept("\xef\xbb\xbf")) return input;
  if (input->accept("\xff\xfe\0\0"sv)) return std::make_unique<Transcoder>(std::move(input), 4, little);
  if (input->accept("\0\0\xfe\xff"sv)) return std::make_unique<Transcoder>(std::move(input), 4, big);
  // A script starts with an ASCII character, whose zero byte gives UTF-16 away if there is no mark.
  const bool half_zero = start.size() > 1 && (start[0] == 0) != (start[1] == 0);
  if (input->accept("\xff\xfe") || (half_zero && start[1] == 0))
    return std::make_unique<Transcoder>(std::move(input), 2, little);
  if (input->accept("\xfe\xff") || half_zero) return std::make_unique<Transcoder>(std::move(input), 2, big);
  return input;
}

} // namespace

std::unique_ptr<Input> open_file(const std::string &path, const Limits &limits) {
  auto file = std::make_unique<File>(path);
  file->check(limits.bytes);
  if (const std::optional<off_t> start = file->place()) {
    verify_if_packed(std::make_unique<Borrowed>(*file), limits);
    file->rewind(*start);
  }
  return decoded(std::move(file), limits);
}

std::unique_ptr<Input> open_text(std::string_view bytes, const Limits &limits) {
  verify_if_packed(std::make_unique<Memory>(bytes), limits);
  return decoded(std::make_unique<Memory>(bytes), limits);
}

} // namespace trawl::format
