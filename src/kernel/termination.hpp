// Proofs that every run of a transition system ends, or that one does not. docs/termination.md has their format.
#pragma once

#include "src/kernel/obligation.hpp"
#include "src/syntax/transitions.hpp"

namespace trawl::kernel {

Verdict check_termination(const Tools &tools, const syntax::TransitionSystem &system,
                          const syntax::TerminationProof &proof);

/// Gives the verdict of `check_derivation`, with an advisor of its choice.
using DerivationJudge = std::function<Verdict(const syntax::Problem &, const syntax::Derivation &)>;

Verdict check_nontermination(const Tools &tools, const syntax::TransitionSystem &system,
                             const syntax::NonterminationProof &proof, const DerivationJudge &derives);

} // namespace trawl::kernel
