#pragma once

#include "solver/lia/integer_check.hpp"
#include "solver/lia/intervals.hpp"
#include "solver/sat/circuit.hpp"
#include "solver/sat/sat_solver.hpp"

namespace trawl {

/// Linear integer arithmetic as the search sees it: atoms are bounds on shared columns. All its lemmas are valid, so
/// they outlive any frame.
class Theory {
public:
  Theory(const Context &context, const Hooks &hooks, SatSolver &sat, Circuit &circuit);

  /// The literal for an inequality or equality without sign, moved by `offset`.
  Lit literal(Formula atom, Step offset);
  /// Whether the simplex's values satisfy the literal; nothing if it is not arithmetic.
  std::optional<bool> holds(Lit lit) const;
  /// After `check_integers` found a solution.
  Integer value(Var var) const;

  /// Takes the circuit's new atoms and propagates bounds. False if there is a `conflict`, as for `check`.
  bool update();
  /// A literal that the bounds imply and that does not hold yet, or none.
  Lit next_implied();
  void explain(Lit implied, std::vector<Lit> &reasons);
  /// Checks the atoms over the rationals.
  bool check();
  /// After `check`. True if the values are integers now; else there is a `conflict`, or a `split` to decide.
  bool check_integers(Lit &split);
  /// True literals that contradict each other. Weights of 0 say that it is not by a Farkas combination.
  const std::vector<Simplex::Premise> &conflict() const { return conflict_; }

  /// Gives each equality that keeps occurring in conflicts its two inequalities. A lemma that needs only one of them
  /// applies to more cases, which can save exponentially many.
  void halve_equalities();

  /// Leaves all conflicts to the simplex, so that they have Farkas coefficients.
  void disable_propagation() { propagating_ = false; }
  void start_check() { integers_.reset(); }
  void open_level() { levels_.push_back({simplex_.mark(), intervals_.mark(), taken_}); }
  void backtrack(std::size_t level);

private:
  enum class Relation : std::uint8_t { none, equal, at_most };
  /// `column = value` or `column <= value`.
  struct Atom {
    Relation relation = Relation::none;
    Column column{};
    Integer value;
    /// The bounds that last implied it or its negation.
    std::array<Intervals::Place, 2> implied_by{};
    /// For an equality: how many conflicts it was in, and its two inequalities once that is many.
    std::uint32_t conflicts = 0;
    std::array<Lit, 2> halves{};
  };
  struct Level {
    std::size_t simplex, intervals, taken;
  };
  struct Implication {
    Lit lit;
    std::array<Intervals::Place, 2> bounds;
  };

  static Lit positive(Lit lit) { return Lit{code(lit) & ~1U}; }
  Atom &atom(Lit lit) { return atoms_[code(lit) >> 1]; }
  std::size_t position(Column column, const Integer &value, Relation relation);
  Lit literal(Column column, Relation relation, const Integer &value);
  void link(Column column, std::size_t place);
  bool assert_atom(Lit lit);
  void imply_atoms(Intervals::Place place);
  void weaken_conflict();
  bool fail(const std::vector<Lit> &reasons);

  Context context_;
  SatSolver &sat_;
  Circuit &circuit_;
  Simplex simplex_;
  Intervals intervals_;
  IntegerCheck integers_;
  bool propagating_;
  HashMap<Var, Column> columns_;
  std::vector<Atom> atoms_;
  /// The atoms of each column, by value, an equality before the inequality.
  Table<Column, std::vector<Lit>> ladders_;
  std::size_t taken_ = 0;
  std::vector<Level> levels_;
  std::vector<Intervals::Place> derived_;
  std::vector<Implication> implied_;
  std::vector<Simplex::Premise> conflict_;
};

} // namespace trawl
