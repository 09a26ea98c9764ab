#pragma once

#include "src/engine/pdr/frames.hpp"

#include <map>

namespace trawl {

/// Global guidance (Krishnan, Chen, Shoham and Gurfinkel, CAV 2020): notices when a location's lemmas run through a
/// family that one better lemma would end, and proposes cubes to block instead. A proposal is only a guess.
class Guidance {
public:
  struct Advice {
    /// Subsume: a cube that contains the family's. Conjecture: the obligation without the bound in which they differ.
    std::vector<Cube> guesses;
    /// Concretize: the variables whose coefficients keep changing, and which obligations should not relate.
    std::vector<Var> coupled;
  };

  explicit Guidance(const Task &task) : task_(task) {}

  /// Records a lemma that blocked the obligation.
  Advice observe(LocationId location, const Cube &obligation, Cube lemma);
  /// A part of the obligation, around one of its states, that bounds each coupled variable on its own.
  Cube concretize(const Cube &obligation, const std::vector<Var> &coupled, const Valuation &state) const;

private:
  /// Lemmas that differ only in their constants.
  struct Family {
    std::vector<Cube> members;
    std::size_t guesses = 0;
  };

  std::optional<Cube> subsume(const std::vector<Cube> &members) const;
  std::optional<Cube> conjecture(const std::vector<Cube> &members, const Cube &obligation) const;

  const Task &task_;
  HashMap<std::size_t, Family> families_;
  /// For lemmas that differ in their coefficients too: the families seen.
  HashMap<std::size_t, std::size_t> shapes_;
  HashSet<std::pair<LocationId, Formula>> proposed_;
};

} // namespace trawl
