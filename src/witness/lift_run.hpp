#pragma once

#include "src/witness/lift_steps.hpp"

namespace trawl::witness {

/// The derivation behind a counterexample of the simplified system, checked against the clauses. Throws `LiftFailure`.
Derivation lift_run(const Context &context, const HornSystem &system, const passes::Simplified &simplified,
                    const Counterexample &counterexample);

} // namespace trawl::witness
