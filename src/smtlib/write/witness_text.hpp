#pragma once

#include "solver/term/store.hpp"
#include "src/chc/witness.hpp"

#include <iosfwd>

namespace trawl {

/// Writes what follows the line `sat` or `unsat`, with a final newline.
void print_witness(std::ostream &out, TermStore &terms, const HornSystem &system, const Witness &witness);

} // namespace trawl
