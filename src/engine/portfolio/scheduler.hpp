#pragma once

#include "solver/base/budget.hpp"

#include <condition_variable>
#include <deque>
#include <mutex>
#include <optional>
#include <string>

namespace trawl {

/// Runs workers as threads, of which at most `jobs` are awake. They take turns at their budget's polls, the one with
/// the least work for its share first. Work is counted in ticks, so that with one job every run is the same.
class Scheduler {
public:
  /// The workers' ticks count against `budget`. If resident memory nears `memory` bytes, the worker that has taken most
  /// is stopped, unless it is the last. 0 means what is resident now, and 3.5 GiB more.
  Scheduler(Budget &budget, unsigned jobs, std::size_t memory);

  /// `work` must not throw. Without a share it is a *reserve*: with several jobs, it runs on a core that no worker
  /// before it wants. It starts only when the worker `after` has ended, which is a number that an earlier call has
  /// returned.
  std::size_t add(std::uint64_t share, std::function<void(Budget &)> work, std::optional<std::size_t> after = {});
  /// Counts so many ticks against each worker from the start, so that those with small shares begin later.
  void charge_in_advance(std::uint64_t ticks) { advance_ = ticks; }
  /// Gives each reserve a share of 1 when all have spent so many ticks together.
  void call_reserves_after(std::uint64_t ticks) { call_ = budget_.spent() + ticks; }
  /// For the worker with this budget: from now on it gets as many turns as if its share were divided by `factor`.
  void slow_down(const Budget &own, std::function<std::uint64_t()> factor);
  /// Returns when all have ended.
  void run();
  /// Interrupts all workers. The text must outlive the scheduler.
  void stop(const char *reason) { all_.stop(reason); }
  /// Likewise, when they have spent so many more ticks together. The earliest such end holds.
  void stop_after(std::uint64_t ticks, const char *reason);
  /// For the worker with this budget: while it does `work`, the others get no further turn. Its ticks count as ever.
  /// Only one may ask at a time.
  void run_alone(const Budget &own, const std::function<void()> &work);
  /// What the outer budget has come to, at the end of the last turn.
  std::uint64_t spent();

  /// Whether the system refused a thread, so that a worker never ran.
  bool starved() const { return starved_; }

private:
  struct Worker {
    Worker(const Budget *parent, std::uint64_t share, std::function<void(Budget &)> work)
        : budget(parent), share(share), work(std::move(work)) {}
    Budget budget;
    std::uint64_t share;
    std::function<void(Budget &)> work;
    const Worker *after = nullptr;
    /// Its ticks, and those that count against it only for the turns.
    std::uint64_t charged = 0, handicap = 0;
    std::function<std::uint64_t()> slowdown;
    std::size_t memory = 0;
    bool awake = false, started = false, ended = false;
    std::condition_variable wake;
  };

  void yield(Worker &worker, bool ended);
  bool may_run(const Worker &worker) const;
  std::uint64_t progress(const Worker &worker) const;
  void call_reserves();
  void dispatch();
  void watch_memory(Worker &worker);

  Budget &budget_;
  Budget all_;
  unsigned idle_;
  bool has_spare_cores_;
  std::uint64_t advance_ = 0, call_ = UINT64_MAX, last_tick_ = UINT64_MAX;
  const char *last_reason_ = nullptr;
  const Budget *alone_ = nullptr;
  std::size_t resident_, memory_limit_;
  std::mutex mutex_;
  std::condition_variable starter_;
  std::deque<Worker> workers_;
  std::string limit_reason_;
  bool starved_ = false;
};

} // namespace trawl
