// The kinds of system that engines and transformations accept. An objection says why a system is not of the kind, or
// is null.
#pragma once

#include "src/chc/rules.hpp"

namespace trawl {

/// The nodes of all constraints.
std::size_t size_of(const RuleSystem &system);
/// Whether it is so small that the cheap invariants take next to no time.
bool is_small(const RuleSystem &system);

template <class System> const char *takes_any(const System & /*system*/) { return nullptr; }
const char *needs_linear(const RuleSystem &system);
const char *needs_branching(const RuleSystem &system);
const char *needs_compounds(const RuleSystem &system);

} // namespace trawl
