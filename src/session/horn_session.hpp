#pragma once

#include "src/session/session.hpp"
#include "src/session/stores.hpp"

namespace trawl::session {

/// One check of Horn clauses. The next solves them anew.
class HornSession final : public Session {
public:
  /// Lowers the problem, and throws `Unsupported` if it is not Horn.
  HornSession(const Stores &stores, syntax::Terms &terms, syntax::Problem problem, const format::Limits &limits)
      : context_(stores.check()), clauses_(stores.run(), terms, std::move(problem), limits) {}

  const lower::Clauses &clauses() const { return clauses_; }
  const HornVerdict &verdict() const { return verdict_; }
  Outcome check(const HornSolver &solver, const Standing &standing);

  std::optional<syntax::Witness> witness(const syntax::Problem &) override {
    return verdict_.witness ? std::optional(verdict_.witness(context_)) : std::nullopt;
  }
  std::optional<syntax::Evaluator::Oracle> oracle() override;
  std::vector<const Statement *> core(const std::vector<const Statement *> &labelled) override;
  /// Whether the answer may hold only for certain values of the constants and functions that the script leaves open.
  bool rests_on_choice() const { return verdict_.clauses != nullptr && !clauses_.shared().empty(); }

private:
  const Context &context_;
  lower::Clauses clauses_;
  HornVerdict verdict_;
};

} // namespace trawl::session
