#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"

#include "src/chc/witness.hpp"

#include <string>

namespace trawl {

struct Safe {
  /// Computes one invariant for each location, which may take longer than the proof did.
  std::function<std::vector<Invariant>(const Context &)> invariants;
  /// Whether the engine holds them as formulas already, so that they are cheap to verify.
  bool is_explicit = false;
};
struct Unsafe {
  Counterexample counterexample;
};
struct Unknown {
  std::string reason;
};
using Verdict = std::variant<Unknown, Safe, Unsafe>;

/// The like for Horn clauses. A model is computed when it is asked for.
using LazyModel = std::function<Interpretation(const Context &)>;
using ClauseVerdict = std::variant<Unknown, LazyModel, Derivation>;

} // namespace trawl
