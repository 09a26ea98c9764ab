#include "src/pipeline/decide.hpp"

#include "src/witness/lift_model.hpp"
#include "src/witness/lift_run.hpp"

#include <algorithm>
#include <ostream>
#include <streambuf>

namespace trawl {
namespace {

/// Passes whole lines on to a log, each after a prefix.
class InnerLog final : public std::streambuf {
public:
  InnerLog(const EngineSettings &outer, std::string prefix) : outer_(outer), prefix_(std::move(prefix)) {}

private:
  int overflow(int letter) override {
    if (letter != traits_type::eof()) line_ += traits_type::to_char_type(letter);
    if (line_.ends_with('\n')) {
      const std::lock_guard lock(*outer_.log_mutex);
      *outer_.log << prefix_ + std::exchange(line_, {}) << std::flush;
    }
    return traits_type::not_eof(letter);
  }

  const EngineSettings &outer_;
  std::string prefix_, line_;
};

/// The pipeline once more, on the one core of the engine that asks. Its lines in the log go under that engine's name,
/// as its statistics do.
ClauseSolver inner_solver(std::shared_ptr<const SolveOptions> options, std::string asker) {
  return [options = std::move(options), asker = std::move(asker)](const Context &context, const HornSystem &system,
                                                                  Traits futile) {
    SolveOptions inner = *options;
    EngineSettings &settings = inner.settings;
    settings.jobs = 1;
    settings.memory = 0;
    settings.futile = settings.futile | futile;
    for (const EngineEntry &entry : settings.registry)
      if (entry.traits.has(Trait::transforms) && entry.family == settings.engine) settings.engine = "auto";
    // One that only the user has given a share, as an extension's, need not know that it is futile on its own result.
    std::erase_if(settings.registry, [&](const EngineEntry &entry) { return entry.name == asker && entry.share == 0; });
    InnerLog lines(options->settings, asker + "/");
    std::ostream log(&lines);
    if (settings.log != nullptr) settings.log = &log;
    settings.log_mutex = std::make_shared<std::mutex>();
    return decide(context, transform::Chain(system), inner, nullptr);
  };
}

/// Gives each engine an inner solver that knows its name.
void allow_inner_solvers(EngineSettings &settings, SolveOptions options) {
  const auto shared = std::make_shared<const SolveOptions>(std::move(options));
  settings.solve_clauses = inner_solver(shared, "inner");
  for (EngineEntry &entry : settings.registry)
    entry.run = [run = std::move(entry.run), solver = inner_solver(shared, entry.name)](Task task) {
      task.solve_clauses = solver;
      return run(task);
    };
}

class Pipeline {
public:
  Pipeline(const Context &context, const transform::Chain &chain, const SolveOptions &options,
           const SimplifyOptions &passes, Referee *referee)
      : context_(context), chain_(chain), options_(options), referee_(referee), may_retry_(passes.slice),
        log_(options.settings.verbosity > 0 ? options.settings.log : nullptr),
        simplified_(std::make_shared<passes::Simplified>(passes::simplify(context, chain.clauses(), passes, log_))) {
    for (const auto &[name, pass] : options.passes)
      std::ranges::copy(pass(context, simplified_->layout.system), std::back_inserter(assumed_));
  }

  /// Nothing if a counterexample was lost because the values of sliced arguments have no compact form, or because
  /// the chain's clauses derive more than its source.
  std::optional<ClauseOutcome> run() {
    Verdict verdict = run_engines(context_, simplified_->layout.system, settings(), options_.engine,
                                  std::bind_front(&Pipeline::accept, this));
    if (settled_) return ClauseOutcome{std::move(*settled_)};
    if (auto *safe = std::get_if<Safe>(&verdict)) {
      if (!chain_.keeps_sat())
        return ClauseOutcome{Unknown{"there is no counterexample among the steps that are left"}};
      if (referee_ != nullptr && options_.check) return ClauseOutcome{Unknown{"the proof of safety was not checked"}};
      return ClauseOutcome{model_of(*safe), with_its_rules(safe->verify)};
    }
    if (retry_) return std::nullopt;
    if (doubt_ && context_.budget.stop_reason() == nullptr) return ClauseOutcome{Unknown{*doubt_}};
    const auto *unknown = std::get_if<Unknown>(&verdict);
    const std::string reason = unknown != nullptr ? unknown->reason : "no counterexample was checked";
    return ClauseOutcome{Unknown{reason.ends_with(failure_) ? reason : reason + " (" + failure_ + ")"}};
  }

private:
  EngineSettings settings() {
    SolveOptions inner = options_;
    // The proofs of a reduction are examined as a part of the whole, and those for a part of the steps do not count.
    const bool examines = referee_ != nullptr && referee_->examines_models();
    if (examines || !chain_.keeps_sat()) inner.settings.examine = [](const Context &, const Safe &, std::uint64_t) {};
    EngineSettings settings = inner.settings;
    if (examines && chain_.keeps_sat()) settings.examine = std::bind_front(&Pipeline::examine, this);
    allow_inner_solvers(settings, std::move(inner));
    return settings;
  }

  LazyModel model_of(Safe safe) const {
    return
        [chain = chain_, simplified = simplified_, safe = std::move(safe), assumed = assumed_](const Context &context) {
          std::vector<Invariant> invariants = safe.invariants(context);
          for (const auto &[location, fact] : assumed) {
            auto &[formula, complemented] = invariants[index(location)];
            formula = context.terms.conjunction({formula ^ complemented, fact}) ^ complemented;
          }
          return chain.model_back(context, witness::lift_model(context, *simplified, invariants));
        };
  }

  /// A verification refers to the rules, and so must keep them.
  Verification with_its_rules(const Verification &verify) const {
    if (!verify) return {};
    return [rules = simplified_, verify](const Context &context) { verify(context); };
  }

  void examine(const Context &context, const Safe &safe, std::uint64_t ticks) {
    try {
      settled_ = referee_->examine(context, model_of(safe), safe.verify, ticks);
    } catch (const std::logic_error &fault) {
      failure_ = fault.what();
      throw;
    }
  }

  Reception accept(const Context &context, const Counterexample &counterexample) {
    std::variant<transform::Obstacle, Derivation> back;
    try {
      const Stopwatch stopwatch(context.statistics.timer("witness.derivation"));
      back =
          chain_.derivation_back(context, witness::lift_run(context, chain_.clauses(), *simplified_, counterexample));
    } catch (const witness::LiftFailure &failure) {
      const bool too_long = failure.cause() == witness::LiftFailure::Cause::too_long;
      ++context.statistics.counter(too_long ? "witness.too-long" : "witness.rejected");
      failure_ = failure.what();
      retry_ = retry_ || (too_long && may_retry_);
      if (log_ != nullptr) *log_ << failure_ << '\n';
      return retry_ ? Reception::accepted : Reception::rejected;
    }
    // `lift_run` has checked it against the chain's clauses. So these have no model, whatever becomes of it now.
    std::optional<std::string> objection;
    if (std::holds_alternative<transform::Obstacle>(back) && !chain_.keeps_unsat()) {
      retry_ = true;
      return Reception::accepted;
    }
    if (const auto *obstacle = std::get_if<transform::Obstacle>(&back))
      objection = obstacle->reason;
    else if (referee_ != nullptr)
      objection = referee_->objection_to(context, std::get<Derivation>(back));
    if (!objection) {
      settled_ = std::get<Derivation>(std::move(back));
      return Reception::accepted;
    }
    if (!doubt_) doubt_ = failure_ = *objection;
    return Reception::doubtful;
  }

  const Context &context_;
  const transform::Chain &chain_;
  const SolveOptions &options_;
  Referee *referee_;
  bool may_retry_, retry_ = false;
  std::ostream *log_;
  std::shared_ptr<passes::Simplified> simplified_;
  std::vector<Fact> assumed_;
  /// What the evidence that ended the search came to.
  std::optional<ClauseVerdict> settled_;
  /// Why the first doubtful counterexample did not count, and what last went wrong with any evidence.
  std::optional<std::string> doubt_;
  std::string failure_;
};

} // namespace

ClauseOutcome decide(const Context &context, transform::Chain chain, const SolveOptions &options, Referee *referee) {
  const transform::Chain given = chain;
  chain.append_wanted(context, options.simplify);
  for (SimplifyOptions passes = options.simplify;;) {
    if (std::optional<ClauseOutcome> solved = Pipeline(context, chain, options, passes, referee).run())
      return std::move(*solved);
    if (chain.keeps_unsat()) {
      passes.slice = false;
    } else {
      chain = given;
      chain.append_wanted(context, options.simplify, transform::Chain::Choice::exact);
    }
  }
}

} // namespace trawl
