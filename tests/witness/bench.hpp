#pragma once

#include "src/pipeline/configuration.hpp"
#include "src/smtlib/session/script.hpp"
#include "src/smtlib/write/witness_text.hpp"
#include "src/witness/check.hpp"

#include <sstream>

namespace trawl::test {

/// Clauses, with all that it takes to solve them.
struct Bench {
  explicit Bench(std::string_view text) : system(smtlib::read_horn(context, text)) {
    options.settings.jobs = 1;
    options.check = true;
    options.settings.on_fault = [this](const std::string &what) { faults += what; };
  }

  /// Throws if any engine failed, even if another answered.
  Solution solve() const {
    Solution solution = trawl::solve(context, system, options);
    if (!faults.empty()) throw std::logic_error(faults);
    return solution;
  }
  std::optional<std::string> fault(const Witness &witness) const { return check_witness(context, system, witness); }
  std::string text(const Witness &witness) const {
    std::ostringstream out;
    print_witness(out, context.terms, system, witness);
    return out.str();
  }

  TermStore terms;
  Configuration configuration;
  SolveOptions &options = configuration.solve;
  Budget budget;
  Statistics statistics;
  Context context{terms, configuration.solver, budget, statistics};
  HornSystem system;
  std::string faults;
};

} // namespace trawl::test
