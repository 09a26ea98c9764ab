#pragma once

#include "src/format/input.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::smtlib {

/// Reads a model or a derivation for the problem, with or without the line `sat` or `unsat` before it. A model may be
/// another solver's. Throws `InputError` if the text does not fit the declarations; whether it proves anything is for
/// the kernel to say.
syntax::Witness read_witness(syntax::Terms &terms, const syntax::Problem &problem, format::Input &input, Budget &budget,
                             const format::Limits &limits = {});

} // namespace trawl::smtlib
