#include "src/session/cases.hpp"

#include "src/check/toolbox.hpp"
#include "src/kernel/assertions.hpp"
#include "src/kernel/formulas.hpp"
#include "src/witness/instance.hpp"

#include <algorithm>

namespace trawl::session {

void Cases::add(const lower::Clauses &clauses, const Derivation &derivation) {
  constexpr std::size_t most_instances = 2000;
  syntax::Terms &terms = clauses.terms();
  const std::vector<syntax::Assertion> &assertions = clauses.problem().assertions;
  for (const auto &step : derivation.steps) {
    const auto *inference = std::get_if<Inference>(&step);
    if (inference == nullptr || inference->is_again() || !inference->clause) continue;
    const auto assertion = std::ranges::find(assertions, inference->assertion, &syntax::Assertion::number);
    const syntax::Term formula = assertion->formula;
    if (terms.op(formula) != syntax::Op::forall || instances_.size() > most_instances) continue;
    const std::vector<Var> vars = witness::variables_of(clauses.system().clauses[*inference->clause]);
    const auto value = [&](syntax::Term leaf) {
      const std::optional<Var> var = clauses.variable(leaf);
      const auto place = var ? std::ranges::find(vars, *var) : vars.end();
      const syntax::Sort sort = terms.sort(leaf);
      return place == vars.end() ? terms.values.any(sort)
                                 : clauses.sorts().raised(sort, inference->assignment[place - vars.begin()].value());
    };
    std::vector<syntax::Term> row;
    for (const syntax::Term variable : terms.bound(formula))
      row.push_back(terms.constant(terms.sort(variable), value(variable)));
    instances_.emplace(assertion - assertions.begin(), row);
    // Values that move with a constant serve for infinitely many choices of it.
    for (const syntax::FunctionId function : clauses.problem().functions) {
      if (!terms[function].parameters.empty() || terms[function].result != syntax::Sort::integer) continue;
      const syntax::Term constant = terms.call(function);
      if (!clauses.variable(constant)) continue;
      std::vector<syntax::Term> moved = row;
      for (syntax::Term &each : moved)
        if (terms.sort(each) == syntax::Sort::integer)
          each =
              apply(terms, syntax::Op::plus, {constant, kernel::integer(terms, terms.value(each) - value(constant))});
      instances_.emplace(assertion - assertions.begin(), std::move(moved));
    }
  }
}

bool Cases::are_exhaustive(const Context &context, const lower::Clauses &clauses, std::uint64_t ticks) const {
  if (instances_.empty()) return false;
  check::Toolbox box(context, clauses.terms());
  // The goal is the conjunction of the assertions.
  box.on_obligation = [&](check::Tactic &tactic, syntax::Term goal) {
    const bool is_single = clauses.terms().op(goal) != syntax::Op::conjunction;
    for (const auto &[place, row] : instances_)
      tactic.suggest(is_single ? goal : clauses.terms().arguments(goal)[place], row);
  };
  const kernel::Theory theory(box.tools(), clauses.problem());
  bool is_refuted = false;
  try {
    context.budget.attempt(ticks, [&] { is_refuted = kernel::check_contradiction(theory).is_valid(); });
  } catch (const syntax::InputError &) {
    return false;
  }
  return is_refuted;
}

} // namespace trawl::session
