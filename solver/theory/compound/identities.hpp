#pragma once

#include "solver/theory/compound/term_graph.hpp"

namespace trawl {

/// Multiplies the products out, with the equations among `literals` put in, and gives a lemma for each linear relation
/// among them that the values break. That proves `(x + 1)² = x² + 2x + 1`, which no finite number of tangents does.
void check_identities(TermGraph &graph, const std::vector<Formula> &literals);

} // namespace trawl
