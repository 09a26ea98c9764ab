// What each operator means. This is the reference against which `lower/` is tested.
#pragma once

#include "src/syntax/terms.hpp"

namespace trawl::syntax {

/// The value of a term's operator on these values of its arguments. None where SMT-LIB leaves it unspecified: for a
/// division of numbers by zero, and for a selector under another constructor. Requires no variable, call or binder.
std::optional<Value> compute(Terms &terms, Term term, std::span<const Value> arguments);

} // namespace trawl::syntax
