// Proofs that every run of a transition system ends, or that one does not. docs/termination.md has their format.
#pragma once

#include "src/kernel/obligation.hpp"
#include "src/syntax/transitions.hpp"

namespace trawl::kernel {

/// Throws a `Refusal` that names the fault, unless the conjuncts are shown to contradict each other.
void refute_or_refuse(const Tools &tools, std::vector<Term> conjuncts, const std::string &fault);
Term falls(Terms &terms, Term before, Term after);
/// That a rank falls while no earlier one rises, and that none rises. Those that are missing are 0.
std::pair<Term, Term> compare_ranks(Terms &terms, std::vector<Term> before, std::vector<Term> after);

Verdict check_termination(const Tools &tools, const syntax::TransitionSystem &system,
                          const syntax::TerminationProof &proof);

/// Gives the verdict of `check_derivation`, with an advisor of its choice.
using DerivationJudge = std::function<Verdict(const syntax::Problem &, const syntax::Derivation &)>;

Verdict check_nontermination(const Tools &tools, const syntax::TransitionSystem &system,
                             const syntax::NonterminationProof &proof, const DerivationJudge &derives);

} // namespace trawl::kernel
