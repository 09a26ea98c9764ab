#pragma once

#include "src/witness/lift_steps.hpp"

namespace trawl::witness {

/// The longest derivation that is always written out.
constexpr std::size_t longest_written_out = 10000;

/// The derivation behind a run of the simplified system, checked against the clauses. Throws `LiftFailure`.
Derivation lift_run(const Context &context, const HornSystem &system, const chc::Simplified &simplified,
                    const Run &run);

} // namespace trawl::witness
