#pragma once

#include "src/transform/transformation.hpp"

namespace trawl::transform {

/// The source's clauses under other constraints, which have no new variables. Evidence goes back as it is. Only the
/// assignments change: a variable that a constraint has lost gets its default value, so any value must do for it.
class Reconstrained final : public Result<HornSystem> {
public:
  /// `constraint_of` is asked once for each clause. There is no result if it changes none.
  static Outcome<HornSystem> of(const HornSystem &source, const std::function<Formula(const Clause &)> &constraint_of);

  Reconstrained(const HornSystem &source, const std::vector<Formula> &constraints);

  Interpretation model_back(const Context & /*context*/, const Interpretation &model) const override { return model; }
  Back derivation_back(const Context &context, const Derivation &derivation) const override;

private:
  const HornSystem &source_;
};

} // namespace trawl::transform
