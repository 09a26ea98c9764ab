#pragma once

#include "src/format/input.hpp"
#include "src/syntax/transitions.hpp"

namespace trawl::ari {

/// Reads an integer transition system in the ARI format of the Termination Competition. Throws `InputError`, or its
/// kind `Unsupported` for a rewrite system of another sort.
syntax::TransitionSystem read_system(syntax::Terms &terms, format::Input &input, Budget &budget,
                                     const format::Limits &limits = {});

} // namespace trawl::ari
