#pragma once

#include "solver/solver.hpp"

#include <map>

namespace trawl {

/// Model-based pre-images under one rule. A definition of a variable that nothing else mentions can always be
/// satisfied, so it is left out, together with the case distinctions in it; a plain implicant would fix them all.
class Predecessors {
public:
  /// `arguments` are those of one premise, at its step.
  Predecessors(const Context &context, Formula constraint, const std::vector<Var> &arguments, bool slicing);

  /// States that all have a successor in `target`, literals over the rule's other variables, around the solver's model.
  Cube of(const Cube &target, const Solver &solver);

private:
  /// A formula that can be satisfied, whatever the other variables are, by choosing any one of `defined`.
  struct Definition {
    std::vector<Var> defined, mentioned;
  };

  const Definition &definition(Formula formula);
  Cube sliced_implicant(const Cube &target, const Valuation &model);

  Context context_;
  Formula constraint_;
  HashSet<Var> kept_;
  bool slicing_;
  std::map<Formula, Definition> definitions_;
};

} // namespace trawl
