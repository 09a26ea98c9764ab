#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>

namespace trawl {

/// Thrown by `Budget::spend` at a limit. `what()` is the reason, for users.
class Interrupted : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The limits of one thread of work. Every long loop spends ticks (about twenty nanoseconds each), which do not depend
/// on the clock: limits and turns that are counted in ticks repeat exactly.
class Budget {
public:
  using Clock = std::chrono::steady_clock;

  /// Stops whenever `parent` does, which another thread may own.
  explicit Budget(const Budget *parent = nullptr) : parent_(parent) {}

  void spend(std::uint64_t ticks) {
    spent_ += ticks;
    if (spent_ >= next_poll_) poll();
  }
  /// Counts work that was done apart. The next `spend` notices any limit.
  void charge(std::uint64_t ticks) { spent_ += ticks; }
  /// Throws `Interrupted` if a limit is reached.
  void poll();
  std::uint64_t spent() const { return spent_; }

  void set_deadline(std::optional<Clock::time_point> deadline) { deadline_ = deadline; }
  /// Stops for good, as a deadline does, after so many more ticks. 0 lifts the limit.
  void limit_ticks(std::uint64_t ticks);
  /// Safe from other threads and signal handlers. The text must outlive the budget; null resumes.
  void stop(const char *reason) { reason_ = reason; }
  /// The reason to stop, or null. The limit of an `attempt` does not count.
  const char *stop_reason() const;
  /// Called at every poll, which is where a scheduler can suspend the work.
  void on_poll(std::function<void()> hook) { hook_ = std::move(hook); }

  /// Runs `work` for at most `ticks` and says whether it finished. Outer limits still throw.
  bool attempt(std::uint64_t ticks, const std::function<void()> &work);

private:
  const Budget *parent_;
  std::uint64_t spent_ = 0;
  std::uint64_t next_poll_ = 0;
  std::uint64_t limit_ = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t last_tick_ = std::numeric_limits<std::uint64_t>::max();
  std::optional<Clock::time_point> deadline_;
  std::atomic<const char *> reason_ = nullptr;
  std::function<void()> hook_;
};

} // namespace trawl
