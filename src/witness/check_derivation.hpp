#pragma once

#include "src/witness/instance.hpp"

namespace trawl::witness {

/// How an inference follows: by which clause, and with which values of its variables in each part of its repeats.
struct Reason {
  std::size_t clause;
  std::vector<Piece> pieces;
};

/// Follows derivations through the clauses by exact evaluation, with a solver for the values that are missing. Lifting
/// is guided by it, and the kernel gets its suggestions from it. No answer rests on it.
class DerivationChecker {
public:
  DerivationChecker(const Context &context, const HornSystem &system);

  /// What is wrong, for users, if anything.
  std::optional<std::string> check(const Derivation &derivation);
  /// After that, the reason for each inference that has no assignment of its own, in their order.
  std::vector<Reason> take_reasons() { return std::move(reasons_); }
  /// After a fault: whether the search for a step's values gave up, so that there may be some after all.
  bool is_unsure() const { return is_unsure_; }
  /// How many of the first iterations are verified quickly, given the fact that the last step has at counter -1.
  /// Requires that no counter encloses the repeat, and that its inferences have their assignments.
  Integer verified_iterations(const Repeat &repeat);
  /// As `variables_of` gives them.
  const std::vector<Var> &variables(std::size_t clause);

private:
  void check_steps(const Steps &steps, std::vector<GroundAtom> &facts);
  void check_repeat(const Repeat &repeat, std::vector<GroundAtom> &facts);
  void check_inference(const Inference &inference, std::vector<GroundAtom> &facts);
  bool derives(std::size_t clause, const Inference &inference, std::span<const GroundAtom> facts);
  void check_value(const Polynomial &value, Sort sort) const;
  /// Whether there is no gap, or the outermost range can end before it.
  bool avoid(const std::optional<Point> &gap);

  const Context &context_;
  const HornSystem &system_;
  HashMap<std::size_t, std::vector<std::size_t>> clauses_by_assertion_;
  std::vector<std::vector<Var>> variables_;
  std::vector<Reason> reasons_;
  Domain domain_;
  /// Whether the outermost range shrinks to what can be verified.
  bool shrinking_ = false;
  bool is_unsure_ = false;
  std::size_t pieces_ = 0;
  /// The number of the step, as they are written.
  std::size_t step_ = 0;
  /// The facts outside any repeat so far, if some step asks for one again.
  std::optional<HashSet<GroundAtom>> derived_;
};

} // namespace trawl::witness
