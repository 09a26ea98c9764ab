#pragma once

#include "solver/lia/theory.hpp"
#include "solver/sat/encoder.hpp"

namespace trawl {

/// DPLL(T): one CaDiCaL instance with the circuit and the theory inside its search. Assertions only accumulate; a
/// guard switches them on.
class Search final : private Propagator {
public:
  Search(const Context &context, const Hooks &hooks, bool farkas);

  Lit encode(Formula formula, Step offset);
  Lit new_guard();
  /// Asserts that `guard`, a guard or a Boolean variable, implies the formula. With no guard, it asserts the formula.
  void add(Lit guard, Formula formula, Step offset);
  /// Switches a guard on for good.
  void commit(Lit guard);
  /// Switches a guard off for good.
  void retire(Lit guard);
  /// Has no effect on a formula that is not encoded.
  void prefer(Formula formula, Step offset);
  std::size_t variable_count() const { return sat_.variable_count(); }

  bool solve(std::vector<Lit> assumptions);
  bool failed(Lit assumption) { return sat_.failed(assumption); }
  Integer value(Var var) const;
  /// The literals by which the last model justified the formula, if it had to; they are not moved by the offset.
  std::optional<Cube> implicant(Formula formula, Step offset) const;
  /// With `farkas`: for the conflicts of the last search, their assumptions with weights.
  const std::vector<std::vector<Simplex::Premise>> &combinations() const { return combinations_; }

private:
  void assign(Lit lit) override { circuit_.assign(lit); }
  void open_level() override;
  void backtrack(std::size_t level) override;
  Lit propagate(bool complete) override;
  void explain(Lit lit, std::vector<Lit> &reasons) override { theory_.explain(lit, reasons); }
  Lit decide() override;

  bool deciding() const;
  Lit pick_disjunct(Lit gate);
  int appeal(Lit lit) const;
  void finish();
  void learn_conflict();

  Context context_;
  const Hooks &hooks_;
  bool farkas_;
  Counter &conflicts_, &decisions_, &implications_;
  Circuit circuit_;
  SatSolver sat_;
  Theory theory_;
  Encoder encoder_;
  Lit always_;
  std::vector<Lit> assumptions_, clause_;
  HashSet<Lit> preferred_;
  std::vector<std::vector<Simplex::Premise>> combinations_;
  std::uint64_t backtracks_ = 0;
};

} // namespace trawl
