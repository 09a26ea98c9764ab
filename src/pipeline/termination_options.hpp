#pragma once

#include "solver/base/option_table.hpp"

namespace trawl {

// clang-format off
#define TRAWL_TERMINATION_OPTIONS(FLAG, NUMBER, CHOICE) \
  NUMBER(ranks, "termination.ranks", 3, 0, 1000, "share of the time for ranks and the refinement of control flow") \
  NUMBER(safety, "termination.safety", 2, 0, 1000, "share of the time for proofs of termination by safety") \
  NUMBER(trl, "termination.trl", 1, 0, 1000, "share of the time for TRL with well-founded relations") \
  NUMBER(recurrence, "termination.recurrence", 4, 0, 1000, "share of the time for recurrent sets") \
  NUMBER(counting, "live.counting", 1, 0, 1000, "share of the time for a bound on the steps that violate a property") \
  NUMBER(lassos, "live.lassos", 1, 0, 1000, "share of the time for the search for lassos as a question of safety") \
  FLAG(chain, "termination.chain", true, "bypass locations whose next step is determined") \
  FLAG(invariants, "termination.invariants", true, "look for cheap invariants before ranks")
// clang-format on

/// For the engines of `src/temporal`.
struct TerminationOptions {
  TRAWL_OPTIONS(TRAWL_TERMINATION_OPTIONS)
};

} // namespace trawl
