// How many rounds the randomised tests run, and under which options.
#pragma once

#include "tests/solver/support.hpp"

#include <cstdlib>

namespace trawl::test {

/// The usual number, times `TRAWL_TEST_EFFORT`.
inline std::uint32_t rounds(std::uint32_t usual) {
  const char *factor = std::getenv("TRAWL_TEST_EFFORT");
  return usual * (factor == nullptr ? 1 : std::stoul(factor));
}

/// A third of the seeds get the defaults, exactly as they are shipped. The others get random options and the
/// self-check.
inline void vary(SolverOptions &options, Generator &random, std::uint32_t seed) {
  options = {};
  if (seed % 3 == 0) return;
  random.randomise(options);
  options.self_check = true;
}

} // namespace trawl::test
