// Proofs and counterexamples of properties, as text. docs/vmt.md has their format.
#pragma once

#include "src/format/input.hpp"
#include "src/syntax/machine.hpp"

namespace trawl::vmt {

/// What follows the line `safe` or `unsafe`, with a final newline.
std::string witness_text(const syntax::Terms &terms, const syntax::Claim &claim, const syntax::MachineWitness &witness);

struct Saved {
  syntax::Claim claim;
  syntax::MachineWitness witness;
};

/// Reads one or more, with or without the lines of the answers. Throws `InputError` if the text does not fit the
/// properties and the variables; whether it proves anything is for the kernel to say.
std::vector<Saved> read_witnesses(syntax::Terms &terms, const syntax::Specification &specification,
                                  format::Input &input, Budget &budget, const format::Limits &limits = {});

} // namespace trawl::vmt
