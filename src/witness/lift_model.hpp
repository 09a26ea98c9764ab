#pragma once

#include "src/chc/witness.hpp"
#include "src/passes/simplify.hpp"

namespace trawl::witness {

/// The ticks for eliminating the quantifiers of one predicate, after which it keeps them.
constexpr std::uint64_t usual_effort = 200000000;

/// A model of the input's clauses, from one invariant for each location of the simplified system.
Interpretation lift_model(const Context &context, const passes::Simplified &simplified,
                          const std::vector<Invariant> &invariants, std::uint64_t effort = usual_effort);

} // namespace trawl::witness
