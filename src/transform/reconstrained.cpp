#include "src/transform/reconstrained.hpp"

#include "src/transform/support/clauses.hpp"
#include "src/witness/instance.hpp"

#include <algorithm>
#include <map>

namespace trawl::transform {

Outcome<HornSystem> Reconstrained::of(const HornSystem &source,
                                      const std::function<Formula(const Clause &)> &constraint_of) {
  std::vector<Formula> constraints;
  constraints.reserve(source.clauses.size());
  for (const Clause &clause : source.clauses) constraints.push_back(constraint_of(clause));
  if (std::ranges::equal(constraints, source.clauses, {}, {}, &Clause::constraint))
    return Obstacle{"no constraint changes"};
  return std::make_shared<Reconstrained>(source, constraints);
}

Reconstrained::Reconstrained(const HornSystem &source, const std::vector<Formula> &constraints) : source_(source) {
  clauses_ = source;
  for (std::size_t i = 0; i < constraints.size(); ++i) clauses_.clauses[i].constraint = constraints[i];
}

Reconstrained::Back Reconstrained::derivation_back(const Context &context, const Derivation &derivation) const {
  struct Variables {
    std::vector<Var> here, in_source;
  };
  std::map<std::size_t, Variables> by_clause;
  Derivation result = derivation;
  for_each_inference(result.steps, [&](Inference &inference) {
    if (!inference.clause) return;
    const auto [found, is_new] = by_clause.try_emplace(*inference.clause);
    auto &[here, in_source] = found->second;
    if (is_new) {
      here = witness::variables_of(clauses_.clauses[*inference.clause]);
      in_source = witness::variables_of(source_.clauses[*inference.clause]);
    }
    if (here.size() == in_source.size()) return;
    context.budget.spend(5 * in_source.size());
    std::vector<Polynomial> assignment(in_source.size());
    for (std::size_t i = 0; i < here.size(); ++i)
      assignment[std::ranges::lower_bound(in_source, here[i]) - in_source.begin()] = inference.assignment[i];
    inference.assignment = std::move(assignment);
  });
  return result;
}

} // namespace trawl::transform
