// The answer to `get-value`.
#pragma once

#include "src/smtlib/elaborator.hpp"

namespace trawl::smtlib {

std::string value_text(Sort sort, const Integer &value);

/// The value of an elaborated term, where `model` gives those of the input's own variables.
Integer value_in(Workspace &workspace, Value term, const Valuation &model);

/// `((TERM VALUE) ...)` and a line's end. `model` is asked after each term is elaborated.
std::string values_text(Workspace &workspace, Elaborator &elaborator, const SExpr &terms, const Valuation &model);

} // namespace trawl::smtlib
