#include "src/transform/support/concretise.hpp"

#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "src/transform/support/replay.hpp"

namespace trawl::transform {
namespace {

struct Concretiser {
  /// Each state has its arrays in full, so a run takes memory quadratic in its length.
  static constexpr std::int64_t longest = 5000;

  bool follow(const Steps &steps) {
    return std::ranges::all_of(steps, [&](const auto &step) {
      const auto *repeat = std::get_if<Repeat>(&step);
      if (repeat == nullptr) return take(std::get<Inference>(step));
      const Integer count = repeat->count.value().integer();
      for (Integer i = 0; i < count; i += 1)
        if (count > longest || !follow(iteration_of(*repeat, i))) return false;
      return true;
    });
  }

  bool take(const Inference &inference) {
    TermStore &terms = context.terms;
    const Rule &rule = system.rules[inference.clause.value()];
    context.budget.spend(20 * run.size());
    Substitution known(terms);
    for (const LocationId premise : rule.from)
      for (std::size_t i = 0; const Var var : system.arguments(premise))
        known.assign(var, std::get<State>(run.back()).values[i++]);
    std::vector<Formula> parts{known(rule.constraint)};
    for (std::size_t i = 0; const Linear &term : rule.to ? observed(*rule.to, inference.values) : std::vector<Linear>())
      if (const Value value = inference.values[i++].value(); !term.is_constant())
        parts.push_back(shifted(terms, terms.has_value(term.var(), value), 1));
    Solver solver(context, Solver::Input::substitute);
    solver.add(terms.conjunction(std::move(parts)));
    if (std::ssize(run) > longest || !solver.satisfiable()) return false;
    if (rule.to) run.emplace_back(state_at(system, *rule.to, solver.model(1)));
    return true;
  }

  const Context &context;
  const RuleSystem &system;
  const Observation &observed;
  Run run = {};
};

} // namespace

std::optional<Run> concretise(const Context &context, const RuleSystem &system, const Derivation &derivation,
                              const Observation &observed) {
  Concretiser concretiser{context, system, observed};
  return concretiser.follow(derivation.steps) ? std::optional(std::move(concretiser.run)) : std::nullopt;
}

} // namespace trawl::transform
