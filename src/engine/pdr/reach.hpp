#pragma once

#include "src/engine/pdr/frames.hpp"

namespace trawl {

/// Cubes all of whose states have a derivation. With several premises an obligation is no longer one path to a query,
/// so PDR collects these beside its lemmas, and an obligation is met when they give all premises of a rule.
class ReachFacts {
public:
  /// How far a rule gets toward a cube. The rule's solver has a model of it.
  struct Progress {
    /// For each premise, the reach fact that the model is in, if any.
    std::vector<std::optional<std::size_t>> facts;
    /// The first premise that is only in its frame.
    std::optional<std::size_t> open;
    /// What the model needs of the premises, other than the open one.
    Cube others;
  };

  ReachFacts(const Task &task, Frames &frames) : task_(task), frames_(frames), places_(task.system.locations.size()) {}

  /// Puts as many premises into reach facts as it can, the first ones first. Requires that `Frames::find_entry` has
  /// just found the rule.
  Progress advance(RuleId id, const Cube &cube, Level level);
  /// Adds the fact that a rule derives when no premise is open.
  void add(RuleId id, const Progress &progress);
  /// For a query without an open premise. Equal states are derived once.
  Counterexample counterexample(RuleId query, const Progress &progress) const;

private:
  struct Origin {
    RuleId rule;
    std::vector<std::optional<std::size_t>> facts;
  };
  struct Place {
    std::vector<Formula> cubes;
    std::vector<Origin> origins;
  };

  std::vector<State> premises_of(const Origin &origin, const State *state) const;

  const Task &task_;
  Frames &frames_;
  std::vector<Place> places_;
};

} // namespace trawl
