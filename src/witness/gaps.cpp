#include "src/witness/gaps.hpp"

#include "solver/project/implicant.hpp"
#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"
#include "src/witness/instance.hpp"
#include "src/witness/write_out.hpp"

namespace trawl::witness {
namespace {

const Gap *first_gap_in(const HornSystem &system, const Steps &steps) {
  for (const auto &step : steps) {
    const auto *repeat = std::get_if<Repeat>(&step);
    if (const Gap *inner = repeat != nullptr ? first_gap_in(system, repeat->steps) : nullptr) return inner;
    if (const auto clause = repeat == nullptr ? std::get<Inference>(step).clause : std::nullopt)
      if (!system.clauses[*clause].gaps.empty()) return system.clauses[*clause].gaps.data();
  }
  return nullptr;
}

std::string dependence(const Gap &gap) { return "a counterexample depends on " + gap.construct; }

/// Prefers the branches that have no gap.
struct AvoidingGuide : ModelGuide {
  AvoidingGuide(const Valuation &model, const HashSet<Formula> &doubtful) : ModelGuide(model), doubtful(doubtful) {}

  std::optional<std::size_t> disjunct(Formula disjunction, std::monostate tag) {
    const auto children = disjunction.children();
    for (std::size_t i = 0; i < children.size(); ++i)
      if (!doubtful.contains(children[i].positive()) && !holds(children[i])) return i;
    return ModelGuide::disjunct(disjunction, tag);
  }

  const HashSet<Formula> &doubtful;
};

const Gap *doubtful_gap(const Context &context, const Clause &clause, const Inference &inference) {
  const std::vector<Var> vars = variables_of(clause);
  const Valuation model = [&](Var var) {
    return inference.assignment[std::ranges::lower_bound(vars, var) - vars.begin()].value();
  };
  const auto gap_of = [&](Var var) {
    const auto found = std::ranges::find(clause.gaps, var, &Gap::var);
    return found == clause.gaps.end() ? nullptr : &*found;
  };
  HashSet<Formula> doubtful;
  for (const Formula node : nodes(clause.constraint)) {
    context.budget.spend(30);
    for_each_var(node, [&](Var var) {
      if (gap_of(var) != nullptr) doubtful.insert(node);
    });
    if (std::ranges::any_of(node.children(), [&](Formula child) { return doubtful.contains(child.positive()); }))
      doubtful.insert(node);
  }
  AvoidingGuide guide(model, doubtful);
  const Formula implicant = context.terms.conjunction(walk_implicant(clause.constraint, guide));
  for (const Var var : variables_of({clause.body, implicant, clause.head}))
    if (const Gap *gap = gap_of(var); gap != nullptr) return gap;
  return nullptr;
}

} // namespace

std::optional<std::string> doubt_about(const Context &context, const HornSystem &system, Derivation derivation) {
  constexpr Extent longest{400000, 20000000};
  const Gap *first = first_gap_in(system, derivation.steps);
  if (first == nullptr) return std::nullopt;
  if (!write_out(context.budget, derivation, longest)) return dependence(*first);

  for (const auto &step : derivation.steps)
    if (const auto &inference = std::get<Inference>(step);
        inference.clause && !system.clauses[*inference.clause].gaps.empty())
      if (const Gap *gap = doubtful_gap(context, system.clauses[*inference.clause], inference)) return dependence(*gap);
  return std::nullopt;
}

} // namespace trawl::witness
