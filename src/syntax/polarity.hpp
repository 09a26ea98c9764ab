#pragma once

#include "src/syntax/walk.hpp"

namespace trawl::syntax {

/// A part is positive if making it true can only make the whole true, and negative if that can only make it false.
enum class Polarity : std::uint8_t { positive = 1, negative = 2, both = 3 };

/// For each term under the root, over all its occurrences. One that is no formula has both.
TermMap<Polarity> polarities(const Terms &terms, Term root, Polarity of_root = Polarity::positive);

/// Whether a quantifier claims that some value exists, as `forall` does in the body of a clause.
inline bool is_existential(Op op, Polarity polarity) {
  return (op == Op::forall && polarity != Polarity::positive) || (op == Op::exists && polarity != Polarity::negative);
}

} // namespace trawl::syntax
