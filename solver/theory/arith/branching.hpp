// Case splits that exclude the simplex's current point.
#pragma once

#include "solver/theory/arith/simplex.hpp"

namespace trawl {

/// `column <= value` or `column > value`.
struct Split {
  Column column;
  Integer value;
  /// A rule's choice of the case to try first.
  std::optional<bool> upward = {};

  /// Otherwise toward zero, which keeps the search from drifting off along an unbounded direction.
  bool starts_above() const { return upward.value_or(value.sign() < 0); }
};

/// Chooses splits for one simplex, and searches over them.
class Brancher {
public:
  enum class Outcome { solved, infeasible, undecided };

  Brancher(const Context &context, Simplex &simplex);

  /// A branch on one of the variables, which must be fractions, or in turn a cut from a proof.
  Split split(const std::vector<Column> &fractional);
  /// Depth-first branch and bound in at most `nodes` nodes, which leaves the bounds as they were. If solved, the values
  /// are integers; if infeasible, the reasons of the bounds at fault have been appended, and `tree` is as in `Splits`.
  Outcome search(std::size_t nodes, bool with_cuts, std::vector<Lit> &reasons, std::vector<Linear> *tree = nullptr);

private:
  Split branch(const std::vector<Column> &fractional);
  std::optional<Split> cut_from_proof(Column fractional);

  Context context_;

  Simplex &simplex_;
  std::uint64_t splits_ = 0;
  std::shared_ptr<BranchRule> rule_;
};

/// The constraints that share variables with the seeds, directly or not, among `columns`. A fixed variable connects
/// nothing.
std::vector<Column> connected(const Simplex &simplex, const std::vector<Column> &columns, std::vector<Column> seeds);

} // namespace trawl
