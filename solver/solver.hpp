#pragma once

#include "solver/base/context.hpp"
#include "solver/term/model.hpp"
#include "solver/term/store.hpp"

namespace trawl {

class Hook;
class ProofLog;

enum class Answer { sat, unsat, unknown };

/// An incremental DPLL(T) solver for quantifier-free linear arithmetic with Booleans, arrays and datatypes.
class Solver {
public:
  /// With `substitute`, variables that an assertion defines are eliminated before it is encoded. That pays for formulas
  /// that nobody has simplified.
  enum class Input { encode, substitute };

  explicit Solver(const Context &context, Input input = Input::encode);
  Solver(const Solver &) = delete;
  Solver &operator=(const Solver &) = delete;
  ~Solver();

  void push();
  /// Requires an open frame.
  void pop();
  std::size_t frames() const;
  /// Asserts `formula` with its variables moved by `offset` steps.
  void add(Formula formula, Step offset = 0);
  /// Asserts that the Boolean `guard` implies `formula`, which costs nothing in checks that do not need the guard.
  void add_guarded(Var guard, Formula formula, Step offset = 0);
  /// Suggests trying `formula` first where it is a disjunct, and its negation last.
  void prefer(Formula formula, Step offset = 0);

  /// Assumptions are any formulas. `unknown` means that the budget or the memory ran out; the solver stays usable.
  Answer check(std::span<const Formula> assumptions = {});
  /// Like `check`, but lets `Interrupted` through.
  bool satisfiable(std::span<const Formula> assumptions = {});
  bool satisfiable(Formula assumption) { return satisfiable({&assumption, 1}); }

  /// Of a plain variable. After `sat`, until the next `add`, `pop` or check.
  Value value(Var var) const;
  /// The values of the variables moved by `offset` steps. It refers to the solver, and lasts as `value` does.
  Valuation model(Step offset = 0) const;
  /// `sip` of a formula in `model(offset)`, read from the search's own justification where there is one.
  Cube implicant(Formula formula, Step offset = 0) const;
  /// After `unsat`: assumptions that suffice for it, in the order given.
  const std::vector<Formula> &core() const;
  /// Makes checks record `farkas_sums`.
  void record_farkas_sums();
  /// For each simplex conflict of the last check that combined several assumed inequalities, their weighted sum.
  const std::vector<Formula> &farkas_sums() const;
  /// Makes checks log their proofs. Requires `Input::encode`.
  void log_proofs();
  /// After `unsat`, until the next change. The same log grows over several checks, until the search is replaced.
  std::shared_ptr<const ProofLog> proof() const;

  /// Adds a hook, after those of the context. Requires that nothing has been checked yet.
  void attach(std::shared_ptr<Hook> hook);

private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace trawl
