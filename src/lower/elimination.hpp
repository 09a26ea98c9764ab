#pragma once

#include "src/lower/workspace.hpp"

namespace trawl::lower {

/// `exists` of the variables and the body, without a quantifier and without defined variables, unless that takes more
/// ticks than `effort`. Requires that the quantifiers inside the body are gone.
std::optional<Formula> without_variables(const Context &context, Workspace &space, const std::vector<Var> &bound,
                                         Formula body, std::uint64_t effort);

} // namespace trawl::lower
