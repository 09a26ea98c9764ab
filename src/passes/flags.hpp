#pragma once

#include "src/passes/graph.hpp"

namespace trawl::passes {

/// Turns the integer locals that take one of two values, and are compared with constants only, into Booleans: front
/// ends for C compute conditions in this way. Where a conjunct determines such a local, it becomes an equivalence.
Formula flags_to_booleans(const Context &context, Formula formula, VariablePool &pool);

} // namespace trawl::passes
