// What the questions of termination and of liveness share: how the search is set up, and how its proofs are judged.
#pragma once

#include "src/kernel/termination.hpp"
#include "src/lower/clauses.hpp"
#include "src/pipeline/configuration.hpp"
#include "src/temporal/decide.hpp"

namespace trawl::session {

/// Without a judge.
temporal::Settings search_settings(const Configuration &options);

/// A proof that the search has found.
struct FoundProof {
  /// Whether it says that there is no infinite run.
  bool ends;
  /// Comes first, checked or not. This and the next may throw `Unsupported`.
  std::function<void()> prepare;
  std::function<kernel::Verdict()> check;
  /// Is told `true` when the answer only waits for an optional check, and `false` if it falls.
  std::function<void(bool)> stands;
};

/// Checks it to the end under `check`, or if the clauses are too coarse to be trusted. Otherwise the check has a budget
/// that grows with the ticks of the search.
std::optional<temporal::Objection> judge_proof(const Context &context, const lower::Clauses &clauses,
                                               const SolveOptions &options, std::uint64_t search_ticks,
                                               const FoundProof &proof);

/// Refers to its arguments.
kernel::DerivationJudge derivation_judge(const Context &context, syntax::Terms &terms);

/// The response to a saved witness of this kind, with its end.
std::string verdict_line(const kernel::Verdict &verdict, const std::string &kind);

} // namespace trawl::session
