#pragma once

#include "solver/sat/literal.hpp"

#include <span>
#include <vector>

namespace trawl {

/// The clauses of a SAT solver by their numbers, each with the earlier ones from which unit propagation derives it.
class ClauseTrace {
public:
  using Id = std::uint32_t;

  /// For a clause that the solver was given, or a reason that it asked for.
  bool is_given(Id id) const { return steps_.at(id).given; }
  std::span<const Lit> clause(Id id) const {
    return std::span(literals_).subspan(steps_.at(id).clause, steps_[id].size);
  }
  std::span<const Id> premises(Id id) const {
    return std::span(premises_).subspan(steps_.at(id).premises, steps_[id].count);
  }
  /// All numbers are below this.
  std::size_t size() const { return steps_.size(); }

  template <class Literals, class Premises> void add(Id id, bool given, Literals &&clause, Premises &&premises) {
    if (id >= steps_.size()) steps_.resize(id + 1);
    steps_[id] = {literals_.size(), premises_.size(), static_cast<std::uint32_t>(std::size(clause)),
                  static_cast<std::uint32_t>(std::size(premises)), given};
    for (const Lit lit : clause) literals_.push_back(lit);
    for (const auto premise : premises) premises_.push_back(static_cast<Id>(premise));
  }

  /// Of the last refutation: a clause whose literals are all negated assumptions.
  Id conclusion = 0;

private:
  struct Step {
    std::size_t clause = 0, premises = 0;
    std::uint32_t size = 0, count = 0;
    bool given = false;
  };

  std::vector<Step> steps_;
  std::vector<Lit> literals_;
  std::vector<Id> premises_;
};

} // namespace trawl
