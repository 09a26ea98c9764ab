// Proofs of termination and of non-termination, as text. docs/termination.md has their format.
#pragma once

#include "src/format/input.hpp"
#include "src/syntax/transitions.hpp"

namespace trawl::ari {

/// What follows the line `YES` or `NO`, with a final newline.
std::string proof_text(const syntax::Terms &terms, const syntax::TransitionProof &proof);

/// Reads one, with or without that line. Throws `InputError` if the text does not fit the system's locations and rules;
/// whether it proves anything is for the kernel to say.
syntax::TransitionProof read_proof(syntax::Terms &terms, const syntax::TransitionSystem &system, format::Input &input,
                                   Budget &budget, const format::Limits &limits = {});

} // namespace trawl::ari
