// The code of the tutorial in docs/experiments.md.
#pragma once

#include "solver/hooks.hpp"
#include "solver/options.hpp"
#include "solver/solver.hpp"

#include <algorithm>

namespace tutorial {

using namespace trawl;

/// Branches on the variable whose value is furthest from an integer.
inline std::size_t most_fractional(std::span<const BranchCandidate> candidates) {
  const auto distance = [](const BranchCandidate &candidate) {
    const Rational offset = candidate.value - candidate.value.round();
    return offset * offset;
  };
  return std::ranges::max_element(candidates, {}, distance) - candidates.begin();
}

struct Measurement {
  Answer answer;
  std::uint64_t nodes;
};

/// Asks whether some of twelve weights add up to a total in a narrow range, and counts the nodes of branch and bound.
inline Measurement measure(const Hooks &hooks) {
  TermStore terms;
  const SolverOptions options;
  Budget budget;
  Statistics statistics;
  Solver solver({terms, options, budget, statistics});
  solver.hooks() = hooks;
  Linear total, value;
  for (std::int64_t i = 1; i <= 12; ++i) {
    const Var taken = terms.fresh(Sort::integer);
    solver.add(terms.conjunction({terms.ge(taken, 0), terms.le(taken, 1)}));
    total.add(taken, 100 + i * i * 37 % 101);
    value.add(taken, 100 + i * i * i * 11 % 97);
  }
  solver.add(
      terms.conjunction({terms.ge(total, 880), terms.le(total, 890), terms.ge(value, 900), terms.le(value, 910)}));
  const Answer answer = solver.check();
  return {answer, statistics.counter("lia.nodes").value()};
}

} // namespace tutorial
