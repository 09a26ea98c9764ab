#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"
#include "src/smtlib/read/input.hpp"

namespace trawl::smtlib {

/// Reads a model or a derivation for `system`, with or without the line `sat` or `unsat` before it. A model may be
/// another solver's. Throws `InputError` if the text does not fit the predicates; whether it proves anything is for
/// `check_witness` to say.
Witness read_witness(const Context &context, const HornSystem &system, Input &input, const Limits &limits = {});

} // namespace trawl::smtlib
