#pragma once

#include "solver/term/sorts.hpp"
#include "src/chc/witness.hpp"

#include <iosfwd>

namespace trawl {

/// Writes what follows the line `sat` or `unsat`, with a final newline.
void print_witness(std::ostream &out, const Sorts &sorts, const HornSystem &system, const Witness &witness);

} // namespace trawl
