#pragma once

#include "src/transform/transformation.hpp"

namespace trawl::transform {

/// Transformations of clauses, each applied to the result of the one before. Copies share the results.
class Chain {
public:
  explicit Chain(const HornSystem &source) : source_(&source) {}

  /// Does nothing, and says so, if the transformation does not take the clauses.
  bool append(const Context &context, const OfClauses &transformation);
  /// Appends those of the list that the options ask for: all, or only the exact ones.
  enum class Choice : std::uint8_t { all, exact };
  void append_wanted(const Context &context, const SimplifyOptions &options, Choice choice = Choice::all);

  const HornSystem &clauses() const { return results_.empty() ? *source_ : results_.back()->clauses(); }
  /// Whether a model of the clauses shows that the source has one.
  bool keeps_sat() const { return keeps_sat_; }
  /// Whether a derivation from the clauses shows that the source has one.
  bool keeps_unsat() const { return keeps_unsat_; }
  /// Requires `keeps_sat`, but not that the source still exists.
  Interpretation model_back(const Context &context, Interpretation model) const;
  std::variant<Obstacle, Derivation> derivation_back(const Context &context, Derivation derivation) const;

private:
  const HornSystem *source_;
  std::vector<std::shared_ptr<const Result<HornSystem>>> results_;
  bool keeps_sat_ = true, keeps_unsat_ = true;
};

} // namespace trawl::transform
