#pragma once

#include "solver/base/context.hpp"
#include "solver/hooks/hook.hpp"

#include <map>
#include <memory>

namespace trawl {

class PivotRule;
class BranchRule;
class CutRule;
class DecisionRule;
class Partition;

/// What holds a cube out of reach, for a part that makes it weaker.
struct Blockade {
  const std::string &name;
  /// The variables that cubes speak of.
  const std::vector<Var> &arguments;
  std::size_t level;
  /// If the cube is out of reach, those of its literals that suffice for that.
  std::function<std::optional<Cube>(const Cube &)> core;
  /// Requires a cube that is out of reach.
  std::function<Cube(Cube)> built_in;
};

/// Replacements for built-in parts, which reach every solver through its `Context`. Each may be empty. Threads share
/// them, so those with a state are made anew for each solver.
struct Parts {
  template <class Part> using Maker = std::function<std::shared_ptr<Part>(const Context &)>;

  Maker<PivotRule> pivot;
  Maker<BranchRule> branch;
  Maker<DecisionRule> decision;
  /// These two go by name, which is their order.
  std::map<std::string, Maker<CutRule>> cuts;
  std::map<std::string, Maker<Hook>> hooks;
  /// With the contracts of solver/project/project.hpp and solver/interpolate.hpp. A last function gives the built-in
  /// result, which may draw on more than the other arguments.
  std::function<Cube(const Context &, Formula, const Valuation &, const std::function<Cube()> &)> sip;
  std::function<Cube(const Context &, const Cube &, const Valuation &, const std::function<bool(Var)> &)> mbp;
  std::function<std::optional<Formula>(const Context &, const Partition &, const Partition &,
                                       const std::function<bool(Var)> &,
                                       const std::function<std::optional<Formula>()> &)>
      interpolate;
  /// For a cube that is out of reach, a weaker one that is so too.
  std::function<Cube(const Context &, const Cube &, const Blockade &)> generalise;
};

/// The context's replacement, or null.
template <class Member> const Member *replacement(const Context &context, Member Parts::*part) {
  return context.parts != nullptr && context.parts->*part ? &(context.parts->*part) : nullptr;
}

} // namespace trawl
