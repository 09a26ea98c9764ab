#pragma once

#include "solver/options.hpp"
#include "src/smtlib/script.hpp"
#include "src/witness/check.hpp"
#include "src/witness/print.hpp"
#include "src/witness/solve.hpp"

#include <sstream>

namespace trawl::test {

/// Clauses, with all that it takes to solve them.
struct Bench {
  explicit Bench(std::string_view text) : system(smtlib::read_horn(context, text)) {
    options.settings.jobs = 1;
    options.check = true;
  }

  Solution solve() const { return trawl::solve(context, system, options); }
  std::optional<std::string> fault(const Witness &witness) const { return check_witness(context, system, witness); }
  std::string text(const Witness &witness) const {
    std::ostringstream out;
    print_witness(out, system, witness);
    return out.str();
  }

  TermStore terms;
  SolverOptions solver_options;
  Budget budget;
  Statistics statistics;
  Context context{terms, solver_options, budget, statistics};
  HornSystem system;
  SolveOptions options;
};

} // namespace trawl::test
