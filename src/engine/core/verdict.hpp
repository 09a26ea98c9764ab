#pragma once

#include "solver/base/context.hpp"
#include "src/chc/rules.hpp"
#include "src/chc/witness.hpp"

#include <string>

namespace trawl {

/// Checks a part of a proof of safety, and throws `std::logic_error` if that is wrong.
using Verification = std::function<void(const Context &)>;

struct Safe {
  /// Computes one invariant for each location, which may take longer than the proof did.
  std::function<std::vector<Invariant>(const Context &)> invariants;
  /// Whether they are at hand, without quantifiers, and so small that verifying them costs less than the proof did.
  bool is_cheap_to_verify = false;
  /// What has been put off in the hope that the whole model is checked, if anything.
  Verification verify = {};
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
struct ClauseOutcome {
  ClauseVerdict verdict;
  /// With a model, as in `Safe`.
  Verification verify = {};
};

} // namespace trawl
