#pragma once

#include "src/smtlib/read/elaborator.hpp"

namespace trawl::smtlib {

/// `formula`, the elaborator's latest, without quantifiers and with the definitions that it needs: the new variables
/// are existential. Throws `Unsupported` if a quantifier is universal in effect.
Formula existential_form(Workspace &workspace, const Elaborator &elaborator, Formula formula, Position position);

/// The Horn clauses that say what `formula`, the elaborator's latest, says for all values of its variables. Only the
/// parts that hold predicates are multiplied out. Throws `Unsupported` if they are not Horn.
std::vector<Clause> horn_clauses(Workspace &workspace, const Elaborator &elaborator, Formula formula,
                                 Position position);

} // namespace trawl::smtlib
