#pragma once

#include "src/temporal/probe.hpp"
#include "src/temporal/relation.hpp"

namespace trawl::temporal {

/// A smaller system with the same infinite runs, and the way back for its proofs. It has the same locations, of which
/// some lose all their rules.
///
/// It lacks the rules after which no fair cycle can follow, and the arguments on which no guard depends. Its rules are
/// cubes where that takes few. And it bypasses locations whose next step the state determines, since a proof goes back
/// to those by substitution.
class Compact {
public:
  /// Refers to `input`.
  Compact(const Context &context, const System &input, bool chain);

  const System &input() const { return input_; }
  const System &system() const { return system_; }
  /// The paths of the input between the locations that are left, whether a run can take them or not.
  const std::vector<Arc> &links() const { return links_; }

  /// Requires that the first rank of each case is not negative, and that the measures cut all cycles of `links` among
  /// the locations with level steps.
  Termination lifted(const Context &context, Termination proof) const;
  RecurrentSet lifted(const Context &context, RecurrentSet set) const;
  /// Requires a stem without repeats.
  Stem lifted(const Context &context, const Stem &stem) const;

private:
  /// A step whose source determines its target.
  struct Move {
    LocationId to;
    Effect effect;
    /// In steps of the input.
    std::size_t length;
  };
  /// Its moves exclude each other.
  struct Bypassed {
    LocationId location;
    std::vector<Move> moves;
  };

  void prune();
  void slice(const Context &context);
  void split_into_cubes(const Context &context);
  void bypass_all(const Context &context);
  bool bypass(const Context &context, Probe &probe, LocationId location);
  std::optional<Bypassed> moves_of(const Context &context, Probe &probe, LocationId location,
                                   const std::vector<std::size_t> &leaving) const;
  void relink(std::size_t bypassed);
  /// Makes `into` replace the target's arguments, at `step`, by their values over the source's, at the same step.
  void pull_back(TermStore &terms, const Move &move, Step step, Substitution &into) const;

  const System &input_;
  System system_;
  /// For each rule, the input's rules that it takes.
  std::vector<std::vector<std::size_t>> origins_;
  std::vector<Arc> links_;
  std::vector<Bypassed> bypassed_;
  /// The locations that are reached, but from which no fair cycle is.
  std::vector<LocationId> dead_ends_;
};

} // namespace trawl::temporal
