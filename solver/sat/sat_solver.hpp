// The bridge to CaDiCaL and its user-propagator interface, IPASIR-UP (Fazekas et al., SAT 2023).
#pragma once

#include "solver/base/budget.hpp"
#include "solver/sat/literal.hpp"

#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

namespace trawl {

struct SolverOptions;
class ClauseTrace;

/// The version of the CaDiCaL that is linked.
const char *cadical_version();

/// A theory inside the search. An exception from any call ends the search, and `solve` throws it. Only `Interrupted`,
/// from `propagate` or `decide`, leaves the solver usable.
class Propagator {
public:
  virtual ~Propagator() = default;
  /// A literal may be announced again.
  virtual void assign(Lit lit) = 0;
  virtual void open_level() = 0;
  virtual void backtrack(std::size_t level) = 0;
  /// Returns an implied literal or none, and may add clauses or stop the search. If `complete`, all variables are
  /// assigned: then it must stop, add a clause or add a variable.
  virtual Lit propagate(bool complete) = 0;
  /// Appends the true literals that implied `lit`.
  virtual void explain(Lit lit, std::vector<Lit> &reasons) = 0;
  /// None leaves the choice to CaDiCaL.
  virtual Lit decide() = 0;
};

class SatSolver {
public:
  /// It writes all its clauses to `trace`, if there is one.
  SatSolver(const SolverOptions &options, Budget &budget, Propagator &propagator, ClauseTrace *trace = nullptr);
  ~SatSolver();

  /// The positive literal of a new, observed variable. Variables and clauses may be added during the search.
  Lit new_variable();
  /// A number that no variable has, for a gate that CaDiCaL need not know. It may be in no clause.
  Lit new_name();
  void add_clause(std::span<const Lit> clause, bool forgettable = false);
  void add_clause(std::initializer_list<Lit> clause) { add_clause({clause.begin(), clause.size()}); }
  std::size_t variable_count() const;
  /// Reports each clause that it learns from now on. The listener must not call the solver.
  void on_learned(std::function<void(std::span<const Lit>)> listener);

  /// False if the clauses are unsatisfiable; true if the propagator stopped the search.
  bool solve(std::span<const Lit> assumptions);
  void stop();
  /// After `solve` gave false: whether the assumption was used.
  bool failed(Lit assumption);

private:
  class Bridge;
  std::unique_ptr<Bridge> bridge_;
};

} // namespace trawl
