// Integers that stand for bit-vectors, as text about those.
#pragma once

#include "solver/term/print.hpp"

namespace trawl {

/// The widths of the variables that are bit-vectors.
using Widths = HashMap<Var, std::size_t>;

/// The signed value of a bit-vector, as an integer term.
std::string signed_value(const std::string &word, std::size_t width);
/// A literal of bit-vectors alone, computed in a width at which nothing wraps around. Other solvers decide that far
/// better than conversions to integers. Nothing if the literal has another variable.
std::optional<std::string> as_bitvectors(Formula literal, const VarNames &names, const Widths &widths);
/// The formula without the comparisons that the ranges of its bit-vectors decide.
Formula within_ranges(TermStore &terms, Formula formula, const Widths &widths);

} // namespace trawl
