#include "src/transform/support/kinds.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {

std::size_t size_of(const RuleSystem &system) {
  std::size_t size = 0;
  for (const Rule &rule : system.rules) size += nodes(rule.constraint).size() + rule.from.size();
  return size;
}

bool is_small(const RuleSystem &system) {
  constexpr std::size_t most_nodes = 400;
  return size_of(system) <= most_nodes;
}

const char *needs_linear(const RuleSystem &system) {
  return system.is_linear() ? nullptr : "the engine takes no clause with several premises";
}

const char *needs_branching(const RuleSystem &system) {
  return system.is_linear() ? "the clauses are linear" : nullptr;
}

const char *needs_compounds(const RuleSystem &system) {
  return std::ranges::any_of(system.state, &Var::is_compound) ? nullptr : "the clauses have no arrays or datatypes";
}

} // namespace trawl
