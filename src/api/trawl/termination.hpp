// The question whether every run of a transition system ends.
#pragma once

#include "term.hpp"

#include <optional>

namespace trawl::api {

/// `yes`: every run from the entry ends. `no`: some run does not.
enum class Terminates { yes, no, maybe };

class TerminationSolver {
public:
  /// The text is an integer transition system in the ARI format, or an SMT-LIB script with linear Horn clauses. Throws
  /// `std::invalid_argument`, with the line and the column, if it is neither.
  TerminationSolver(const Context &context, const std::string &text);
  TerminationSolver(TerminationSolver &&) noexcept;
  TerminationSolver &operator=(TerminationSolver &&) noexcept;
  ~TerminationSolver();

  /// Under the context's options and limits.
  Terminates solve();
  /// After `maybe`: why.
  std::string reason() const;
  /// After `yes` or `no`: the proof, in the format of `trawl --witness`.
  std::string witness() const;
  /// Nothing if the text is a valid proof of either answer; otherwise why it is not confirmed.
  std::optional<std::string> check(const std::string &witness);

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace trawl::api
