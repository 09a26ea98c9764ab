#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"

namespace trawl {

/// Verifies any witness against the clauses, with fresh solvers. Returns what is wrong with it, for users, or nothing
/// if it is valid. Throws `Interrupted` at a limit.
std::optional<std::string> check_witness(const Context &context, const HornSystem &system, const Witness &witness);

} // namespace trawl
