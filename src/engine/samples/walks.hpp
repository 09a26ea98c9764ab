#pragma once

#include "src/chc/rules.hpp"
#include "src/engine/samples/stepper.hpp"

#include <deque>
#include <map>

namespace trawl::samples {

/// Collects reachable states by random walks over the rules. Each starts at a fact, or at a state of earlier walks.
class Walks {
public:
  Walks(const Context &context, const RuleSystem &system);

  /// Walks for about so many ticks, or until a query fires.
  std::optional<Counterexample> extend(std::uint64_t ticks);
  /// The states so far, each once, in the order in which they were found.
  std::size_t size() const { return nodes_.size(); }
  const State &state(std::size_t number) const { return *nodes_[number].state; }

private:
  using Nodes = std::vector<std::size_t>;
  struct Node {
    const State *state;
    Nodes premises;
  };

  std::optional<Counterexample> walk();
  /// A state for each premise of the rule, with `node` at one of them. Nothing if some location has none yet.
  std::optional<Nodes> premises_with(const Rule &rule, std::optional<std::size_t> node);
  std::optional<Model> fire(std::size_t rule, const Nodes &premises);
  std::optional<std::size_t> step(std::optional<std::size_t> node, bool likes_loops);
  Counterexample derivation_of(const Nodes &last) const;

  const Context &context_;
  const RuleSystem &system_;
  Random random_;
  std::deque<Stepper> steppers_;
  /// The numbers of the rules without premises; and by location, of the queries and the other rules that leave it.
  std::vector<std::size_t> facts_;
  std::vector<std::vector<std::size_t>> queries_, exits_;
  std::map<State, std::size_t> numbers_;
  std::vector<Node> nodes_;
  std::vector<Nodes> by_location_;
  /// The queries have been tried on so many nodes.
  std::size_t tested_ = 0;
};

} // namespace trawl::samples
