#pragma once

#include "solver/solver.hpp"
#include "src/engine/task.hpp"

#include <limits>

namespace trawl {

/// Frame k of a location over-approximates the states that at most k rules derive; frame 0 is empty.
using Level = std::uint32_t;
constexpr Level forever = std::numeric_limits<Level>::max();

/// An index into `LinearSystem::rules`.
enum class RuleId : std::uint32_t {};

/// PDR's lemmas for each location, and one solver for each rule that holds those of its source.
class Frames {
public:
  /// That no state of `cube` is in the frames up to `level`.
  struct Lemma {
    Cube cube;
    Formula formula;
    Level level;
    /// False once a stronger lemma stands for it.
    bool alive = true;
    /// The rule and the source state that last kept it from the next level, and the source's changes until then.
    std::optional<RuleId> obstacle = {};
    Model obstacle_state = {};
    std::size_t obstacle_checked = 0;
  };

  explicit Frames(const Task &task);

  const Rule &rule(RuleId id) const { return task_.system.rules[static_cast<std::size_t>(id)]; }
  /// The rules into a location, or the queries.
  const std::vector<RuleId> &entering(std::optional<LocationId> location) const {
    return entering_[location ? index(*location) : entering_.size() - 1];
  }
  const std::vector<Lemma> &lemmas(LocationId location) const { return places_[index(location)].lemmas; }

  /// A rule that derives a state of `cube` from frame `level - 1`, outside the cube itself; its solver has the model.
  /// If there is none, `core` gets the literals that were needed.
  std::optional<RuleId> find_entry(std::optional<LocationId> location, const Cube &cube, Level level,
                                   Cube *core = nullptr);
  Solver &solver(RuleId id);
  /// The Farkas sums of cubes' literals in the failed searches for an entry since the last call.
  Cube take_sums() { return std::exchange(sums_, {}); }

  /// The highest level at which one lemma excludes the cube by its literals alone; 0 if none does.
  Level blocked_until(LocationId location, const Cube &cube) const;
  void add_lemma(LocationId location, Cube cube, Level level);
  /// Moves lemmas up as far as `top + 1`. True if a level became empty: then those above it are inductive.
  bool propagate(Level top);
  /// Makes those of the top level's lemmas and of the guesses hold forever that are inductive together, and returns
  /// them.
  std::vector<Fact> find_inductive(Level top, std::vector<Fact> guesses);
  /// Takes a fact that holds forever.
  void assume(const Fact &fact);
  /// The lemmas that hold forever.
  std::vector<Fact> invariants() const;

private:
  struct Place {
    std::vector<Lemma> lemmas;
    /// A lemma's index each time that it was added or moved up.
    std::vector<std::size_t> changes;
    /// The frames up to here are empty.
    Level empty_until = 0;
  };
  struct RuleSolver {
    std::unique_ptr<Solver> solver;
    std::size_t changes_seen = 0, assertions = 0;
    Level guards = 0;
  };

  Var guard(Level level);
  void raise(LocationId location, std::size_t lemma, Level level);
  bool can_push(LocationId location, std::size_t lemma);
  Formula post(Formula literal);

  const Task &task_;
  TermStore &terms_;
  std::vector<Place> places_;
  std::vector<std::vector<RuleId>> entering_;
  std::vector<RuleSolver> solvers_;
  std::vector<Var> guards_;
  HashMap<Formula, Formula> posts_;
  Cube sums_;
};

/// Whether each literal of `weaker` is one of `stronger`, or a looser bound on the same term.
bool syntactically_implies(const Cube &stronger, const Cube &weaker);

} // namespace trawl
