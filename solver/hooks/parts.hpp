#pragma once

#include "solver/base/context.hpp"
#include "solver/hooks/hook.hpp"

#include <map>
#include <memory>

namespace trawl {

class PivotRule;
class BranchRule;
class DecisionRule;

/// Replacements for built-in parts, which reach every solver through its `Context`. Each may be empty. Threads share
/// them, so those with a state are made anew for each solver.
struct Parts {
  template <class Part> using Maker = std::function<std::shared_ptr<Part>(const Context &)>;

  Maker<PivotRule> pivot;
  Maker<BranchRule> branch;
  Maker<DecisionRule> decision;
  /// By name, which is their order.
  std::map<std::string, Maker<Hook>> hooks;
  /// With the contracts of solver/project/project.hpp.
  std::function<Cube(const Context &, Formula, const Valuation &)> sip;
  std::function<Cube(const Context &, const Cube &, const Valuation &, const std::function<bool(Var)> &)> mbp;
};

/// The context's replacement, or null.
template <class Member> const Member *replacement(const Context &context, Member Parts::*part) {
  return context.parts != nullptr && context.parts->*part ? &(context.parts->*part) : nullptr;
}

} // namespace trawl
