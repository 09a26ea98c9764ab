// The program inside a transition formula.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"

#include <map>
#include <memory>

namespace trawl::transform {

/// Why a system has no control graph, or null. This is cheap, and `ControlGraph::of` may still refuse.
const char *needs_program_counter(const RuleSystem &system);

/// A linear system with a location for each value of a program counter, whose arguments are the variables that are
/// *live* there: those that some path may read before it writes them. It has every run of its source.
class ControlGraph {
public:
  /// Null if the graph is trivial or too large. The source must outlive it.
  static std::shared_ptr<const ControlGraph> of(const Context &context, const RuleSystem &source);
  explicit ControlGraph(const RuleSystem &source) : source_(source) {}

  /// Its state variables are the source's.
  const RuleSystem &system() const { return system_; }

  /// Invariants of the source, from a definition for each location here.
  std::vector<Invariant> model_back(const Context &context, const std::vector<Definition> &definitions) const;
  /// A counterexample of the source, with values for the dead variables too. Nothing if there are none that fit.
  std::optional<Run> run_back(const Context &context, const std::vector<State> &run) const;

private:
  /// What a rule is in the source, under the values of the program counters.
  struct Origin {
    /// Without the ranges of words, which would make every word live.
    Formula constraint;
    Formula ranges;
  };

  bool find_jumps(const Context &context);
  LocationId location_for(const State &counter);
  void find_live_variables(const Context &context);
  void finish(const Context &context, Rule &rule, Formula ranges, HashMap<Var, Var> &locals) const;
  /// Whether the source takes this rule from the one state, to one with the values of the other, which it completes.
  bool follow(const Context &context, std::size_t rule, const State *from, State *to) const;

  const RuleSystem &source_;
  RuleSystem system_;
  /// For each location of the source.
  std::vector<std::vector<Var>> counters_;
  /// For each location: that of the source, with the values of its program counter.
  std::vector<State> places_;
  std::map<State, LocationId> locations_;
  /// For each rule.
  std::vector<Origin> origins_;
};

} // namespace trawl::transform
