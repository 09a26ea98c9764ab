#include "solver/term/choices.hpp"

#include "solver/base/budget.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <map>

namespace trawl {
namespace {

/// Whether it is a small tree of `ite`s, with conditions without the variable, and its value in each leaf.
bool chooses(Formula formula, Var var, int depth = 0) {
  constexpr int deepest = 6;
  if (formula.kind() != Kind::ite) return formula.is_literal() && formula.solves(var);
  const auto children = formula.children();
  return depth < deepest && chooses(children[1] ^ formula.negated(), var, depth + 1) &&
         chooses(children[2] ^ formula.negated(), var, depth + 1) &&
         !std::ranges::binary_search(variables(children[0]), var);
}

Formula by_cases(TermStore &terms, Formula atom, Var var, Formula choice) {
  if (choice.is_literal()) {
    const Linear value = choice.solution(var);
    return terms.like(
        atom, terms.operations.substituted(atom.linear(), [&](Var each) { return each == var ? &value : nullptr; }));
  }
  const Formula then = by_cases(terms, atom, var, choice.children()[1] ^ choice.negated());
  return terms.ite(choice.children()[0], then, by_cases(terms, atom, var, choice.children()[2] ^ choice.negated()));
}

} // namespace

// A variable goes once no other definition uses it, so the definitions stay as they are, and equal atoms are shared.
Formula eliminate_choices(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  TermStore &terms = context.terms;
  std::map<Var, Formula> choices;
  HashMap<Var, std::size_t> users;
  std::vector<Formula> parts;
  for (const Formula part : conjuncts(formula)) {
    const std::vector<Var> vars = part.kind() == Kind::ite ? variables(part) : std::vector<Var>();
    context.budget.spend(10 + 10 * vars.size());
    const auto var = std::ranges::find_if(
        vars, [&](Var each) { return existential(each) && !choices.contains(each) && chooses(part, each); });
    if (var == vars.end()) {
      parts.push_back(part);
      continue;
    }
    choices.emplace(*var, part);
    for (const Var used : vars) ++users[used];
  }
  Formula rest = terms.conjunction(std::exchange(parts, {}));
  while (true) {
    const auto next = std::ranges::find_if(choices, [&](const auto &each) { return users.at(each.first) == 1; });
    if (next == choices.end()) break;
    const Var var = next->first;
    const Formula choice = choices.extract(next).mapped();
    for (const Var used : variables(choice)) --users[used];
    context.budget.spend(4 * nodes(rest).size());
    rest = Rewriter(terms, [&](Formula atom) {
      const bool has_it = atom.has_term() && (atom.hides(var) || !atom.linear().coefficient(var).is_zero());
      return has_it ? by_cases(terms, atom, var, choice) : atom;
    })(rest);
  }
  for (const auto &[var, choice] : choices) parts.push_back(choice);
  parts.push_back(rest);
  return terms.conjunction(std::move(parts));
}

} // namespace trawl
