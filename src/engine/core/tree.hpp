// Derivation trees as formulas. A node is a number, and has the arguments of its location at that step.
#pragma once

#include "solver/term/substitution.hpp"
#include "src/chc/rules.hpp"

namespace trawl {

class TreeEncoding {
public:
  TreeEncoding(const Context &context, const RuleSystem &system)
      : context_(context), state_(system.state.begin(), system.state.end()) {}

  bool is_argument(Var var, Step node) const { return var.step() == node && state_.contains(var.at(0)); }

  /// The rule, between a node and those of its premises. Its locals are at the node's step.
  Formula instance(const Rule &rule, Step node, std::span<const Step> premises) const {
    if (node >= Var::deepest) throw Interrupted("the tree is too large");
    return renamed(context_.terms, rule.constraint, [&](Var var) {
      context_.budget.spend(40);
      return var.at(var.step() <= 0 && state_.contains(var.at(0)) ? premises[-var.step()] : node);
    });
  }

private:
  Context context_;
  HashSet<Var> state_;
};

} // namespace trawl
