#pragma once

#include "src/cli/console.hpp"

namespace trawl::cli {

/// Starts a thread that watches the clock, the resident memory, and the signals SIGINT, SIGTERM and SIGXCPU. At a limit
/// it stops `budget`; if the process has not ended a moment later, it gives up on `console` itself. Call it before any
/// other thread starts. Both objects must last until the process ends. A limit of 0 is none. False if the system
/// refuses the thread. With `progress`, it has the console show that from the third second on.
bool start_watchdog(Budget &budget, Console &console, double seconds, std::size_t bytes, bool progress);

} // namespace trawl::cli
