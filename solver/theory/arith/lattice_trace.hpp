#pragma once

#include "solver/num/matrix.hpp"
#include "solver/proof/log.hpp"

namespace trawl {

/// The splits of a `LatticeProblem`, for a proof. They are noted in whatever unknowns the problem has at the time, and
/// only those of a refutation are put back into the simplex's variables. Each change of unknowns is unimodular, so a
/// new unknown is an integer sum of the old ones.
class LatticeTrace {
public:
  /// Notes that unknown I is the sum of `coordinates[K] * matrix[K][I]`. A coordinate is a new unknown, or a constant.
  void change(std::vector<Var> unknowns, std::vector<Linear> coordinates, Matrix matrix) {
    changes_.push_back({std::move(unknowns), std::move(coordinates), std::move(matrix)});
  }
  /// Notes a rounded fact, with the number of its cause.
  void cut(std::uint32_t cause, Linear term) { cuts_.emplace_back(cause, std::move(term)); }
  /// The cuts whose causes are `used`, and the tree.
  Splits splits(const std::vector<bool> &used) const;

  std::vector<Linear> tree;

private:
  struct Change {
    std::vector<Var> unknowns;
    std::vector<Linear> coordinates;
    Matrix matrix;
  };

  std::vector<Change> changes_;
  std::vector<std::pair<std::uint32_t, Linear>> cuts_;
};

} // namespace trawl
