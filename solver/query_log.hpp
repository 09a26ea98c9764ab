#pragma once

#include "solver/term/formula.hpp"
#include "solver/term/sorts.hpp"

#include <map>
#include <mutex>
#include <sstream>

namespace trawl {

/// The calls of one solver.
class QueryScript {
public:
  /// Assertions by frame, the outermost first.
  using Stack = std::vector<std::vector<Formula>>;

  explicit QueryScript(std::ostream &out) : out_(out) {}
  /// Writes the commands that lead from the last check to this one.
  void check(const Sorts &sorts, const Stack &stack, std::span<const Formula> assumptions);

private:
  void open_frame();
  void close_frame();
  void write_assertion(const Sorts &sorts, Formula formula);

  /// The kinds of atoms so far, as bits. They give the script its logic.
  unsigned theories_ = 0;
  std::ostream &out_;
  Stack written_;
  HashSet<Var> declared_;
  std::vector<std::vector<Var>> declared_in_;
};

/// Writes solver calls as one incremental SMT-LIB script. Each solver has a stretch of its own, after a `reset`, so
/// that the script is as incremental as the calls were. Threads may share it.
class QueryLog {
public:
  explicit QueryLog(std::ostream &out) : out_(out) {}

  /// Numbers a solver.
  std::size_t open();
  void check(std::size_t solver, const Sorts &sorts, const QueryScript::Stack &stack,
             std::span<const Formula> assumptions);
  /// Writes the solver's stretch.
  void close(std::size_t solver);
  /// Writes those of all solvers, and ignores further calls.
  void finish();

private:
  struct Stretch {
    std::ostringstream text;
    QueryScript script{text};
  };
  void write(const Stretch &stretch);

  std::mutex mutex_;
  std::ostream &out_;
  std::map<std::size_t, Stretch> open_;
  std::size_t solvers_ = 0;
  bool is_empty_ = true, finished_ = false;
};

} // namespace trawl
