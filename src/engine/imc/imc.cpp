// Interpolation-based model checking (McMillan, CAV 2003). An interpolant between one step and the runs of at most k
// steps to an error is an approximate image. Images are added up until they are closed, or until one may lead to an
// error; then k grows.
#include "src/engine/imc/imc.hpp"

#include "solver/interpolate.hpp"
#include "solver/term/print.hpp"
#include "solver/term/substitution.hpp"
#include "src/engine/unroll/evidence.hpp"

namespace trawl {
namespace {

/// The two sides meet in the state at step 1.
class Imc {
public:
  explicit Imc(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), problem_(task.problem()),
        running_(terms_.fresh(Sort::boolean, "running")), start_(context_), image_(context_), suffix_(context_) {
    start_.add(problem_.init, 1);
    image_.add(problem_.step);
    suffix_.add(terms_.variable(running_), 1);
  }

  Verdict run() {
    for (Step more = 1;;) {
      adopt_invariants();
      while (more-- > 0) lengthen();
      task_.say(1, [&] { return "bound " + std::to_string(last_ - 1); });
      suffix_.push();
      suffix_.add(!terms_.variable(running_), last_ + 1);
      if (std::optional<Run> run = counterexample()) return task_.refute(std::move(*run));
      std::vector<Formula> images;
      if (saturate(images)) return safe_by_induction(task_, terms_.disjunction(std::move(images)));
      suffix_.pop();
      // No counterexample is shorter than the bound and the images together.
      more = std::max(1, static_cast<Step>(images.size()));
    }
  }

private:
  void adopt_invariants() {
    const Formula fresh = read_invariants(task_, invariants_read_);
    known_ = terms_.conjunction({known_, fresh});
    image_.add(fresh);
    for (Step step = 1; step <= last_; ++step) suffix_.assume(fresh, step);
  }

  /// A run that has come to the new last state is in error there, or goes on.
  void lengthen() {
    if (++last_ >= Var::deepest) throw Interrupted("the unrolling is too deep");
    ++context_.statistics.counter("imc.bound");
    const Formula goes_on = terms_.conjunction({problem_.step, terms_.variable(running_.at(1))});
    suffix_.add(terms_.disjunction({!terms_.variable(running_), problem_.error, goes_on}), last_);
    suffix_.assume(known_, last_);
  }

  std::optional<Run> counterexample() {
    Solver &solver = suffix_.solver();
    if (!solver.satisfiable(shifted(terms_, problem_.init, 1))) return std::nullopt;
    Run run;
    for (Step step = 1;; ++step) {
      run.emplace_back(problem_.read_state(solver.model(step)));
      if (Evaluator(solver.model(step))(problem_.error)) return run;
    }
  }

  /// States that include those of the side at step 1, and from which the suffix has no run.
  std::optional<Formula> approximate(Partition &side) {
    const auto states = interpolate(side, suffix_, state_at_step(problem_, 1), Strength::weak);
    if (!states) return std::nullopt;
    ++context_.statistics.counter("imc.images");
    task_.say(2, [&] { return "image " + describe(terms_, *states); });
    return shifted(terms_, *states, -1);
  }

  /// Adds images, the first of which is around the initial states. Says whether they are closed.
  bool saturate(std::vector<Formula> &images) {
    std::optional<Formula> frontier = approximate(start_).value();
    image_.push();
    while (frontier && !frontier->is_false()) {
      images.push_back(*frontier);
      // Only new states need an image.
      image_.assume(!*frontier, 1);
      image_.push();
      image_.add(*frontier);
      frontier = image_.solver().satisfiable() ? approximate(image_) : Formula::constant(false);
      image_.pop();
    }
    image_.pop();
    return frontier.has_value();
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const SafetyProblem &problem_;
  /// At a step of the suffix: that no earlier state was in error.
  Var running_;
  Partition start_, image_, suffix_;
  /// The step of the suffix's last state.
  Step last_ = 0;
  Formula known_;
  std::size_t invariants_read_ = 0;
};

} // namespace

Verdict run_imc(const Task &task) { return Imc(task).run(); }

} // namespace trawl
