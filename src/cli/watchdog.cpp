#include "src/cli/watchdog.hpp"

#include "src/engine/portfolio/resident.hpp"

#include <csignal>
#include <thread>

namespace trawl::cli {
namespace {

using namespace std::chrono_literals;
using Clock = Budget::Clock;

/// Returns the reason to stop, once there is one.
const char *await_limit(const sigset_t &signals, std::optional<Clock::time_point> deadline, std::size_t bytes,
                        Console *progress) {
  for (Clock::time_point next_line = Clock::now() + 2s;;) {
    if (progress != nullptr && Clock::now() >= next_line) {
      progress->show_progress();
      next_line = Clock::now() + 500ms;
    }
    std::chrono::nanoseconds pause = bytes != 0 ? 10ms : progress != nullptr ? 100ms : std::chrono::milliseconds(1h);
    if (deadline) pause = std::min(pause, *deadline - Clock::now());
    if (pause <= 0ns) return "timeout";
    const timespec wait{pause / 1s, (pause % 1s).count()};
    switch (::sigtimedwait(&signals, nullptr, &wait)) {
    case SIGINT: return "interrupted (SIGINT)";
    case SIGTERM: return "terminated (SIGTERM)";
    case SIGXCPU: return "CPU time limit (SIGXCPU)";
    default:
      if (bytes != 0 && resident_bytes() > bytes) return "memory limit";
    }
  }
}

} // namespace

bool start_watchdog(Budget &budget, Console &console, double seconds, std::size_t bytes, bool progress) try {
  std::optional<Clock::time_point> deadline;
  if (seconds > 0)
    deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  budget.set_deadline(deadline);

  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGXCPU}) sigaddset(&signals, signal);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  std::thread([&budget, &console, signals, deadline, bytes, progress] {
    const char *reason = await_limit(signals, deadline, bytes, progress ? &console : nullptr);
    budget.stop(reason);
    // An orderly end has the better statistics, since running timers count only when they stop.
    std::this_thread::sleep_for(40ms);
    console.give_up(reason);
  }).detach();
  return true;
} catch (const std::system_error &) {
  return false;
}

} // namespace trawl::cli
