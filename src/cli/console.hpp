#pragma once

#include "src/cli/arguments.hpp"

namespace trawl::cli {

/// Standard output, standard error, and the end of the process. Any thread may end it; only the first to try does. No
/// destructor runs then: freeing a large problem can take longer than a time limit allows.
class Console final : public session::Responder {
public:
  Console(const Statistics &statistics, Request::Format format) : statistics_(statistics), format_(format) {}

  /// Unbuffered. If the output fails, the process ends.
  void respond(std::string_view lines, bool settles) override;
  /// Each line once. One that nobody makes room for is dropped, so that a client that never reads them is not stalled.
  void remark(std::string_view line) override;
  void redirect(Channel channel, const std::string &name) override;
  void owe(Debt debt) override {
    presumed_ = nullptr;
    debt_ = debt;
  }
  /// The line that settles the verdict now owed if a limit ends the run, in place of `unknown`; null withdraws it. It
  /// is for an answer that only waits for an optional check. The text must last.
  void presume(const char *line) override { presumed_ = line; }
  /// While an answer is owed, replaces the line of progress on standard error, which must be a terminal. Any other
  /// output wipes it first.
  void show_progress();

  /// For the thread that ends the process to call, unless the memory has run out.
  void before_finish(std::function<void()> hook) {
    const std::lock_guard lock(mutex_);
    hook_ = std::move(hook);
  }
  [[noreturn]] void finish(Status status);
  /// Responds with `(error "MESSAGE")`.
  [[noreturn]] void fail(const std::string &message);
  /// At a limit: if a verdict is owed, the presumed one or `unknown`; and the reason.
  [[noreturn]] void give_up(const std::string &reason);

  /// Likewise, without needing any memory for the answer.
  [[noreturn]] void run_out_of_memory();

private:
  void write_output(std::string_view text);
  void wipe_progress();

  const Statistics &statistics_;
  Request::Format format_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<Debt> debt_ = Debt::verdict;
  std::atomic<const char *> presumed_ = nullptr;
  /// Held while a response is written, and for good by the thread that ends the process.
  std::recursive_timed_mutex mutex_;
  std::function<void()> hook_;
  std::mutex remarks_mutex_;
  HashSet<std::string> remarks_;
  /// Whether standard error was full the last time.
  std::atomic<bool> unread_ = false;
  std::atomic<bool> shows_progress_ = false;
  /// Copies of the first standard output and standard error, once a channel has been redirected.
  std::optional<std::array<int, 2>> first_channels_;
};

} // namespace trawl::cli
