#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

namespace trawl {

/// One thread counts; any thread may read.
class Counter {
public:
  void operator+=(std::uint64_t amount) { value_.store(value() + amount, std::memory_order_relaxed); }
  void operator++() { *this += 1; }
  std::uint64_t value() const { return value_.load(std::memory_order_relaxed); }

private:
  std::atomic<std::uint64_t> value_ = 0;
};

/// Counters, timers and notes by name ("component.what"). Safe to read while work goes on.
class Statistics {
public:
  struct Snapshot {
    std::map<std::string, std::uint64_t> counts;
    std::map<std::string, double> seconds;
    std::map<std::string, std::string> notes;
  };

  /// References stay valid, so that hot code looks a name up once.
  Counter &counter(std::string_view name) { return find(counters_, name); }
  /// Nanoseconds, for `Stopwatch`.
  Counter &timer(std::string_view name) { return find(timers_, name); }
  void note(const std::string &name, std::string text);
  /// A table for another thread. Its names appear here under `name`.
  Statistics &child(const std::string &name);
  Snapshot snapshot() const;

private:
  using Counters = std::map<std::string, Counter, std::less<>>;
  Counter &find(Counters &table, std::string_view name);
  void collect(const std::string &prefix, Snapshot &into) const;

  mutable std::mutex mutex_;
  Counters counters_, timers_;
  std::map<std::string, std::string> notes_;
  std::map<std::string, std::unique_ptr<Statistics>> children_;
};

/// Adds its own lifetime to a timer.
class Stopwatch {
public:
  explicit Stopwatch(Counter &timer) : timer_(timer) {}
  Stopwatch(const Stopwatch &) = delete;
  Stopwatch &operator=(const Stopwatch &) = delete;
  ~Stopwatch() { timer_ += std::chrono::nanoseconds(std::chrono::steady_clock::now() - start_).count(); }

private:
  Counter &timer_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace trawl
