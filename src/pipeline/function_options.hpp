#pragma once

#include "solver/base/option_table.hpp"

namespace trawl {

// clang-format off
#define TRAWL_FUNCTION_OPTIONS(FLAG, NUMBER, CHOICE) \
  FLAG(prove, "functions.prove", true, "read predicates over recursive datatypes as functions, and prove the queries by induction") \
  FLAG(test, "functions.test", true, "run those functions on small values, to find a counterexample") \
  NUMBER(glance, "functions.glance", 1000, 0, 1000000000, "thousands of ticks that the engines get before either")
// clang-format on

/// For `src/session/functions.hpp`.
struct FunctionOptions {
  TRAWL_OPTIONS(TRAWL_FUNCTION_OPTIONS)
};

} // namespace trawl
