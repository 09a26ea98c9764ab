#include "src/engine/portfolio/scheduler.hpp"

#include "src/engine/portfolio/resident.hpp"

#include <malloc.h>

#include <algorithm>
#include <thread>
#include <utility>
#include <vector>

namespace trawl {
namespace {

constexpr std::uint64_t turn = 400000;
constexpr std::size_t usual_memory = std::size_t{3584} << 20;

} // namespace

Scheduler::Scheduler(Budget &budget, unsigned jobs, std::size_t memory)
    : budget_(budget), all_(&budget), idle_(jobs), has_spare_cores_(jobs > 1), resident_(resident_bytes()),
      memory_limit_(memory != 0 ? memory : resident_ + usual_memory) {}

std::size_t Scheduler::add(std::uint64_t share, std::function<void(Budget &)> work, std::optional<std::size_t> after) {
  Worker &worker = workers_.emplace_back(&all_, share, std::move(work));
  if (after) worker.after = &workers_[*after];
  worker.budget.on_poll([this, &worker] {
    if (worker.budget.spent() - worker.charged >= turn) yield(worker, false);
  });
  return workers_.size() - 1;
}

void Scheduler::slow_down(const Budget &own, std::function<std::uint64_t()> factor) {
  const std::lock_guard lock(mutex_);
  std::ranges::find(workers_, &own, [](const Worker &worker) { return &worker.budget; })->slowdown = std::move(factor);
}

void Scheduler::stop_after(std::uint64_t ticks, const char *reason) {
  const std::lock_guard lock(mutex_);
  if (budget_.spent() + ticks >= last_tick_) return;
  last_tick_ = budget_.spent() + ticks;
  last_reason_ = reason;
}

void Scheduler::run_alone(const Budget &own, const std::function<void()> &work) {
  const auto reserve_for = [this](const Budget *only) {
    const std::lock_guard lock(mutex_);
    alone_ = only;
    dispatch();
  };
  reserve_for(&own);
  try {
    work();
  } catch (...) {
    reserve_for(nullptr);
    throw;
  }
  reserve_for(nullptr);
}

std::uint64_t Scheduler::spent() {
  const std::lock_guard lock(mutex_);
  return budget_.spent();
}

void Scheduler::run() {
  // A thread is made when its worker first gets a turn, which on easy problems most never do.
  std::vector<std::jthread> threads;
  std::unique_lock lock(mutex_);
  dispatch();
  while (!std::ranges::all_of(workers_, &Worker::ended)) {
    for (Worker &worker : workers_) {
      if (!worker.awake || worker.started) continue;
      worker.started = true;
      try {
        threads.emplace_back([this, &worker] {
          worker.work(worker.budget);
          yield(worker, true);
        });
      } catch (const std::system_error &) {
        starved_ = worker.ended = true;
        worker.awake = false;
        ++idle_;
        dispatch();
      }
    }
    starter_.wait(lock, [&] {
      return std::ranges::all_of(workers_, &Worker::ended) ||
             std::ranges::any_of(workers_, [](const Worker &worker) { return worker.awake && !worker.started; });
    });
  }
}

bool Scheduler::may_run(const Worker &worker) const {
  return !worker.awake && !worker.ended && (worker.after == nullptr || worker.after->ended) &&
         (alone_ == nullptr || alone_ == &worker.budget) && (worker.share > 0 || has_spare_cores_);
}

std::uint64_t Scheduler::progress(const Worker &worker) const {
  return worker.share == 0 ? UINT64_MAX : (advance_ + worker.charged + worker.handicap) / worker.share;
}

// They join level with the worker that is furthest behind. Otherwise they would first make up for all the time before.
void Scheduler::call_reserves() {
  call_ = UINT64_MAX;
  std::uint64_t least = UINT64_MAX;
  for (const Worker &worker : workers_)
    if (worker.started && !worker.ended) least = std::min(least, progress(worker));
  for (Worker &worker : workers_) {
    if (worker.share > 0) continue;
    worker.share = 1;
    if (least != UINT64_MAX) worker.handicap += least - std::min(least, progress(worker));
  }
}

void Scheduler::dispatch() {
  const auto is_regular = [](const Worker &worker) { return worker.share > 0 && !worker.ended; };
  const bool is_over =
      all_.stop_reason() != nullptr || (!has_spare_cores_ && std::ranges::none_of(workers_, is_regular));
  for (; idle_ > 0; --idle_) {
    Worker *next = nullptr;
    for (Worker &worker : workers_) {
      if (!worker.started && !worker.awake && is_over) worker.ended = true;
      if (may_run(worker) && (next == nullptr || progress(worker) < progress(*next))) next = &worker;
    }
    if (next == nullptr) break;
    next->awake = true;
    (next->started ? next->wake : starter_).notify_one();
  }
}

void Scheduler::yield(Worker &worker, bool ended) {
  std::unique_lock lock(mutex_);
  const std::uint64_t ticks = worker.budget.spent() - std::exchange(worker.charged, worker.budget.spent());
  if (worker.slowdown && !ended) worker.handicap += ticks * (worker.slowdown() - 1);
  try {
    budget_.spend(ticks);
  } catch (const Interrupted &limit) {
    if (limit_reason_.empty()) limit_reason_ = limit.what();
    if (all_.stop_reason() == nullptr) stop(limit_reason_.c_str());
  }
  if (budget_.spent() >= last_tick_ && all_.stop_reason() == nullptr) stop(last_reason_);
  worker.ended = ended;
  if (budget_.spent() >= call_) call_reserves();
  watch_memory(worker);
  worker.awake = false;
  ++idle_;
  dispatch();
  if (ended)
    starter_.notify_one();
  else
    worker.wake.wait(lock, [&] { return worker.awake; });
}

// Growth is put down to the worker whose turn ends.
void Scheduler::watch_memory(Worker &worker) {
  if (worker.ended && resident_ > memory_limit_ / 2) malloc_trim(0);
  const std::size_t now = resident_bytes();
  worker.memory += now - std::min(now, std::exchange(resident_, now));
  if (now < memory_limit_ / 10 * 8) return;
  Worker *hungriest = nullptr;
  std::size_t running = 0;
  for (Worker &other : workers_) {
    if (other.ended || (!other.started && other.share == 0)) continue;
    if (other.budget.stop_reason() != nullptr) return;
    ++running;
    if (hungriest == nullptr || other.memory > hungriest->memory) hungriest = &other;
  }
  if (running > 1) hungriest->budget.stop("memory limit");
}

} // namespace trawl
