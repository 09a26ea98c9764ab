#pragma once

#include "solver/term/formula.hpp"
#include "solver/term/sorts.hpp"

#include <iosfwd>
#include <mutex>
#include <string>

namespace trawl {

/// Writes solver calls as one incremental SMT-LIB script. When another solver than the last one checks, the script
/// resets and restates that solver's assertions. Threads may share it.
class QueryLog {
public:
  /// Assertions by frame, the outermost first.
  using Stack = std::vector<std::vector<Formula>>;

  explicit QueryLog(std::ostream &out) : out_(out) {}
  /// Writes the commands that lead from the last check to this one.
  void check(const Sorts &sorts, const Stack &stack, std::span<const Formula> assumptions);

private:
  void open_frame();
  void close_frame();
  void write_assertion(const Sorts &sorts, Formula formula);

  std::mutex mutex_;
  /// The kinds of atoms so far, as bits. They give the script its logic.
  unsigned theories_ = 0;
  std::ostream &out_;
  Stack written_;
  HashSet<Var> declared_;
  std::vector<std::vector<Var>> declared_in_;
};

} // namespace trawl
