#pragma once

#include "src/check/tactic.hpp"
#include "src/lower/assertions.hpp"

#include <deque>

namespace trawl::check {

/// Gives the kernel what it needs: a refuter, which lowers formulas plainly and hands them to a `Prover`, and a
/// `Tactic`. Only that refuter is trusted.
class Toolbox {
public:
  /// Keeps the context and the terms, of which none may be forgotten while it lives.
  Toolbox(const Context &context, syntax::Terms &terms, lower::Assertions::Settings settings = {});
  Toolbox(const Toolbox &) = delete;
  Toolbox &operator=(const Toolbox &) = delete;

  const kernel::Tools &tools() const { return tools_; }
  /// Gets each tactic before it runs, to suggest instances.
  std::function<void(Tactic &, syntax::Term goal)> on_obligation;

private:
  template <class Backend> class Lowered;

  /// Its own, so that a check leaves nothing behind that the search could notice.
  TermStore store_;
  Context context_;
  lower::Assertions::Settings settings_;
  /// One for each refuter that is alive, as they end in the reverse order. Later ones find their terms lowered.
  std::deque<lower::Assertions> lowerings_;
  std::size_t alive_ = 0;
  Tactic::Solvers solvers_;
  kernel::Tools tools_;
};

} // namespace trawl::check
