#pragma once

#include "src/temporal/argument.hpp"

namespace trawl::temporal {

/// Strengthens the invariants of the nodes from which level steps can be reached, by conjunctions of literals. It
/// spends at most `effort` on each strongly connected part.
void find_invariants(const Context &context, Argument &argument, std::uint64_t effort);

} // namespace trawl::temporal
