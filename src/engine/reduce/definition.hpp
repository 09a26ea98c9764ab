#pragma once

#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/witness.hpp"

namespace trawl {

/// What a predicate of a reduction means, over its parameters alone.
inline Formula quantifier_free(const Context &context, const Definition &definition) {
  const HashSet<Var> parameters(definition.parameters.begin(), definition.parameters.end());
  const Keep is_parameter = [&](Var var) { return parameters.contains(var); };
  const bool is_plain = std::ranges::all_of(variables(definition.formula), is_parameter);
  return (is_plain ? definition.formula : qe(context, definition.formula, is_parameter)) ^ definition.complemented;
}

} // namespace trawl
