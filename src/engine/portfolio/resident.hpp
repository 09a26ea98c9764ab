#pragma once

#include <unistd.h>

#include <cstddef>
#include <fstream>

namespace trawl {

/// The memory that this process occupies now; 0 without `/proc`.
inline std::size_t resident_bytes() {
  std::size_t size = 0, resident = 0;
  std::ifstream("/proc/self/statm") >> size >> resident;
  return resident * static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
}

} // namespace trawl
