#include "solver/theory/arith/lattice_trace.hpp"

namespace trawl {

Splits LatticeTrace::splits(const std::vector<bool> &used) const {
  HashMap<Var, Linear> sums;
  const auto original = [&](const Linear &term) {
    return term.substituted([&](Var var) { return find_value(sums, var); });
  };
  for (const auto &[unknowns, coordinates, matrix] : changes_) {
    Matrix square = matrix;
    for (std::vector<Integer> &row : square) row.resize(unknowns.size());
    // The Hermite form of a unimodular matrix is the identity.
    const Matrix inverse = hermite_decomposition(square).transform;
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      if (coordinates[k].is_constant()) continue;
      Linear sum;
      for (std::size_t i = 0; i < unknowns.size(); ++i) sum.add(unknowns[i], inverse[i][k]);
      sums.emplace(coordinates[k].var(), original(sum));
    }
  }
  Splits result{{}, tree};
  for (const auto &[cause, term] : cuts_)
    if (used[cause]) result.cuts.push_back(term);
  result.transform(original);
  return result;
}

} // namespace trawl
