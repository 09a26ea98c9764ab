#include "src/pipeline/solve.hpp"

#include "src/witness/check.hpp"
#include "src/witness/complete.hpp"
#include "src/witness/lift_model.hpp"
#include "src/witness/lift_run.hpp"

#include <ostream>

namespace trawl {
namespace {

/// The context, without the log of queries: that is for the engines' own.
Context unlogged(Context context) {
  context.query_log = nullptr;
  return context;
}

class Pipeline {
public:
  Pipeline(const Context &context, const HornSystem &system, const SolveOptions &options, const SimplifyOptions &passes)
      : context_(context), system_(system), options_(options), may_retry_(passes.slice),
        log_(options.settings.verbosity > 0 ? options.settings.log : nullptr),
        simplified_(std::make_shared<const chc::Simplified>(chc::simplify(context, system, passes, log_))) {}

  /// Nothing if a counterexample was lost because the values of sliced arguments have no compact form.
  std::optional<Solution> run() {
    Verdict verdict = run_engines(context_, simplified_->layout.system, options_.settings, options_.engine,
                                  [this](const Context &context, const Run &run) { return accept(context, run); });
    if (derivation_) return Solution(std::move(*derivation_));
    if (auto *safe = std::get_if<Safe>(&verdict))
      return Solution([simplified = simplified_, invariants = std::move(safe->invariants)](const Context &context) {
        const Stopwatch stopwatch(context.statistics.timer("witness.model"));
        const Context quiet = unlogged(context);
        return witness::lift_model(quiet, *simplified, invariants(quiet));
      });
    if (retry_) return std::nullopt;
    const auto *unknown = std::get_if<Unknown>(&verdict);
    const std::string reason = unknown != nullptr ? unknown->reason : "no counterexample was checked";
    return Solution(failure_.empty() ? reason : reason + " (" + failure_ + ")");
  }

private:
  bool accept(const Context &context, const Run &run) {
    const Stopwatch stopwatch(context.statistics.timer("witness.derivation"));
    try {
      derivation_ = witness::lift_run(unlogged(context), system_, *simplified_, run);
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
  std::shared_ptr<const chc::Simplified> simplified_;
  std::optional<Derivation> derivation_;
  std::string failure_;
};

Solution decide(const Context &context, const HornSystem &system, const SolveOptions &options) {
  for (SimplifyOptions passes = options.simplify;; passes.slice = false)
    if (std::optional<Solution> solution = Pipeline(context, system, options, passes).run())
      return std::move(*solution);
}

} // namespace

bool Solution::holds(const Context &context, PredicateId predicate, const std::vector<Integer> &values) {
  const Definition &definition = std::get<Interpretation>(witness(context)).definitions[index(predicate)];
  HashMap<Var, Integer> given;
  for (std::size_t i = 0; i < values.size(); ++i) given.emplace(definition.parameters[i], values[i]);
  const auto known = [&](Var var) { return find_value(given, var); };
  return witness::complete(unlogged(context), definition.formula, known).has_value() != definition.complemented;
}

Solution solve(const Context &context, const HornSystem &system, const SolveOptions &options) {
  try {
    Solution solution = decide(context, system, options);
    if (!options.check || solution.answer() == Answer::unknown) return solution;
    if (const auto fault = check_witness(context, system, solution.witness(context))) {
      ++context.statistics.counter("witness.rejected");
      return Solution("the witness failed its check: " + *fault);
    }
    return solution;
  } catch (const Interrupted &limit) {
    return Solution(std::string(limit.what()));
  } catch (const std::bad_alloc &) {
    return Solution(std::string("out of memory"));
  } catch (const chc::NonLinearClause &clause) {
    return Solution(std::string(clause.what()));
  }
}

} // namespace trawl
