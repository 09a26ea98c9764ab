#pragma once

#include "solver/theory/arith/simplex.hpp"

namespace trawl {

/// Bound propagation over the short sums that have a bound. It works on the sums as stated, not on tableau rows, so a
/// constant travels down an unrolling without a pivot. Derived bounds serve only to decide atoms and find conflicts.
class Intervals {
public:
  using Place = std::uint32_t;
  struct Bound {
    Integer value;
    Column column;
    Side side;
    /// None for a derived bound, which follows from the other columns of `source`.
    Lit reason;
    Column source;
    Place previous;
  };

  Intervals(const Simplex &simplex, Budget &budget, std::size_t longest_sum);

  void assert_bound(Column column, Side side, const Integer &value, Lit reason);
  /// Derives bounds, and appends the places of those on variables. False if two cross: then the last two places do.
  bool propagate(std::vector<Place> &derived);
  const Bound &at(Place place) const { return trail_[place]; }
  /// 0 if there is no bound.
  Place place(Column column, Side side) const { return states_[column].bounds[side]; }
  /// Appends the literals from which the bounds follow, and to `splits` the bounds on the way that were rounded. The
  /// bounds before the mark `granted` need no reasons.
  void explain(std::initializer_list<Place> places, std::size_t granted, std::vector<Lit> &reasons, Splits *splits);

  std::size_t mark() const { return trail_.size(); }
  void backtrack(std::size_t mark);

private:
  struct Use {
    Column sum;
    bool is_positive;
  };
  struct State {
    std::array<Place, 2> bounds{};
    /// The bounded sums that hold this variable.
    std::vector<Use> sums;
    std::uint64_t round = 0;
    std::uint32_t updates = 0;

    bool is_free() const { return (bounds[lower_end] | bounds[upper_end]) == 0; }
  };

  void record(Bound bound);
  void derive(Column sum, Side side);
  void derive_integer(Column sum, Side side, const Monomial *unlimited);
  void derive_real(Column sum, Side side, const Monomial *unlimited);
  /// The bound of its variable that limits a part on `side`.
  Place limit(const Monomial &part, Side side) const;
  void improve(Column column, Side side, Integer value, Column sum);
  template <class Visit> void for_each_part(Column sum, const Visit &visit) const;

  const Simplex &simplex_;
  Budget &budget_;
  std::size_t longest_sum_;
  Table<Column, State> states_;
  std::vector<Bound> trail_;
  std::size_t propagated_ = 1;
  std::uint64_t round_ = 0;
  std::vector<std::uint64_t> visited_;
  std::uint64_t visit_ = 0;
  std::vector<Place> todo_;
};

} // namespace trawl
