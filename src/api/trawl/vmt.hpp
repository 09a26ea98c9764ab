// The properties of a transition system in VMT-LIB.
#pragma once

#include "term.hpp"

#include <optional>

namespace trawl::api {

enum class Safety { safe, unsafe, unknown };

class VmtSolver {
public:
  /// Throws `std::invalid_argument`, with the line and the column, if the text is not VMT-LIB.
  VmtSolver(const Context &context, const std::string &text);
  VmtSolver(VmtSolver &&) noexcept;
  VmtSolver &operator=(VmtSolver &&) noexcept;
  ~VmtSolver();

  /// Their indices, in order.
  std::vector<std::size_t> properties() const;
  /// Decides the property with this index, under the context's options and limits.
  Safety solve(std::size_t property);
  /// After `unknown`: why.
  std::string reason() const;
  /// After `safe` or `unsafe`: the proof or the counterexample, in the format of `trawl --witness`.
  std::string witness() const;
  /// Nothing if all the witnesses in the text are valid; otherwise why one is not confirmed.
  std::optional<std::string> check(const std::string &witnesses);

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace trawl::api
