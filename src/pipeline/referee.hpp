#pragma once

#include "src/pipeline/solve.hpp"

namespace trawl {

/// Has the last word on the evidence for the input's clauses, while the engines can still look for other evidence. One
/// thread at a time may use it.
class Referee {
public:
  /// The arguments must outlive it. Its statistics go to this context's.
  Referee(const Context &context, const HornSystem &system, const SolveOptions &options);

  /// Why the derivation does not count; nothing if it does.
  std::optional<std::string> objection_to(const Context &context, const Derivation &derivation);
  /// Whether there has been an objection, so that another derivation is worth looking for.
  bool has_objected() const { return has_objected_; }

  bool examines_models() const { return options_.check || options_.engine.check; }
  /// Builds the model and has it checked, when the solving context has come to `ticks`. Returns the model, which is not
  /// built twice, or `Unknown` if the options demand a check that does not decide. If the model is wrong, it throws
  /// `std::logic_error`. `verify` stands in for a check that is not demanded and does not end.
  ClauseVerdict examine(const Context &context, LazyModel model, const Verification &verify, std::uint64_t ticks);

private:
  Finding check(const Context &context, const Witness &witness) const;
  /// Replaces `model` by one that only returns the result.
  std::shared_ptr<const Witness> build(const Context &context, LazyModel &model);
  /// Throws if it is refuted.
  Finding check_model(const Context &context, const Witness &model);
  void check_within_budget(const Context &context, LazyModel &model, const Verification &verify, std::uint64_t ticks);
  /// For the statistics and the log.
  void report(const std::string &outcome, const std::string &line);

  Statistics &statistics_;
  const HornSystem &system_;
  const SolveOptions &options_;
  /// The ticks before solving began.
  std::uint64_t start_;
  bool has_objected_ = false;
};

} // namespace trawl
