#include "src/session/proof_judge.hpp"

#include "src/check/answers.hpp"

#include <algorithm>

namespace trawl::session {
namespace {

/// Whether the clauses may have steps that the input does not.
bool is_abstract(const lower::Clauses &clauses) {
  return !clauses.is_exact() ||
         std::ranges::any_of(clauses.system().clauses, [](const Clause &clause) { return !clause.gaps.empty(); });
}

kernel::Verdict check_on_budget(Budget &budget, const EngineOptions &engine, std::uint64_t search_ticks,
                                const FoundProof &proof) {
  constexpr std::uint64_t for_any_answer = 10000000;
  kernel::Verdict verdict = kernel::Verdict::undecided(engine.check ? "its budget ran out" : "it is turned off");
  if (!engine.check) return verdict;
  proof.stands(true);
  try {
    budget.attempt((search_ticks + for_any_answer) / 100 * engine.check_effort, [&] { verdict = proof.check(); });
  } catch (const Interrupted &limit) {
    verdict.reason = limit.what();
  }
  return verdict;
}

} // namespace

temporal::Settings search_settings(const Configuration &options) {
  temporal::Settings settings{options.termination, options.solve};
  if (options.solve.settings.engine == "trl") {
    TerminationOptions &shares = settings.options;
    shares.ranks = shares.safety = shares.recurrence = shares.counting = shares.lassos = 0;
    shares.trl = 1;
  }
  return settings;
}

std::optional<temporal::Objection> judge_proof(const Context &context, const lower::Clauses &clauses,
                                               const SolveOptions &options, std::uint64_t search_ticks,
                                               const FoundProof &proof) {
  const bool is_required = options.check || clauses.needs_check() || (!proof.ends && is_abstract(clauses));
  kernel::Verdict verdict = kernel::Verdict::undecided({});
  try {
    proof.prepare();
    verdict = is_required ? proof.check() : check_on_budget(context.budget, options.engine, search_ticks, proof);
  } catch (const syntax::Unsupported &construct) {
    verdict.reason = std::string("it needs ") + construct.what();
  }
  context.statistics.note("check", verdict.is_valid() ? "confirmed" : verdict.reason);
  const bool is_fault = verdict.status == kernel::Verdict::Status::invalid && !is_abstract(clauses);
  if (verdict.is_valid() || (!is_required && !is_fault)) return std::nullopt;
  proof.stands(false);
  return temporal::Objection{verdict.reason, is_fault};
}

kernel::DerivationJudge derivation_judge(const Context &context, syntax::Terms &terms) {
  return [&context, &terms](const syntax::Problem &problem, const syntax::Derivation &derivation) {
    try {
      return check::derivation(context, lower::Clauses(context, terms, problem), derivation);
    } catch (const syntax::InputError &error) {
      return kernel::Verdict::undecided(std::string("it needs ") + error.what());
    }
  };
}

std::string verdict_line(const kernel::Verdict &verdict, const std::string &kind) {
  if (verdict.is_valid()) return "valid " + kind + "\n";
  const char *status = verdict.status == kernel::Verdict::Status::invalid ? "invalid " : "undecided ";
  return status + kind + ": " + verdict.reason + "\n";
}

} // namespace trawl::session
