#include "src/pipeline/solve.hpp"

#include "src/pipeline/counters.hpp"
#include "src/pipeline/records.hpp"
#include "src/witness/check.hpp"
#include "src/witness/complete.hpp"
#include "src/witness/gaps.hpp"
#include "src/witness/lift_model.hpp"
#include "src/witness/lift_run.hpp"

#include <ostream>

namespace trawl {
namespace {

ClauseVerdict decide(const Context &context, const HornSystem &system, const SolveOptions &options);

/// The pipeline once more, on the one core of the engine that asks.
ClauseSolver inner_solver(SolveOptions options) {
  options.settings.jobs = 1;
  options.settings.memory = 0;
  for (const EngineEntry &entry : options.settings.registry)
    if (entry.delegates && entry.family == options.settings.engine) options.settings.engine = "auto";
  return [options](const Context &context, const HornSystem &system, const std::vector<std::string> &without) {
    SolveOptions inner = options;
    for (const std::string &name : without) inner.engine.shares[name] = 0;
    return decide(context, system, inner);
  };
}

class Pipeline {
public:
  Pipeline(const Context &context, const HornSystem &system, const SolveOptions &options, const SimplifyOptions &passes)
      : context_(context), system_(system), options_(options), may_retry_(passes.slice),
        log_(options.settings.verbosity > 0 ? options.settings.log : nullptr),
        simplified_(std::make_shared<passes::Simplified>(passes::simplify(context, system, passes, log_))) {
    for (const auto &[name, pass] : options.passes)
      std::ranges::copy(pass(context, simplified_->layout.system), std::back_inserter(assumed_));
  }

  /// Nothing if a counterexample was lost because the values of sliced arguments have no compact form.
  std::optional<ClauseVerdict> run() {
    EngineSettings settings = options_.settings;
    settings.solve_clauses = inner_solver(options_);
    Verdict verdict = run_engines(context_, simplified_->layout.system, settings, options_.engine,
                                  std::bind_front(&Pipeline::accept, this));
    if (derivation_) return std::move(*derivation_);
    if (auto *safe = std::get_if<Safe>(&verdict)) return model_of(std::move(*safe));
    if (retry_) return std::nullopt;
    const auto *unknown = std::get_if<Unknown>(&verdict);
    const std::string reason = unknown != nullptr ? unknown->reason : "no counterexample was checked";
    return Unknown{failure_.empty() ? reason : reason + " (" + failure_ + ")"};
  }

private:
  LazyModel model_of(Safe safe) const {
    return [simplified = simplified_, safe = std::move(safe), assumed = assumed_](const Context &context) {
      std::vector<Invariant> invariants = safe.invariants(context);
      for (const auto &[location, fact] : assumed) {
        auto &[formula, complemented] = invariants[index(location)];
        formula = context.terms.conjunction({formula ^ complemented, fact}) ^ complemented;
      }
      return witness::lift_model(context, *simplified, invariants);
    };
  }

  bool accept(const Context &context, const Counterexample &counterexample) {
    const Stopwatch stopwatch(context.statistics.timer("witness.derivation"));
    try {
      derivation_ = witness::lift_run(context, system_, *simplified_, counterexample);
      return true;
    } catch (const witness::LiftFailure &failure) {
      const bool too_long = failure.cause() == witness::LiftFailure::Cause::too_long;
      ++context.statistics.counter(too_long ? "witness.too-long" : "witness.rejected");
      failure_ = failure.what();
      retry_ = retry_ || (too_long && may_retry_);
      if (log_ != nullptr) *log_ << failure_ << '\n';
      return retry_;
    }
  }

  const Context &context_;
  const HornSystem &system_;
  const SolveOptions &options_;
  bool may_retry_, retry_ = false;
  std::ostream *log_;
  std::shared_ptr<passes::Simplified> simplified_;
  std::vector<Fact> assumed_;
  std::optional<Derivation> derivation_;
  std::string failure_;
};

ClauseVerdict decide(const Context &context, const HornSystem &system, const SolveOptions &options) {
  if (options.simplify.records && FlatRecords::has_any(context.terms.operations.sorts, system)) {
    FlatRecords flat(context, system);
    return flat.lifted(decide(context, flat.clauses(), options));
  }
  const SplitCounters split(context, system, options.simplify.counters);
  for (SimplifyOptions passes = options.simplify;; passes.slice = false)
    if (std::optional<ClauseVerdict> verdict = Pipeline(context, split.clauses(), options, passes).run())
      return split.lifted(std::move(*verdict));
}

} // namespace

Solution::Solution(ClauseVerdict verdict) {
  if (auto *derivation = std::get_if<Derivation>(&verdict)) {
    answer_ = Answer::unsat;
    witness_ = std::move(*derivation);
  } else if (auto *model = std::get_if<LazyModel>(&verdict)) {
    answer_ = Answer::sat;
    model_ = std::move(*model);
  } else {
    reason_ = std::get<Unknown>(verdict).reason;
  }
}

const Witness &Solution::witness(const Context &context) {
  if (witness_) return *witness_;
  const Stopwatch stopwatch(context.statistics.timer("witness.model"));
  return witness_.emplace(model_(context.plain()));
}

bool Solution::holds(const Context &context, PredicateId predicate, const std::vector<Value> &values) {
  const Definition &definition = std::get<Interpretation>(witness(context)).definitions[index(predicate)];
  HashMap<Var, Value> given;
  for (std::size_t i = 0; i < values.size(); ++i) given.emplace(definition.parameters[i], values[i]);
  const auto known = [&](Var var) { return find_value(given, var); };
  return witness::complete(context.plain(), definition.formula, known).has_value() != definition.complemented;
}

Solution solve(const Context &context, const HornSystem &system, const SolveOptions &options) {
  try {
    ClauseVerdict verdict = decide(context, system, options);
    if (const auto *derivation = std::get_if<Derivation>(&verdict);
        derivation != nullptr &&
        std::ranges::any_of(system.clauses, [](const Clause &each) { return !each.gaps.empty(); }))
      if (auto doubt = witness::doubt_about(context, system, *derivation)) verdict = Unknown{std::move(*doubt)};
    Solution solution(std::move(verdict));
    if (!options.check || solution.answer() == Answer::unknown) return solution;
    if (const auto fault = check_witness(context, system, solution.witness(context))) {
      ++context.statistics.counter("witness.rejected");
      return Solution(Unknown{"the witness failed its check: " + *fault});
    }
    return solution;
  } catch (const Interrupted &limit) {
    return Solution(Unknown{limit.what()});
  } catch (const std::bad_alloc &) {
    return Solution(Unknown{"out of memory"});
  }
}

} // namespace trawl
