#include "src/cli/console.hpp"

#include "src/cli/report.hpp"
#include "src/smtlib/symbols.hpp"

#include <poll.h>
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

void Console::write_output(std::string_view text) {
  if (write_all(STDOUT_FILENO, text)) return;
  remark("cannot write to standard output: " + std::generic_category().message(errno));
  finish(Status::failed);
}

void Console::respond(std::string_view lines, bool settles) {
  const std::lock_guard lock(mutex_);
  write_output(lines);
  if (settles) debt_ = Debt::nothing;
}

void Console::remark(std::string_view line) { write_all(STDERR_FILENO, "trawl: " + std::string(line) + "\n"); }

void Console::finish(Status status) {
  mutex_.lock();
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
  write_output("(error " + smtlib::string_literal(message) + ")\n");
  finish(Status::failed);
}

void Console::give_up(const std::string &reason) {
  // The lock stays taken only if nobody reads the response that is being written.
  if (!mutex_.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(50))) {
    remark(reason + " while standard output was blocked");
    std::_Exit(static_cast<int>(Status::failed));
  }
  switch (debt_) {
  case Debt::verdict:
    write_output("unknown\n");
    remark("unknown: " + reason);
    break;
  case Debt::witness: fail(reason + " before the work on the witness was done");
  case Debt::nothing: remark("stopped: " + reason);
  }
  finish(Status::answered);
}

} // namespace trawl::cli
