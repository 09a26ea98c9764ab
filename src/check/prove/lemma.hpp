// Finds the proof of a lemma on arrays, datatypes, products or divisibility.
#pragma once

#include "solver/base/context.hpp"
#include "src/check/prove/cases.hpp"

namespace trawl::check {

/// An index at which the lemma reads the arrays of a sort.
using LemmaKey = std::pair<proof::Sort, proof::Term>;

/// The clause or a part of it, by a small search over instances of the axioms; nothing if those do not suffice. They
/// do for the lemmas of the solver's theories.
std::optional<proof::Fact> prove_lemma(const Context &context, proof::Rules &rules, const proof::Clause &clause,
                                       std::span<const LemmaKey> keys);

} // namespace trawl::check
