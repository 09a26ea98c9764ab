#pragma once

#include "solver/base/context.hpp"
#include "solver/term/model.hpp"

#include <optional>

namespace trawl::witness {

/// The value of a variable, or null if it is open.
using Known = std::function<const Value *(Var)>;

/// Values for the open variables that satisfy `formula`, if there are any. They depend on the arguments alone, so that
/// the iterations of a loop get values that resemble each other.
std::optional<Model> complete(const Context &context, Formula formula, const Known &known);

} // namespace trawl::witness
