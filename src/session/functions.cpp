#include "src/session/functions.hpp"

#include "src/check/answers.hpp"
#include "src/induction/functions.hpp"
#include "src/session/attempts.hpp"
#include "src/session/horn_solver.hpp"

#include <array>
#include <mutex>
#include <ostream>
#include <utility>

namespace trawl::session {
namespace {

class FunctionSearch {
public:
  FunctionSearch(const Context &context, const lower::Clauses &clauses, const SolveOptions &options)
      : context_(context), clauses_(clauses), settings_(options.settings), proves_(options.functions.prove),
        tests_(options.functions.test) {}
  FunctionSearch(const FunctionSearch &) = delete;
  FunctionSearch &operator=(const FunctionSearch &) = delete;
  /// The functions of a model that was not proved give their names back.
  ~FunctionSearch() {
    if (model_)
      for (const syntax::FunctionId helper : model_->helpers) clauses_.terms()[helper].name.clear();
  }

  /// Whether more ticks could help.
  bool has_hope() const { return proves_ || tests_; }

  std::optional<syntax::Witness> turn(std::uint64_t ticks) {
    constexpr std::size_t first_tests = 200, most_tests = 100000;
    const Stopwatch stopwatch(context_.statistics.timer("functions.time"));
    if (!functions_ && !read(ticks / 4)) return std::nullopt;
    std::optional<syntax::Witness> found = test(first_tests, ticks / 8);
    if (!found && proves_) found = prove(ticks);
    if (!found && tests_) found = test(most_tests, ticks / 4);
    if (found) context_.statistics.note("winner", "functions");
    return found;
  }

private:
  bool read(std::uint64_t ticks) {
    const auto spend = [&budget = context_.budget](std::uint64_t more) { budget.spend(more); };
    context_.budget.attempt(
        ticks, [&] { functions_ = induction::Functions::of(clauses_.terms(), clauses_.problem(), spend); });
    if (!functions_) proves_ = tests_ = false;
    return has_hope();
  }

  std::optional<syntax::Witness> test(std::size_t count, std::uint64_t ticks) {
    std::optional<syntax::Derivation> derivation;
    context_.budget.attempt(ticks, [&] { derivation = functions_->counterexample(count); });
    if (!derivation) {
      tests_ = tests_ && functions_->has_queries();
      return std::nullopt;
    }
    proves_ = false;
    if (!std::exchange(tests_, false)) return std::nullopt;
    const check::Verdict verdict = check::derivation(context_, clauses_, *derivation);
    log("a test meets a query", verdict);
    return verdict.is_valid() ? std::optional<syntax::Witness>(std::move(*derivation)) : std::nullopt;
  }

  // Once there is a plan, the answer is all but sure, so the kernel gets more ticks than the search.
  std::optional<syntax::Witness> prove(std::uint64_t ticks) {
    constexpr std::uint64_t times_as_long = 8;
    if (!model_) model_ = functions_->model();
    const std::uint64_t start = context_.budget.spent();
    auto verdict = check::Verdict::undecided("no proof was confirmed in time");
    if (model_)
      context_.budget.attempt(times_as_long * ticks, [&] {
        verdict = check::model_by_induction(context_.plain(), clauses_.terms(), clauses_.problem(), *model_, ticks);
      });
    log("the predicates are read as functions", verdict);
    const std::uint64_t spent = context_.budget.spent() - start;
    proves_ = spent >= ticks && spent < times_as_long * ticks;
    if (!verdict.is_valid()) return std::nullopt;
    check::objection(context_.statistics, verdict);
    return *std::exchange(model_, std::nullopt);
  }

  void log(const std::string &event, const check::Verdict &verdict) const {
    if (settings_.verbosity == 0 || settings_.log == nullptr) return;
    const std::lock_guard lock(*settings_.log_mutex);
    *settings_.log << "functions: " + event + ": " + (verdict.is_valid() ? "confirmed" : verdict.reason) + "\n";
  }

  const Context &context_;
  const lower::Clauses &clauses_;
  const EngineSettings &settings_;
  bool proves_, tests_;
  std::unique_ptr<induction::Functions> functions_;
  std::optional<syntax::Model> model_;
};

} // namespace

// The engines start anew at each turn, so there are only two before the last.
Alternated solve_as_functions(const Context &context, const lower::Clauses &clauses, const SolveOptions &options) {
  struct Turn {
    std::uint64_t engines, functions;
  };
  const std::array<Turn, 2> turns{
      {{1000 * static_cast<std::uint64_t>(options.functions.glance), 14000000}, {40000000, 80000000}}};
  if (options.settings.engine != "auto" || needs_attempts(clauses) ||
      !induction::has_recursive_data(clauses.terms(), clauses.problem()))
    return {};
  FunctionSearch search(context, clauses, options);
  Alternated result;
  try {
    for (const Turn &turn : turns) {
      if (!search.has_hope()) break;
      if (turn.engines > 0 && std::holds_alternative<std::monostate>(result)) {
        const std::uint64_t end = context.budget.spent() + turn.engines;
        Solution solution = solve_within(context, clauses, options, turn.engines);
        if (solution.answer() != Answer::unknown || context.budget.stop_reason() != nullptr) return solution;
        if (context.budget.spent() < end) result = std::move(solution);
      }
      if (std::optional<syntax::Witness> witness = search.turn(turn.functions)) return std::move(*witness);
    }
  } catch (const Interrupted &limit) {
    return Solution(Unknown{limit.what()});
  } catch (const std::bad_alloc &) {
    // The engines may need less.
  }
  return result;
}

} // namespace trawl::session
