// The two answers to a problem that speak of all its assertions at once.
#pragma once

#include "src/kernel/theory.hpp"

namespace trawl::kernel {

/// The assertion with `forall` for its free variables.
Term closed(Terms &terms, const syntax::Assertion &assertion);

/// Whether the theory's model satisfies each assertion, whatever the functions are that it leaves open.
///
/// Without `choices`, that goes for the unspecified values too, such as that of `(div 1 0)`. With them, it is enough
/// that the assertions hold for the values that they suggest, as SMT-LIB has it.
Verdict check_model(const Theory &theory, const syntax::Evaluator::Oracle &choices = {});

/// Whether the assertions contradict each other.
Verdict check_contradiction(const Theory &theory);

} // namespace trawl::kernel
