// Proofs by induction, in the input's terms. They are only suggestions: see `kernel::Theory::prove`.
#pragma once

#include "src/syntax/terms.hpp"

#include <optional>
#include <variant>

namespace trawl::induction {

/// An instance of a function's equation, or of the lemma at some place in the plan.
struct Hint {
  std::variant<syntax::FunctionId, std::size_t> source;
  std::vector<syntax::Term> arguments;
};

struct Plan {
  /// The formula follows from the hints, and from its own instances at arguments where the measure is smaller.
  struct Step {
    std::vector<syntax::Term> variables;
    syntax::Term formula, measure;
    std::vector<std::vector<syntax::Term>> hypotheses;
    std::vector<Hint> hints;
  };

  /// Each uses only those before it.
  std::vector<Step> lemmas;
  /// For each goal, the instances that contradict it.
  std::vector<std::vector<Hint>> goals;
};

/// Shows that no goal has a model. They are formulas without binders that call only defined functions. The search ends
/// by itself, after some seconds at most. Nothing if it fails.
std::optional<Plan> plan_refutations(syntax::Terms &terms, std::span<const syntax::Term> goals,
                                     const syntax::Spend &spend);

} // namespace trawl::induction
