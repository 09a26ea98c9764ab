#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"

namespace trawl::witness {

/// Why a checked derivation may not be one of the input: a step depends on the value of a `Gap`. Requires inferences
/// with their assignments.
std::optional<std::string> doubt_about(const Context &context, const HornSystem &system, Derivation derivation);

} // namespace trawl::witness
