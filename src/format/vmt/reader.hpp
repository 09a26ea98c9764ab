#pragma once

#include "src/format/input.hpp"
#include "src/syntax/machine.hpp"

namespace trawl::vmt {

/// Reads VMT-LIB. An uninterpreted function becomes a state variable for an array that never changes. An input that an
/// initial condition speaks of becomes a state variable too, whose next value is free. Throws `InputError`.
syntax::Specification read_specification(syntax::Terms &terms, format::Input &input, Budget &budget,
                                         const format::Limits &limits = {});

} // namespace trawl::vmt
