#pragma once

#include "solver/theory/arith/branching.hpp"
#include "solver/theory/arith/lattice_trace.hpp"

namespace trawl {

/// Decides the bounds of some columns over the integers, apart from their simplex. It solves the equalities exactly, so
/// that the search runs on the lattice of their solutions, where inequalities round to tighter ones and where a point
/// can often be found by rounding (Griggio, JSAT 2012). Where the columns have reals, it decides their `real_shadow`.
class LatticeProblem {
public:
  LatticeProblem(const Context &context, const Simplex &simplex, const std::vector<Column> &columns,
                 bool traced = false);

  Brancher::Outcome solve(std::size_t nodes);
  bool has_reals() const { return has_reals_; }
  /// If solved: a value for each integer variable of the columns.
  const HashMap<Column, Integer> &point() const { return point_; }
  /// If infeasible: the reasons of the bounds at fault.
  std::vector<Lit> reasons() const;
  /// If infeasible and traced: the splits that show it.
  Splits splits() const { return trace_.value().splits(used_causes()); }

private:
  /// A set of reasons, as a node of a union graph; 0 is empty.
  using Cause = std::uint32_t;
  struct Union {
    Lit reason;
    Cause left, right;
  };
  /// `term = 0` or `term <= 0`.
  struct Fact {
    Linear term;
    bool equality;
    Cause cause;
  };

  Cause join(Cause a, Cause b, Lit reason = Lit::none);
  /// Notes a split for the trace. A conflict needs it if it has the cause that this returns.
  Cause cut(Cause cause, const Linear &term);
  std::vector<bool> used_causes() const;
  void add_bounds(const Simplex &simplex, const std::vector<Column> &columns);
  void add_shadow(const Simplex &simplex, const std::vector<Column> &columns);
  void add(Fact fact);
  bool normalise(Fact &fact);
  bool substitute(Var var, const Linear &value, Cause cause);
  bool solve_unit_equalities();
  bool solve_by_hermite_form(std::size_t first);
  bool find_equalities();
  bool eliminate_inequalities();
  bool change_basis();
  std::vector<Var> open_variables() const;
  bool reduce();
  Brancher::Outcome search(std::size_t nodes);

  Context context_;
  std::uint32_t next_column_;
  bool has_reals_;
  std::vector<Union> causes_{{}};
  std::vector<Fact> facts_;
  HashMap<Var, std::vector<std::size_t>> uses_;
  std::vector<Var> variables_;
  /// Each with a term that must be at most zero, or several; the variable takes the nearest value that they allow.
  std::vector<std::pair<Var, std::vector<Linear>>> solved_;
  Model values_;
  HashMap<Column, Integer> point_;
  Cause conflict_ = 0;
  std::optional<LatticeTrace> trace_;
};

} // namespace trawl
