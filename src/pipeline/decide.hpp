#pragma once

#include "src/pipeline/referee.hpp"
#include "src/transform/chain.hpp"

namespace trawl {

/// Transforms the chain's clauses further, simplifies them and runs the engines. The evidence is for the chain's
/// source. There is a `referee` if that is the input, and none for the clauses of a reduction. May throw `Interrupted`.
ClauseOutcome decide(const Context &context, transform::Chain chain, const SolveOptions &options, Referee *referee);

} // namespace trawl
