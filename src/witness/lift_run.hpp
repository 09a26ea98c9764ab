#pragma once

#include "src/witness/lift_steps.hpp"

namespace trawl::witness {

/// The derivation behind a run of the simplified system, checked against the clauses. Throws `LiftFailure`.
Derivation lift_run(const Context &context, const HornSystem &system, const chc::Simplified &simplified,
                    const Run &run);

} // namespace trawl::witness
