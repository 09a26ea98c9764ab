// Sequences of solver calls: how they are made up, printed and shrunk.
#pragma once

#include "tests/solver/random_terms.hpp"

namespace trawl::test {

struct Call {
  enum class Kind {
    add,
    add_guarded,
    prefer,
    push,
    pop,       ///< does nothing without an open frame, so that any call can be left out
    check,     ///< under the formulas as assumptions
    project,   ///< a check of the first formula, and then its `mbp`, which the other formulas probe
    eliminate, ///< `qe` of the first formula, likewise
  };
  Kind kind;
  std::vector<Formula> formulas = {};
  Step offset = 0;
  /// The guard, or the variables to eliminate.
  std::vector<Var> vars = {};
};

struct Trace {
  /// Those that differ from the defaults, as `OptionTable::set` reads them.
  std::map<std::string, std::string> settings;
  Solver::Input input = Solver::Input::encode;
  std::vector<Call> calls;

  SolverOptions options() const;
};

/// A random trace that ends with a check, and the terms that it lives in. The same arguments give the same one.
struct Scenario {
  Scenario(Mix mix, std::uint32_t seed, std::size_t calls);

  /// For a person, with the formulas in SMT-LIB.
  std::string text(const Trace &shown) const;

  Mix mix;
  TermStore terms;
  Generator random;
  RandomTerms made;
  Trace trace;
};

/// Drops settings, calls and parts of formulas for as long as the trace still fails.
Trace shrink(TermStore &terms, Trace trace, const std::function<bool(const Trace &)> &fails);

} // namespace trawl::test
