#pragma once

#include "src/lower/clauses.hpp"
#include "src/syntax/transitions.hpp"
#include "src/temporal/system.hpp"

namespace trawl::session {

/// A proof in the input's own terms. `clauses` are the `clauses_of` the input, and `system` is the `system_of` those.
/// Throws `Unsupported` if the input has no words for it.
syntax::TransitionProof raised(const Context &context, const lower::Clauses &clauses, const temporal::System &system,
                               const temporal::Proof &proof);

} // namespace trawl::session
