#include "solver/decisions.hpp"

#include "solver/base/options.hpp"

#include <climits>

namespace trawl {
namespace {

class AppealRule final : public DecisionRule {
public:
  explicit AppealRule(SolverOptions::phase_choice phase) : phase_(phase) {}

  Lit disjunct(const Standing &standing, std::span<const Lit> open, Lit last) override {
    Lit best = Lit::none;
    int best_score = INT_MIN;
    for (const Lit lit : open) {
      const int score =
          appeal(standing, lit) + (lit == last && phase_ != SolverOptions::phase_choice::first ? chosen : 0);
      if (score > best_score) best = lit, best_score = score;
    }
    return best;
  }

  // The condition counts twice, since it is decided now, and the branch may yet be made true.
  bool phase(const Standing &standing, Lit condition, Lit then, Lit otherwise) override {
    return 2 * appeal(standing, condition) + appeal(standing, then) >
           2 * appeal(standing, ~condition) + appeal(standing, otherwise);
  }

private:
  // Each outweighs all below it together. An engine knows best. An atom that holds needs no pivot. The last choice
  // brings back a state that worked, and a saved phase may. An atom that fails needs pivots for certain.
  static constexpr int hinted = 8, satisfied = 4, chosen = 2, saved = 1, violated = -1;

  int appeal(const Standing &standing, Lit lit) const {
    if (const std::optional<bool> hint = standing.hint(lit)) return *hint ? hinted : -hinted;
    if (phase_ == SolverOptions::phase_choice::first) return 0;
    if (phase_ == SolverOptions::phase_choice::values)
      if (const std::optional<bool> holds = standing.holds(lit)) return *holds ? satisfied : violated;
    return standing.held(lit) ? saved : 0;
  }

  SolverOptions::phase_choice phase_;
};

} // namespace

std::shared_ptr<DecisionRule> make_decision_rule(const Context &context) {
  if (const auto *make = replacement(context, &Parts::decision)) return (*make)(context);
  return std::make_shared<AppealRule>(context.options.phase);
}

} // namespace trawl
