// Craig interpolation, from Farkas combinations where the simplex finds them, and else from projections and cores.
#pragma once

#include "solver/base/options.hpp"
#include "solver/project/project.hpp"
#include "solver/solver.hpp"

namespace trawl {

/// A formula with its variables moved by `offset` steps.
struct Placed {
  Formula formula;
  Step offset = 0;
};

/// One side of interpolation problems: a stack of assertions, with a solver that keeps what it has learned. A side that
/// an exception has passed through must not be used again.
class Partition {
public:
  explicit Partition(const Context &context);

  void push();
  void pop();
  void add(Formula formula, Step offset = 0);
  /// Asserts what projections leave out. For interpolation, that must not let them reach into the other side.
  void assume(Formula formula, Step offset = 0);
  /// All that is asserted or assumed.
  std::vector<Placed> parts() const;
  const Context &context() const { return context_; }

  /// For checks and their models. Assertions go through `add` and `assume`.
  Solver &solver() { return solver_; }
  /// After `sat`: `mbp` of an implicant of the assertions and of `also`, which must hold in the model.
  Cube project(const Keep &keep, Formula also = {}) const;
  /// A minimal cube that `cube` implies and that contradicts this side: some of its literals, and Farkas combinations
  /// of them. Nothing if the two agree; then the solver has their model.
  std::optional<Cube> refute(const Cube &cube);

private:
  struct Assertion {
    Placed placed;
    bool projected;
  };

  SolverOptions options_;
  Context context_;
  Solver solver_;
  std::vector<Assertion> assertions_;
  std::vector<std::size_t> frames_;
};

/// Where an interpolant should lie. The other kind is taken if it is much shorter.
enum class Strength {
  strong, ///< near the first side: a disjunction of cubes that cover it
  weak,   ///< near the complement of the second: a conjunction of clauses that exclude it
};

/// A formula over the kept variables that `a` implies and that contradicts `b`; the other variables of each are its
/// own. Nothing if the two agree on some values. `hints` are guesses at its conjuncts, over the kept variables. Under
/// `solver.self-check`, a fresh solver verifies the result.
std::optional<Formula> interpolate(Partition &a, Partition &b, const Keep &keep, Strength strength,
                                   std::vector<Formula> hints = {});
/// The same for two formulas, and weak.
std::optional<Formula> interpolate(const Context &context, Formula a, Formula b, const Keep &keep,
                                   std::vector<Formula> hints = {});

/// One formula for each cut between two parts, over the variables that occur both before and after it. With `true`
/// before the first and `false` after the last, each and the next part imply the next. Nothing if the parts have a
/// common model. `hints` gives guesses for the cut after the part of that index.
std::optional<std::vector<Formula>>
interpolate_sequence(const Context &context, const std::vector<Placed> &parts, Strength strength = Strength::strong,
                     const std::function<std::vector<Formula>(std::size_t)> &hints = {});

} // namespace trawl
