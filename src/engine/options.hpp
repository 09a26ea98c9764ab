#pragma once

#include "solver/base/option_table.hpp"

namespace trawl {

// clang-format off
#define TRAWL_ENGINE_OPTIONS(FLAG, NUMBER, CHOICE) \
  FLAG(refine, "trl.refine", true, "refine or restart when an error trace is spurious")
// clang-format on

struct EngineOptions {
  TRAWL_OPTIONS(TRAWL_ENGINE_OPTIONS)

  /// Turns off all that the paper does not print.
  void use_paper_preset();
};

} // namespace trawl
