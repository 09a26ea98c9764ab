#include "src/cli/console.hpp"

#include "src/cli/report.hpp"
#include "src/syntax/names.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdlib>
#include <system_error>

namespace trawl::cli {
namespace {

/// Leaves the cause of a failure in `errno`.
bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd writable{descriptor, POLLOUT, 0};
      ::poll(&writable, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

double seconds(const timeval &time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

} // namespace

void Console::show_progress() {
  const std::unique_lock lock(mutex_, std::try_to_lock);
  pollfd writable{STDERR_FILENO, POLLOUT, 0};
  if (!lock || first_channels_ || debt_ == Debt::nothing || ::poll(&writable, 1, 0) <= 0) return;
  winsize window{};
  ::ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  const auto elapsed = std::chrono::duration_cast<std::chrono::seconds>(std::chrono::steady_clock::now() - start_);
  const std::string line = as_progress(statistics_.snapshot(), elapsed.count());
  write_all(STDERR_FILENO, "\r" + line.substr(0, window.ws_col > 0 ? window.ws_col - 1 : line.size()) + "\033[K");
  shows_progress_ = true;
}

void Console::wipe_progress() {
  if (shows_progress_.exchange(false)) write_all(STDERR_FILENO, "\r\033[K");
}

void Console::write_output(std::string_view text) {
  wipe_progress();
  if (write_all(STDOUT_FILENO, text)) return;
  remark("cannot write to standard output: " + std::generic_category().message(errno));
  finish(Status::failed);
}

void Console::respond(std::string_view lines, bool settles) {
  const std::lock_guard lock(mutex_);
  write_output(lines);
  if (settles) owe(Debt::nothing);
}

void Console::remark(std::string_view line) {
  {
    const std::lock_guard lock(remarks_mutex_);
    if (!remarks_.emplace(line).second) return;
  }
  // A slow reader gets a moment, but only once in a row.
  constexpr int patience_ms = 200;
  pollfd writable{STDERR_FILENO, POLLOUT, 0};
  unread_ = ::poll(&writable, 1, unread_ ? 0 : patience_ms) == 0;
  if (unread_) return;
  wipe_progress();
  write_all(STDERR_FILENO, "trawl: " + std::string(line) + "\n");
}

// The descriptors themselves are replaced, so that progress and statistics follow.
void Console::redirect(Channel channel, const std::string &name) {
  const std::lock_guard lock(mutex_);
  if (!first_channels_) first_channels_ = {::dup(STDOUT_FILENO), ::dup(STDERR_FILENO)};
  constexpr mode_t anyone = 0666;
  const int target = name == "stdout"   ? ::dup((*first_channels_)[0])
                     : name == "stderr" ? ::dup((*first_channels_)[1])
                                        : ::open(name.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, anyone);
  if (target < 0 || ::dup2(target, channel == Channel::regular ? STDOUT_FILENO : STDERR_FILENO) < 0)
    throw syntax::InputError("cannot write to " + name + ": " + std::generic_category().message(errno));
  ::close(target);
}

void Console::run_out_of_memory() {
  mutex_.lock();
  const Debt debt = debt_.exchange(Debt::nothing);
  if (debt == Debt::witness) {
    write_output("(error \"out of memory before the work on the witness was done\")\n");
    std::_Exit(static_cast<int>(Status::failed));
  }
  const char *presumed = presumed_;
  if (debt == Debt::verdict) write_output(presumed != nullptr ? presumed : "unknown\n");
  write_all(STDERR_FILENO, debt == Debt::verdict && presumed == nullptr ? "trawl: unknown: out of memory\n"
                                                                        : "trawl: stopped: out of memory\n");
  // The statistics would wait for ever for a table that this thread may be holding.
  std::_Exit(static_cast<int>(Status::answered));
}

void Console::finish(Status status) {
  mutex_.lock();
  wipe_progress();
  if (hook_) hook_();
  if (format_ != Request::Format::none) {
    Statistics::Snapshot snapshot = statistics_.snapshot();
    rusage usage{};
    ::getrusage(RUSAGE_SELF, &usage);
    snapshot.seconds["total.wall"] = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    snapshot.seconds["total.cpu"] = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    snapshot.counts["total.peak-kilobytes"] = static_cast<std::uint64_t>(usage.ru_maxrss);
    if (!write_all(STDERR_FILENO, format_ == Request::Format::json ? as_json(snapshot) : as_table(snapshot)))
      status = Status::failed;
  }
  std::_Exit(static_cast<int>(status));
}

void Console::fail(const std::string &message) {
  mutex_.lock();
  write_output("(error " + syntax::string_literal(message) + ")\n");
  finish(Status::failed);
}

void Console::give_up(const std::string &reason) {
  // The lock stays taken only if nobody reads the response that is being written.
  if (!mutex_.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(50))) {
    remark(reason + " while standard output was blocked");
    std::_Exit(static_cast<int>(Status::failed));
  }
  switch (debt_) {
  case Debt::verdict: {
    const char *presumed = presumed_;
    write_output(presumed != nullptr ? presumed : "unknown\n");
    debt_ = Debt::nothing;
    remark((presumed != nullptr ? "stopped: " : "unknown: ") + reason);
    break;
  }
  case Debt::witness: fail(reason + " before the work on the witness was done");
  case Debt::nothing: remark("stopped: " + reason);
  }
  finish(Status::answered);
}

} // namespace trawl::cli
