// The answer to `get-value`.
#pragma once

#include "src/smtlib/read/elaborator.hpp"

namespace trawl::smtlib {

/// The value of an elaborated term, where `model` gives those of the input's own variables.
Value value_in(Workspace &workspace, Meaning term, const Valuation &model);

/// `((TERM VALUE) ...)` and a line's end. `model` is asked after each term is elaborated.
std::string values_text(Workspace &workspace, Elaborator &elaborator, const SExpr &terms, const Valuation &model);

} // namespace trawl::smtlib
