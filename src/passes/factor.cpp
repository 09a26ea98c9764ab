#include "src/passes/factor.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

class Case {
public:
  explicit Case(Formula formula) : parts_(conjuncts(formula)) {
    std::ranges::sort(parts_);
    for (const Formula part : parts_)
      if (part.is_equality() && part.linear().monomials().size() == 1)
        values_.emplace_back(part.linear().monomials().front().var, part);
    std::ranges::sort(values_);
  }

  const std::vector<Formula> &parts() const { return parts_; }

  bool implies(Formula part) const {
    if (std::ranges::binary_search(parts_, part)) return true;
    if (!part.is_equality() || part.linear().monomials().size() != 2) return false;
    Integer sum = part.linear().constant();
    for (const auto &[var, coefficient] : part.linear().monomials()) {
      const Formula value = value_of(var);
      if (value.is_true()) return false;
      sum -= coefficient * value.linear().constant();
    }
    return sum.is_zero();
  }

  /// What is left to say, given the common parts, all of which this case implies.
  Formula rest(TermStore &terms, const std::vector<Formula> &common) const {
    std::vector<Formula> said = common, result;
    // Of two values that an equality links, that of the first variable is enough.
    for (const Formula part : common)
      if (!std::ranges::binary_search(parts_, part)) said.push_back(value_of(part.linear().monomials().back().var));
    std::ranges::sort(said);
    std::ranges::set_difference(parts_, said, std::back_inserter(result));
    return terms.conjunction(std::move(result));
  }

private:
  /// The conjunct that fixes the variable, or true.
  Formula value_of(Var var) const {
    const auto found = std::ranges::lower_bound(values_, var, {}, &std::pair<Var, Formula>::first);
    return found != values_.end() && found->first == var ? found->second : Formula();
  }

  std::vector<Formula> parts_;
  std::vector<std::pair<Var, Formula>> values_;
};

/// Nothing if the cases have nothing in common.
std::optional<Formula> try_to_factor(const Context &context, const std::vector<Formula> &formulas) {
  const std::vector<Case> cases(formulas.begin(), formulas.end());
  std::vector<Formula> common = cases.front().parts();
  for (const Case &each : cases) {
    context.budget.spend(10 * each.parts().size());
    std::ranges::copy_if(each.parts(), std::back_inserter(common), &Formula::is_equality);
  }
  std::ranges::sort(common);
  common.erase(std::unique(common.begin(), common.end()), common.end());
  for (const Case &each : cases) std::erase_if(common, [&](Formula part) { return !each.implies(part); });
  if (common.empty()) return std::nullopt;
  std::vector<Formula> rests;
  for (const Case &each : cases) rests.push_back(each.rest(context.terms, common));
  common.push_back(context.terms.disjunction(std::move(rests)));
  return context.terms.conjunction(std::move(common));
}

/// A short disjunction without what its own literals decide in its other cases.
Formula absorbed(const Context &context, Formula part) {
  constexpr std::size_t widest = 8;
  const auto children = part.children();
  const auto shallow = [&](Formula child) {
    return child.children().size() <= widest && std::ranges::all_of(child.children(), &Formula::is_literal);
  };
  if (children.size() > widest || !std::ranges::all_of(children, shallow)) return part;
  const auto decides = [&](Formula literal) {
    return literal.is_literal() && std::ranges::any_of(children, [&](Formula child) {
             return std::ranges::count(child.children(), literal.positive(), &Formula::positive) > 0;
           });
  };
  return std::ranges::any_of(children, decides) ? !merge_bounds(context, !part) : part;
}

} // namespace

Formula factored(const Context &context, const std::vector<Formula> &cases) {
  const std::optional<Formula> result = try_to_factor(context, cases);
  return result ? *result : context.terms.disjunction(cases);
}

Formula factor_conjuncts(const Context &context, Formula formula) {
  std::vector<Formula> parts = conjuncts(formula);
  for (Formula &part : parts) {
    if (!part.is_or()) continue;
    // The cases of a disjunction are the negations of its children.
    const bool all_conjunctions = std::ranges::all_of(part.children(), &Formula::is_or);
    const std::optional<Formula> result = all_conjunctions ? try_to_factor(context, disjuncts(part)) : std::nullopt;
    part = result ? *result : absorbed(context, part);
  }
  return context.terms.conjunction(std::move(parts));
}

} // namespace trawl::passes
