// Restricts each clause to the steps that it allows whatever its gaps are. The new constraint has no gap, and implies
// the old one for all values of the variables that it has lost. So a derivation is one of the source, and depends on
// nothing that is unspecified or abstracted. A model says nothing, since the other steps are missing.
#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/reconstrained.hpp"

#include <algorithm>

namespace trawl::transform {
namespace {

/// Where a formula is true, and where it is false, in Kleene's logic with an atom of a gap as the third value.
struct Certainly {
  Formula holds, fails;
};

Formula regardless_of_gaps(const Context &context, const Clause &clause) {
  if (clause.gaps.empty()) return clause.constraint;
  TermStore &terms = context.terms;
  const Formula never = Formula::constant(false);
  HashSet<Var> gaps;
  for (const Gap &gap : clause.gaps) gaps.insert(gap.var);
  const auto passes_gap = [&](const Application &application) {
    return std::ranges::any_of(application.arguments, [&](Var var) { return gaps.contains(var); });
  };
  if ((clause.head && passes_gap(*clause.head)) || std::ranges::any_of(clause.body, passes_gap)) return never;

  // Only the nodes with a gap below them.
  HashMap<Formula, Certainly> doubtful;
  const auto of = [&](Formula formula) {
    const Certainly *found = find_value(doubtful, formula.positive());
    if (found == nullptr) return Certainly{formula, !formula};
    return formula.negated() ? Certainly{found->fails, found->holds} : *found;
  };
  for (const Formula node : nodes(clause.constraint)) {
    context.budget.spend(30);
    for_each_var(node, [&](Var var) {
      if (gaps.contains(var)) doubtful.try_emplace(node, Certainly{never, never});
    });
    const auto children = node.children();
    if (std::ranges::none_of(children, [&](Formula child) { return doubtful.contains(child.positive()); })) continue;
    std::vector<Formula> holds, fails;
    for (const Formula child : children) {
      holds.push_back(of(child).holds);
      fails.push_back(of(child).fails);
    }
    const auto chosen = [&](const std::vector<Formula> &side) {
      return terms.disjunction({terms.conjunction({holds[0], side[1]}), terms.conjunction({fails[0], side[2]})});
    };
    doubtful.emplace(node, node.kind() == Kind::ite ? Certainly{chosen(holds), chosen(fails)}
                                                    : Certainly{terms.conjunction(holds), terms.disjunction(fails)});
  }
  return of(clause.constraint).holds;
}

const char *needs_gaps(const HornSystem &system) {
  const auto is_whole = [](const Clause &clause) { return clause.gaps.empty(); };
  return std::ranges::all_of(system.clauses, is_whole) ? "no clause has a gap" : nullptr;
}

Outcome<HornSystem> avoid_gaps(const Input<HornSystem> &input) {
  return Reconstrained::of(input.system,
                           [&](const Clause &clause) { return regardless_of_gaps(input.context, clause); });
}

} // namespace

const OfClauses without_gaps{.name = "without-gaps",
                             .title = "the steps that depend on nothing unspecified or abstracted",
                             .keeps = Keeps::unsat,
                             .objection = needs_gaps,
                             .apply = avoid_gaps,
                             .schedule = {}};

} // namespace trawl::transform
