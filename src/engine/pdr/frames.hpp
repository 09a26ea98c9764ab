#pragma once

#include "solver/solver.hpp"
#include "src/engine/core/task.hpp"

#include <limits>

namespace trawl {

/// Frame k of a location over-approximates the states with a derivation of height k at most; frame 0 is empty.
using Level = std::uint32_t;
constexpr Level forever = std::numeric_limits<Level>::max();

/// An index into `RuleSystem::rules`.
enum class RuleId : std::uint32_t {};

/// PDR's lemmas for each location, and one solver for each rule that holds those of its premises.
class Frames {
public:
  /// That no state of `cube` is in the frames up to `level`.
  struct Lemma {
    Cube cube;
    Formula formula;
    /// A bit for each literal, which those that imply it syntactically have too.
    std::uint64_t signature;
    Level level;
    /// False once a stronger lemma stands for it.
    bool alive = true;
    /// Whether it holds for every value of `any_index`.
    bool quantified = false;
    /// The rule and the premises' states that last kept it from the next level, and their changes until then.
    std::optional<RuleId> obstacle = {};
    Model obstacle_state = {};
    std::vector<std::size_t> obstacle_checked = {};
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
  /// A variable that a lemma's cube may have beside the arguments. The lemma then holds for all its values.
  Var any_index() const { return any_index_; }
  bool is_quantified(const Cube &cube) const {
    return std::ranges::any_of(cube, [&](Formula literal) { return literal.mentions(any_index_); });
  }
  /// For the rule's solver: the assumption that a premise is in a frame, and that the head is in a cube.
  Formula in_frame(std::size_t premise, Level level) { return terms_.variable(guard(level).at(premise_step(premise))); }
  Formula post(Formula literal);
  /// For the rule's solver: the assumption that a premise is in one of the cubes, a list that may only grow.
  Formula in_any(RuleId id, std::size_t premise, const std::vector<Formula> &cubes);
  /// The Farkas sums of cubes' literals in the failed searches for an entry since the last call.
  Cube take_sums() { return std::exchange(sums_, {}); }

  /// The highest level at which one lemma excludes the cube by its literals alone; 0 if none does.
  Level blocked_until(LocationId location, const Cube &cube) const;
  void add_lemma(LocationId location, Cube cube, Level level);
  /// Moves lemmas up as far as `top + 1`. True if a level became empty: then those above it are inductive.
  bool propagate(Level top);
  /// Makes those of the top level's lemmas hold forever that are inductive together, and returns them.
  std::vector<Fact> find_inductive(Level top);
  /// Takes a fact that holds forever.
  void assume(const Fact &fact);
  /// The lemmas that hold forever, once they exclude the queries.
  Safe proof() const;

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
    struct Premise {
      std::size_t changes_seen = 0, cubes_seen = 0;
      Level guards = 0;
      /// Implies one of the cubes seen.
      Formula any_cube = Formula::constant(false);
    };
    std::vector<Premise> premises = {};
    std::size_t assertions = 0;
    /// Empty until `outside` needs them.
    std::vector<Linear> indices = {};
  };

  Var guard(Level level);
  /// That a premise is outside the cube, whose `any_index` is each index of the rule in turn, and that of the head.
  Formula outside(RuleId id, std::size_t premise, const Cube &cube);
  void raise(LocationId location, std::size_t lemma, Level level);
  bool can_push(LocationId location, std::size_t lemma);
  bool still_stands(Lemma &lemma);
  bool is_bloated(RuleId id) const;

  const Task &task_;
  TermStore &terms_;
  std::vector<Place> places_;
  std::vector<std::vector<RuleId>> entering_;
  std::vector<RuleSolver> solvers_;
  std::vector<Var> guards_;
  HashMap<Formula, Formula> posts_;
  Cube sums_;
  Var any_index_ = terms_.fresh(Sort::integer, "k");
};

/// Whether each literal of `weaker` is one of `stronger`, or a looser bound on the same term.
bool syntactically_implies(const Cube &stronger, const Cube &weaker);

} // namespace trawl
