#pragma once

#include "solver/sat/circuit.hpp"
#include "solver/sat/sat_solver.hpp"
#include "solver/theory/arith/integer_check.hpp"
#include "solver/theory/arith/intervals.hpp"
#include "solver/theory/arith/stones.hpp"

namespace trawl {

/// Linear arithmetic: atoms are bounds on shared columns. For reals, see grid.hpp.
class Arithmetic final : public Theory {
public:
  /// `simplex` leaves all conflicts to the simplex, so that they have Farkas coefficients.
  enum class Conflicts { any, simplex };
  Arithmetic(const Context &context, SatSolver &sat, Circuit &circuit, Conflicts conflicts, Integer scale,
             ProofLog *log = nullptr);

  bool owns(Formula atom) const override { return atom.is_arithmetic() || atom.is_real(); }
  bool owns(Sort sort) const override { return sort == Sort::integer || sort == Sort::real; }
  Lit literal(Formula atom, Step offset) override;
  std::optional<Expansion> expansion(Formula literal, Step offset) override;

  bool update() override;
  Lit next_implied() override;
  void explain(Lit implied, std::vector<Lit> &reasons) override;
  /// Over the rationals.
  bool check() override;
  /// Over the integers.
  Request final_check() override;
  /// By `SteppingStones`, once the search has had `lia.stones` conflicts.
  void shorten(std::vector<Lit> &clause) override;
  /// Gives each equality that keeps occurring in conflicts its two inequalities. A lemma that needs only one of them
  /// applies to more cases, which can save exponentially many.
  void conflict_learned() override;

  void start_search() override { integers_.reset(), search_conflicts_ = 0; }
  void open_level() override { levels_.push_back({simplex_.mark(), intervals_.mark(), taken_}); }
  void backtrack(std::size_t level) override;

  std::optional<bool> holds(Lit lit) const override;
  Formula own_atom(Lit atom) const override;
  Value value(Var var) const override;

private:
  enum class Comparison : std::uint8_t { none, equal, at_most };
  /// `column = value` or `column <= value`.
  struct Atom {
    Comparison comparison = Comparison::none;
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
  bool is_ours(Lit lit) const {
    return code(lit) >> 1 < atoms_.size() && atoms_[code(lit) >> 1].comparison != Comparison::none;
  }
  Atom &atom(Lit lit) { return atoms_[code(lit) >> 1]; }
  std::size_t position(Column column, const Integer &value, Comparison comparison);
  Lit literal(Column column, Comparison comparison, const Integer &value);
  void link(Column column, std::size_t place);
  Expansion divisibility(Formula literal, Step offset);
  bool assert_atom(Lit lit);
  void imply_atoms(Intervals::Place place);
  void weaken_conflict();
  // In shorten.cpp.
  SteppingStones::Inequality weighted(const Premise &premise);
  /// None for a sum of real bounds in which only integers are left.
  Lit stone(const SteppingStones::Inequality &sum, bool is_real);
  Lit real_literal(Formula atom, std::vector<Monomial> parts);
  /// The mark before which explanations may leave out the bounds of `intervals_`.
  std::size_t permanent_bounds() const;
  bool fail(const std::vector<Lit> &reasons);
  /// Where the next conflict or explanation leaves its splits; null unless there is a log.
  Splits *splits();
  /// Tells the log of the splits by which the reasons imply a literal, or contradict each other if it is none.
  void note_splits(const std::vector<Lit> &reasons, Lit implied);
  /// A sum of columns in the variables of formulas.
  Linear in_variables(const Linear &sum) const;

  // In cuts.cpp. Each gives nothing unless the present values are excluded.
  std::optional<Request> ask_cut_rules();
  std::optional<Request> take(const CutRule::Cut &cut);
  std::optional<Request> take(const Linear &split);
  /// The reverse of `in_variables`, but for the scale. Requires that each variable has a column.
  Linear in_columns(const Linear &term) const;

  Context context_;
  SatSolver &sat_;
  Circuit &circuit_;
  Simplex simplex_;
  Intervals intervals_;
  IntegerCheck integers_;
  SteppingStones stones_;
  std::int64_t search_conflicts_ = 0;
  bool propagating_;
  Integer scale_;
  HashMap<Var, Column> columns_;
  std::vector<Atom> atoms_;
  /// The atoms of each column, by value, an equality before the inequality.
  Table<Column, std::vector<Lit>> ladders_;
  std::size_t taken_ = 0;
  std::vector<Level> levels_;
  std::vector<Intervals::Place> derived_;
  std::vector<Implication> implied_;
  HashMap<std::pair<Linear, Integer>, Var> quotients_;
  std::vector<std::shared_ptr<CutRule>> cut_rules_;
  /// Only for a log, or for the parts of an extension.
  Table<Column, Var> variables_;
  /// The rest is used only if there is a log.
  ProofLog *log_;
  Splits splits_;
};

} // namespace trawl
