#pragma once

#include "solver/theory/arith/simplex.hpp"

namespace trawl {

/// Finds atoms that a hard refutation lacks. Where independent parts of a formula each have many cases, every conflict
/// of the simplex names one case of each part, so a search over the given atoms meets all combinations. The Farkas sum
/// of one part's bounds says all that the others need to know of it, and many cases share it. Such a partial sum, once
/// it is an atom, is a *stepping stone*: the conflict becomes one clause that leads to it, and one that goes on from
/// it. (McMillan, Kuehlmann and Sagiv, CAV 2009, explain why new atoms are needed.)
///
/// The parts are found as in bucket elimination. The variables have a fixed order, those with fewest neighbours first,
/// and each in turn joins the bounds in which it occurs. So conflicts are taken apart alike.
class SteppingStones {
public:
  /// `excess <= 0`, or `excess < 0`, over the columns of variables.
  struct Inequality {
    Linear excess;
    bool strict = false;
  };
  /// Gives a literal for the inequality, which the reasons imply, and tells the search of that. It may refuse by none.
  using Lay = std::function<Lit(const Inequality &, const std::vector<Lit> &reasons)>;

  SteppingStones(const Simplex &simplex, Budget &budget) : simplex_(simplex), budget_(budget) {}

  /// Takes true literals with their weighted bounds, which add up to a contradiction. Returns literals that contradict
  /// each other too, with stones in place of those that imply them.
  std::vector<Lit> shorten(const std::vector<std::pair<Lit, Inequality>> &bounds, const Lay &lay);
  /// Its variables do not become neighbours by this column.
  void disregard(Column column) { own_.insert(column); }

private:
  /// How a partial sum has come about so far.
  struct History {
    std::size_t last_reasons = 0;
    std::uint32_t ways = 0;
  };

  void order_variables();
  bool recurs(const Inequality &sum, const std::vector<Lit> &reasons);

  const Simplex &simplex_;
  Budget &budget_;
  /// The place of each variable in the order; `unordered` for those that stay to the end.
  static constexpr std::uint32_t unordered = UINT32_MAX;
  std::vector<std::uint32_t> places_;
  std::size_t ordered_columns_ = 0;
  HashSet<Column> own_;
  /// By hashes, since a collision only makes a needless stone.
  HashMap<std::size_t, History> histories_;
};

} // namespace trawl
