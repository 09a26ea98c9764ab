#pragma once

#include "solver/theory/compound/term_graph.hpp"

namespace trawl {

/// Incremental linearisation (Cimatti et al., TOCL 2018): a lemma for each product or quotient whose value is not that
/// of its operands. So every model is exact, but a search need not end.
/// `literals` are the linear ones of integers that hold.
void check_products(TermGraph &graph, const std::vector<Formula> &literals);

} // namespace trawl
