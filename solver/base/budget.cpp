#include "solver/base/budget.hpp"

#include <algorithm>

namespace trawl {

const char *Budget::stop_reason() const {
  for (const Budget *budget = this; budget != nullptr; budget = budget->parent_) {
    if (const char *reason = budget->reason_) return reason;
    if (budget->deadline_ && Clock::now() >= *budget->deadline_) return "timeout";
  }
  return nullptr;
}

void Budget::limit_ticks(std::uint64_t ticks) {
  constexpr std::uint64_t never = std::numeric_limits<std::uint64_t>::max();
  last_tick_ = ticks == 0 || ticks > never - spent_ ? never : spent_ + ticks;
  next_poll_ = std::min(next_poll_, last_tick_);
}

void Budget::poll() {
  constexpr std::uint64_t interval = 20000;
  next_poll_ = spent_;
  if (hook_) hook_();
  if (spent_ >= last_tick_ && stop_reason() == nullptr) stop("tick limit");
  if (const char *reason = stop_reason()) throw Interrupted(reason);
  if (spent_ >= limit_) throw Interrupted("work limit");
  next_poll_ = std::min({limit_, last_tick_, spent_ + interval});
}

bool Budget::attempt(std::uint64_t ticks, const std::function<void()> &work) {
  const std::uint64_t outer = limit_;
  if (spent_ < outer && ticks < outer - spent_) limit_ = spent_ + ticks;
  next_poll_ = std::min(next_poll_, limit_);
  try {
    work();
  } catch (const Interrupted &) {
    const bool ours = spent_ >= limit_ && spent_ < outer && stop_reason() == nullptr;
    limit_ = outer;
    if (ours) return false;
    throw;
  } catch (...) {
    limit_ = outer;
    throw;
  }
  limit_ = outer;
  return true;
}

} // namespace trawl
