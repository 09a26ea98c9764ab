// Literals that may be invariants, or tell states apart. Nothing relies on their being true.
#pragma once

#include "src/temporal/relation.hpp"

namespace trawl::temporal {

/// Literals over `after`, at step 0, that are likely to hold when the constraint has been taken from states that
/// satisfy `known`. An equation of numbers is given as two inequalities.
Cube guess_image(const Context &context, const Cube &known, Formula constraint, const std::vector<Var> &after);
/// The signs of the arguments, and if there are few, their order.
Cube guess_signs(TermStore &terms, const std::vector<Var> &arguments);
/// The atoms of the guard that speak only of the state before the step.
Cube guard_atoms(TermStore &terms, const Effect &effect, const std::vector<Var> &before);
/// Literals over the state before the step that tell whether an argument rises or falls.
Cube change_atoms(TermStore &terms, const Effect &effect, const std::vector<Var> &before);

} // namespace trawl::temporal
