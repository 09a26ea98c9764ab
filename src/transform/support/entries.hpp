#pragma once

#include "solver/base/context.hpp"
#include "src/chc/witness.hpp"

namespace trawl::transform {

/// Clauses that lack some predicates of their source, the ledgers, both as premises and as heads.
struct Abridgement {
  const HornSystem &source;
  /// By predicate.
  const std::vector<bool> &is_ledger;
  const HornSystem &abridged;
  /// For each abridged clause, its number in the source.
  const std::vector<std::size_t> &origins;
};

/// Makes a derivation of the source from one of the abridged clauses. The *entries*, which are the facts of ledgers
/// that its steps lack, are derived from the facts of earlier steps. Nothing if some cannot be.
std::optional<Derivation> with_entries(const Context &context, const Abridgement &abridgement, Derivation derivation);

} // namespace trawl::transform
