#pragma once

#include "src/format/smtlib/witness_reader.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/pipeline/configuration.hpp"
#include "src/session/script.hpp"
#include "src/witness/check.hpp"

namespace trawl::test {

/// Clauses, with all that it takes to solve them.
struct Bench {
  explicit Bench(std::string_view text)
      : clauses(context, input, session::read_problem(context, input, *format::open_text(text))),
        system(clauses.system()) {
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
    return smtlib::witness_text(input, clauses.raised(context, witness));
  }
  Derivation read(std::string_view derivation) {
    const syntax::Witness witness =
        smtlib::read_witness(input, clauses.problem(), *format::open_text(derivation), budget);
    return clauses.lowered(context, std::get<syntax::Derivation>(witness));
  }

  TermStore terms;
  Configuration configuration;
  SolveOptions &options = configuration.solve;
  Budget budget;
  Statistics statistics;
  Context context{terms, configuration.solver, budget, statistics};
  syntax::Terms input;
  lower::Clauses clauses;
  HornSystem system;
  std::string faults;
};

} // namespace trawl::test
