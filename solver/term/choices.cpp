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

/// The other of two bounds that leave one value to a multiple of the variable.
Formula opposite_bound(TermStore &terms, Formula bound, Var var) {
  return terms.ge(bound.excess() + abs(bound.linear().coefficient(var)), 1);
}

enum class By { cases, bounds };

struct Defined {
  /// None is used by a later one.
  std::vector<std::pair<Var, Formula>> all;
  Formula rest;
};

Defined definitions_in(const Context &context, Formula formula, const std::function<bool(Var)> &existential, By kind) {
  TermStore &terms = context.terms;
  const std::vector<Formula> given = conjuncts(formula);
  HashSet<Formula> left(given.begin(), given.end());
  std::map<Var, Formula> found;
  HashMap<Var, std::size_t> users;
  for (const Formula part : given) {
    const bool is_bound = kind == By::bounds;
    if (is_bound ? part.kind() != Kind::less_equal || part.negated() || !left.contains(part) : part.kind() != Kind::ite)
      continue;
    const std::vector<Var> vars = variables(part);
    context.budget.spend(10 + 10 * vars.size());
    const auto var = std::ranges::find_if(vars, [&](Var each) {
      if (!existential(each) || found.contains(each)) return false;
      if (!is_bound) return chooses(part, each);
      return !part.hides(each) && !part.linear().coefficient(each).is_unit() &&
             left.contains(opposite_bound(terms, part, each));
    });
    if (var == vars.end()) continue;
    const Formula other = is_bound ? opposite_bound(terms, part, *var) : part;
    left.erase(part);
    left.erase(other);
    found.emplace(*var, terms.conjunction({part, other}));
    for (const Var used : vars) ++users[used];
  }
  Defined result;
  for (const auto &[var, definition] : found)
    if (users.at(var) == 1) result.all.emplace_back(var, definition);
  for (std::size_t i = 0; i < result.all.size(); ++i) {
    found.erase(result.all[i].first);
    for (const Var used : variables(result.all[i].second))
      if (--users[used] == 1 && found.contains(used)) result.all.emplace_back(used, found.at(used));
  }
  std::vector<Formula> rest(left.begin(), left.end());
  for (const auto &[var, cyclic] : found) rest.push_back(cyclic);
  result.rest = terms.conjunction(std::move(rest));
  return result;
}

/// The formula with each literal, of either sign, conjoined with the definitions of its variables.
Formula with_definitions(const Context &context, Formula formula, const HashMap<Var, Formula> &definitions) {
  TermStore &terms = context.terms;
  HashMap<Formula, Formula> changed;
  const auto result = [&](Formula part) { return changed.contains(part) ? changed.at(part) : part; };
  for (const Formula node : nodes(formula)) {
    context.budget.spend(15);
    const auto children = node.children();
    std::vector<Formula> needed;
    for_each_var(node, [&](Var var) {
      if (definitions.contains(var)) needed.push_back(definitions.at(var));
    });
    if (needed.empty() && std::ranges::none_of(children, [&](Formula child) { return changed.contains(child); }))
      continue;
    for (const bool flip : {false, true}) {
      std::vector<Formula> parts;
      for (const Formula child : children) parts.push_back(result(child ^ flip));
      Formula &own = changed[node ^ flip];
      if (node.is_literal())
        own = terms.conjunction({node ^ flip, terms.conjunction(needed)});
      else if (node.kind() != Kind::ite)
        own = flip ? terms.disjunction(parts) : terms.conjunction(parts);
      else if (!changed.contains(children[0]))
        own = terms.ite(children[0], parts[1], parts[2]);
      else
        own = terms.disjunction(
            {terms.conjunction({result(children[0]), parts[1]}), terms.conjunction({result(!children[0]), parts[2]})});
    }
  }
  return result(formula);
}

} // namespace

// A variable goes once no other definition uses it, so the definitions stay as they are, and equal atoms are shared.
Formula eliminate_choices(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  Defined definitions = definitions_in(context, formula, existential, By::cases);
  for (const auto &definition : definitions.all) {
    const Var var = definition.first;
    context.budget.spend(4 * nodes(definitions.rest).size());
    definitions.rest = Rewriter(context.terms, [&](Formula atom) {
      return atom.mentions(var) ? by_cases(context.terms, atom, var, definition.second) : atom;
    })(definitions.rest);
  }
  return definitions.rest;
}

// Where a variable breaks its definition, none of its literals holds. So it can take its proper value instead.
Formula sink_definitions(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  constexpr std::size_t few = 16;
  const Defined definitions = definitions_in(context, formula, existential, By::bounds);
  if (definitions.all.size() <= few) return formula;
  HashMap<Var, Formula> sunk;
  for (auto each = definitions.all.rbegin(); each != definitions.all.rend(); ++each)
    sunk.emplace(each->first, with_definitions(context, each->second, sunk));
  return with_definitions(context, definitions.rest, sunk);
}

} // namespace trawl
