// What is true of folds.
#pragma once

#include "solver/term/store.hpp"

namespace trawl {

/// That the fold of a term follows from its fields, if it has this constructor.
Formula fold_definition(TermStore &terms, const Linear &term, Fold kind, std::uint32_t constructor);
/// What the definition says without the fields, and induction adds: the size is not negative.
Formula fold_range(TermStore &terms, const Linear &term, Fold kind);

} // namespace trawl
