#pragma once

#include "src/engine/unroll/trace.hpp"
#include "src/engine/unroll/unrolling.hpp"

namespace trawl {

/// An unrolling of the transition formula and of learned relations, with the transitivity constraint and blocking
/// clauses (lines 7 to 9 of the paper's Algorithm 2). It is sound as long as relations that are marked transitive are:
/// a loop is blocked only at the step where it ends, and only if the relation that covers it is available at its start.
class LearningUnrolling : public Unrolling {
public:
  /// A case of a transitive relation, without extra variables.
  struct Cover {
    RelationId relation;
    Formula formula;
    friend bool operator==(const Cover &, const Cover &) = default;
  };

  LearningUnrolling(const Task &task, const SafetyProblem &problem);

  /// Adds a step by any relation that is not withdrawn.
  void unroll();
  /// After `sat`: the trace that the model induces.
  Trace trace();
  /// After `sat`: the values before and after the loop, as pre- and post-variables. It lasts as the solver's model
  /// does.
  Valuation ends(Loop loop);
  /// After `sat`: the case of the loop's composition, over the pre- and post-variables, that the model is in.
  Cube compose(const Trace &trace, Loop loop);

  Safe proof() const { return Unrolling::proof(available_.front() == available_.back()); }

  const Relations &relations() const { return relations_; }
  /// Under `trl.self-check`, this and `block` throw `std::logic_error` if what soundness needs does not hold.
  RelationId learn(Relation relation);
  /// The case of the relation that the values are in, if it is consistent with them.
  std::optional<Cover> cover(RelationId id, const Valuation &ends) const;
  /// The redundancy check: a cover by any transitive relation.
  std::optional<Cover> find_cover(const Valuation &ends) const;
  /// Records the blocking clause, which takes effect after backtracking to the loop's start.
  void block(Loop loop, const Cover &cover);
  /// Forbids the trace's sequence of relations until the last step is taken back. That loses runs, and so any proof.
  void exclude(const Trace &trace);
  /// Withdraws the relation, those induced by loops that use it, and their blocking clauses. Backtracks to the start.
  void withdraw(RelationId id);

private:
  struct Blocked {
    Cover cover;
    Step length;
    /// Over steps 0 to `length`.
    Formula clause;
  };
  struct Encoding {
    Formula selector, choice;
  };

  Formula project(const Cube &implicant, const Valuation &model);
  bool checking() const;

  const Task &task_;
  const SafetyProblem &problem_;
  Relations relations_;
  Table<RelationId, Encoding> encodings_;
  /// For each step, how many relations there were when it was unrolled.
  std::vector<std::size_t> available_;
  /// By the step at which the loop ends.
  std::vector<std::vector<Blocked>> blocked_at_;
  std::vector<Blocked> blocked_everywhere_;
  /// The projections so far of each implicant.
  HashMap<Formula, std::vector<Formula>> projections_;
};

} // namespace trawl
