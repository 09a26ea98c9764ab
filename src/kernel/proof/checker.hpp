#pragma once

#include "src/kernel/proof/rules.hpp"

namespace trawl::kernel::proof {

/// Holds a question, which is a stack of frames of assumptions. Whoever asks it keeps the checker, and hands only the
/// `rules` to the author of a proof.
class Checker {
public:
  explicit Checker(Rules::Spend spend) : rules(std::move(spend)) {}

  void push() {
    rules.open_.push_back(true);
    frames_.push_back(rules.open_.size() - 1);
  }
  /// Withdraws the innermost frame's assumptions, and with them all facts that rest on them.
  void pop() {
    require(frames_.size() > 1, "there is no frame to close");
    rules.open_[frames_.back()] = false;
    frames_.pop_back();
  }
  Fact assume(Formula formula) { return rules.record({formula}, frames_.back()); }
  /// Returns only if the fact is the empty clause, and so shows that the assumptions contradict each other.
  void confirm(Fact fact) const { require(rules.standing(fact).clause.empty(), "the proof ends in no contradiction"); }

  Rules rules;

private:
  std::vector<Rules::Frame> frames_{0};
};

} // namespace trawl::kernel::proof
