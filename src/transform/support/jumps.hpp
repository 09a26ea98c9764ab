// Program counters that a formula sets on each of its paths, and the formula for each of their values.
#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"

namespace trawl::transform {

/// For each location, its *program counter*: the arguments that each path into it sets to constants, and that each
/// path to a location equates with constants, in one disjunction of jumps. The round of a protocol is none: several
/// parts of the formula read it, side by side, and each value would need a copy of most of them.
/// Requires a linear system.
std::vector<std::vector<Var>> jump_variables(const RuleSystem &system);

/// Values for a program counter, and what is left of a formula under them.
struct Jump {
  std::vector<Value> target;
  Formula rest;
};

/// Puts values for a few variables into a large formula, at a cost that depends only on the nodes that have them.
class Cofactors {
public:
  /// Requires a formula without `ite`, each path of which sets the variables of `to` to constants.
  Cofactors(const Context &context, Formula formula, std::vector<Var> from, std::vector<Var> to);

  /// Where these values of `from` can lead, as far as that shows without a solver. Nothing if there are more than
  /// `most` targets.
  std::optional<std::vector<Jump>> jumps(const std::vector<Value> &source, std::size_t most);

private:
  Formula under(Formula formula, std::span<const Var> vars, std::span<const Value> values);

  const Context &context_;
  std::vector<Var> from_, to_;
  /// The constants that the formula has for each of `to_`.
  std::vector<std::vector<Value>> choices_;
  Formula formula_;
  /// Nodes that have none of the variables.
  HashSet<Formula> untouched_;
};

} // namespace trawl::transform
