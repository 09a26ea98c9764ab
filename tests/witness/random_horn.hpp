// Random Horn clauses as text, and random ways to solve them.
#pragma once

#include "solver/solver.hpp"

#include <string>

namespace trawl::test {

struct RandomHorn {
  std::string text;
  /// Of a bounded system, by a search of its states that shares no code with the solver.
  Answer truth = Answer::unknown;
};

enum class States { bounded, unbounded };
/// With a seed that 3 divides, recursive predicates meet in bodies.
RandomHorn random_horn(std::uint64_t seed, States states);

struct Trial {
  Answer answer = Answer::unknown;
  /// The flags of the command line that repeat it.
  std::string flags;
  /// What went wrong, if anything did.
  std::string fault;
};

/// The engines in turn, and then the presets.
std::size_t configurations();
/// Solves within a limit in ticks and checks the witness: as it is, and without the values that are not printed. The
/// options are drawn from their tables, unless `option_seed` is 0.
Trial run_trial(const std::string &text, std::size_t configuration, std::uint64_t option_seed);

/// The answer of the `z3` binary within a few seconds; `unknown` also if it is not installed.
Answer ask_z3(const std::string &text);

} // namespace trawl::test
