#include "src/pipeline/referee.hpp"

#include "src/witness/check.hpp"
#include "src/witness/gaps.hpp"

#include <algorithm>
#include <ostream>

namespace trawl {
namespace {

bool has_gaps(const HornSystem &system) {
  return std::ranges::any_of(system.clauses, [](const Clause &clause) { return !clause.gaps.empty(); });
}

std::string failed_check(const Finding &finding) { return "the witness failed its check: " + finding.message; }

} // namespace

Referee::Referee(const Context &context, const HornSystem &system, const SolveOptions &options)
    : statistics_(context.statistics), system_(system), options_(options), start_(context.budget.spent()) {}

Finding Referee::check(const Context &context, const Witness &witness) const {
  if (options_.checker) return options_.checker(context, witness);
  if (auto fault = check_witness(context, system_, witness)) return Finding::refuted(std::move(*fault));
  if (const auto *derivation = std::get_if<Derivation>(&witness); derivation != nullptr && has_gaps(system_))
    if (auto doubt = witness::doubt_about(context, system_, *derivation)) return Finding::undecided(std::move(*doubt));
  return Finding::confirmed();
}

std::optional<std::string> Referee::objection_to(const Context &context, const Derivation &derivation) {
  const Finding finding = check(context.with(context.budget, statistics_), derivation);
  if (finding.status == Finding::Status::confirmed) {
    statistics_.note("check", "confirmed");
    return std::nullopt;
  }
  has_objected_ = true;
  if (finding.status == Finding::Status::undecided) {
    report("undecided", finding.message);
    return finding.message;
  }
  report("refuted", failed_check(finding));
  // A checker may know the value of what the clauses leave open. Without gaps, it and the clauses cannot both be right.
  if (!has_gaps(system_)) {
    ++statistics_.counter("witness.rejected");
    report_fault(statistics_, options_.settings, "the way back", failed_check(finding));
  }
  return failed_check(finding);
}

std::shared_ptr<const Witness> Referee::build(const Context &context, LazyModel &model) {
  const Stopwatch stopwatch(statistics_.timer("witness.model"));
  auto built = std::make_shared<const Witness>(model(context));
  model = [built](const Context &) { return std::get<Interpretation>(*built); };
  return built;
}

Finding Referee::check_model(const Context &context, const Witness &model) {
  Finding finding = check(context, model);
  switch (finding.status) {
  case Finding::Status::confirmed: report("confirmed", "the model is confirmed"); break;
  case Finding::Status::undecided: report("undecided", "the model is undecided: " + finding.message); break;
  case Finding::Status::refuted:
    ++statistics_.counter("witness.rejected");
    report("refuted", "the model is refuted: " + finding.message);
    throw std::logic_error(failed_check(finding));
  }
  return finding;
}

// A limit takes nothing away here: without the check, the answer would have been given by now.
void Referee::check_within_budget(const Context &context, LazyModel &model, const Verification &verify,
                                  std::uint64_t ticks) {
  // So that a model that was found at once has a budget too.
  constexpr std::uint64_t head_start = 10000000;
  const std::uint64_t allowed = (head_start + ticks - start_) / 100 * options_.engine.check_effort;
  std::optional<Finding> finding;
  std::string limit = "its budget";
  try {
    const auto built = options_.wants_model ? build(context, model) : nullptr;
    context.budget.attempt(allowed, [&] { finding = check_model(context, built ? *built : *build(context, model)); });
    if (verify && (!finding || finding->status != Finding::Status::confirmed))
      verify(context.with(context.budget, statistics_));
  } catch (const Interrupted &outer) {
    limit = std::string("a limit (") + outer.what() + ")";
  } catch (const std::bad_alloc &) {
    limit = "a limit (out of memory)";
  }
  if (!finding) report("unfinished", "the check of the model is stopped by " + limit + ", and the verdict stands");
}

ClauseVerdict Referee::examine(const Context &context, LazyModel model, const Verification &verify,
                               std::uint64_t ticks) {
  const Context own = context.with(context.budget, statistics_).plain();
  const std::uint64_t before = own.budget.spent();
  // For the case that the process ends before the check does.
  statistics_.note("check", "unfinished");
  std::optional<Unknown> undecided;
  if (options_.check) {
    const Finding finding = check_model(own, *build(own, model));
    if (finding.status == Finding::Status::undecided)
      undecided = Unknown{"the model could not be checked: " + finding.message};
  } else {
    const auto announce = options_.on_standing ? options_.on_standing : [](bool) {};
    announce(true);
    try {
      check_within_budget(own, model, verify, ticks);
    } catch (...) {
      announce(false);
      throw;
    }
  }
  statistics_.counter("check.ticks") += own.budget.spent() - before;
  return undecided ? ClauseVerdict(*undecided) : std::move(model);
}

void Referee::report(const std::string &outcome, const std::string &line) {
  statistics_.note("check", outcome);
  ++statistics_.counter("check." + outcome);
  const EngineSettings &settings = options_.settings;
  if (settings.verbosity == 0 || settings.log == nullptr) return;
  const std::lock_guard lock(*settings.log_mutex);
  *settings.log << "check: " + line + "\n" << std::flush;
}

} // namespace trawl
