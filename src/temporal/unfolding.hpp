#pragma once

#include "solver/base/context.hpp"
#include "src/temporal/system.hpp"

namespace trawl::temporal {

/// The value of the first piece whose condition holds, or else 0.
struct Piece {
  Formula condition;
  Linear value;
};
using Piecewise = std::vector<Piece>;

/// A `Termination` about one location, by the rules of docs/vmt.md.
struct FoldedProof {
  Formula invariant, summary;
  std::vector<Piecewise> ranks = {}, measures = {};
  Piecewise distance = {};
};

/// A `Nontermination` likewise. Its steps have only their values. It has a loop, or else a recurrent set.
struct FoldedRun {
  Steps path, loop = {};
  Formula recurrent = {};
  Piecewise distance = {};
};

/// Recovers the control flow of a system that has one location beside its entry. The *control variables* are those
/// arguments that take few values, such as a program counter. Each of their combinations that the rules lead to becomes
/// a location, with the other arguments.
class Unfolding {
public:
  /// Refers to `flat`, whose first location must be the only one that rules lead to, and the only one with arguments.
  Unfolding(const Context &context, const System &flat);

  /// Its first location is the entry.
  const System &system() const { return system_; }

  /// None if the solver cannot tell in time which rules have level steps.
  std::optional<FoldedProof> folded(const Context &context, const Termination &proof) const;
  FoldedRun folded(const Context &context, const Nontermination &proof) const;

private:
  class Explorer;

  Formula region(TermStore &terms, std::size_t location) const;
  std::optional<Piecewise> distance(const Context &context, const Termination &proof,
                                    const std::vector<std::vector<Case>> &cases) const;
  Steps folded(const Steps &steps) const;

  const System &flat_;
  System system_;
  std::vector<Var> controls_;
  /// For each location, the values of the control variables.
  std::vector<std::vector<Value>> values_;
};

} // namespace trawl::temporal
