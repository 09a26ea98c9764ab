#include "src/check/prove.hpp"

#include "solver/solver.hpp"
#include "solver/term/store.hpp"
#include "src/check/prove/replay.hpp"
#include "src/kernel/proof/checker.hpp"

namespace trawl::check {

/// What is trusted here is only that the checker is told the question, and has the last word.
class Prover::Impl {
public:
  explicit Impl(const Context &context)
      : context(context), solver(context),
        checker([&budget = context.budget](std::size_t ticks) { budget.spend(ticks); }),
        question(context.terms.operations, checker.rules.terms), time(context.statistics.timer("kernel.proof")) {
    solver.log_proofs();
  }

  /// Throws a `Refusal` unless the kernel accepts the solver's last answer.
  void confirm(std::span<const Formula> assumptions) {
    const Stopwatch stopwatch(time);
    ++context.statistics.counter("kernel.proofs");
    if (!replay || replay->log() != solver.proof().get())
      replay.emplace(context, checker.rules, question, assertions, solver.proof());
    std::vector<proof::Formula> assumed;
    for (const Formula formula : assumptions) assumed.push_back(question.formula(formula));
    const proof::Fact conclusion = replay->conclusion();
    checker.push();
    try {
      std::vector<proof::Fact> premises;
      for (const proof::Formula formula : assumed) premises.push_back(checker.assume(formula));
      premises.push_back(conclusion);
      checker.confirm(checker.rules.resolve({}, premises));
    } catch (...) {
      checker.pop();
      throw;
    }
    checker.pop();
  }

  Context context;
  Solver solver;
  proof::Checker checker;
  Translation question;
  Counter &time;
  Replay::Assertions assertions;
  /// For each frame, the assertions that no frame below it has.
  std::vector<std::vector<Formula>> frames{{}};
  std::optional<Replay> replay;
};

Prover::Prover(const Context &context) : impl_(std::make_unique<Impl>(context)) {}
Prover::~Prover() = default;

void Prover::push() {
  impl_->checker.push();
  impl_->frames.emplace_back();
  impl_->solver.push();
}

void Prover::pop() {
  impl_->checker.pop();
  for (const Formula formula : impl_->frames.back()) impl_->assertions.erase(formula);
  impl_->frames.pop_back();
  impl_->solver.pop();
}

void Prover::add(Formula formula) {
  if (impl_->assertions.contains(formula)) return;
  impl_->assertions.emplace(formula, impl_->checker.assume(impl_->question.formula(formula)));
  impl_->frames.back().push_back(formula);
  impl_->solver.add(formula);
}

Prover::Result Prover::check(std::span<const Formula> assumptions) {
  if (impl_->solver.satisfiable(assumptions)) return {Status::satisfiable};
  try {
    impl_->confirm(assumptions);
  } catch (const proof::Refusal &refusal) {
    ++impl_->context.statistics.counter("kernel.rejected");
    return {Status::rejected, refusal.what()};
  }
  ++impl_->context.statistics.counter("kernel.refuted");
  return {Status::refuted};
}

Valuation Prover::model() const { return impl_->solver.model(); }

} // namespace trawl::check
