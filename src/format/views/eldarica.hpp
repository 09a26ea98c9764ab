// Witnesses as Eldarica prints them.
#pragma once

#include "src/format/views/trace.hpp"

namespace trawl::views {

/// Its `-ssol`: the predicates in the order of their names.
std::string eldarica_model(const syntax::Terms &terms, syntax::Model model);

enum class Notation { prolog, smtlib };
/// Its `-cex` and `-scex`: a line `NUMBER: FACT -> PREMISE, ...` for each step, from `false` back.
std::string eldarica_derivation(const syntax::Terms &terms, const Trace &trace, Notation notation);

} // namespace trawl::views
