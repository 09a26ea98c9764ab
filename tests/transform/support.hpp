// Short ways to write Horn clauses, for the tests of transformations.
#pragma once

#include "tests/witness/bench.hpp"

#include <string>

namespace trawl::test {

/// `variables` is a list of sorted variables, without its parentheses.
inline std::string horn_clause(const std::string &variables, const std::string &body, const std::string &head) {
  return "(assert (forall (" + variables + ") (=> (and " + body + ") " + head + ")))";
}

/// Clauses to solve under a limit in ticks, so that no test can hang.
struct Limited : Bench {
  explicit Limited(const std::string &text) : Bench("(set-logic HORN)" + text + "(check-sat)") {
    budget.limit_ticks(200000000);
  }

  /// The witness for other clauses, which must have one.
  Witness witness_for(const HornSystem &clauses) const {
    Solution solution = trawl::solve(context, clauses, options);
    if (solution.answer() == Answer::unknown) throw std::runtime_error(solution.reason());
    return solution.witness(context);
  }
  std::uint64_t count(const std::string &name) const { return statistics.snapshot().counts[name]; }
  std::string note(const std::string &name) const { return statistics.snapshot().notes[name]; }
};

} // namespace trawl::test
