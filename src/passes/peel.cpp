#include "src/passes/peel.hpp"

#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

/// For a literal that mentions the variable.
bool always_satisfiable(Formula literal, Var var) {
  if (literal.hides(var)) return false;
  switch (literal.kind()) {
  case Kind::same: return !literal.negated();
  case Kind::variable:
  case Kind::real_at_most:
  case Kind::less_equal: return true;
  case Kind::real_equal: return literal.negated() || var.is_real();
  case Kind::equal: return literal.negated() || literal.linear().coefficient(var).is_unit();
  case Kind::divides: return literal.negated() || gcd(literal.linear().coefficient(var), literal.modulus()).is_one();
  case Kind::truth:
  case Kind::conjunction:
  case Kind::ite: break;
  }
  return false;
}

/// Conditions without `var` under which some value of it satisfies the parts of a formula.
class Satisfier {
public:
  Satisfier(TermStore &terms, Formula root, Var var) : terms_(terms), var_(var) {
    for (const Formula node : nodes(root))
      if (node.mentions(var) || std::ranges::any_of(node.children(), [&](Formula child) { return depends(child); }))
        dependent_.insert(node);
  }

  bool depends(Formula part) const { return dependent_.contains(part.positive()); }

  Formula condition(Formula part, int depth = 0) const {
    constexpr int deepest = 6;
    if (!depends(part)) return part;
    if (part.is_literal()) return Formula::constant(always_satisfiable(part, var_));
    if (depth == deepest) return Formula::constant(false);
    const auto children = part.children();
    const auto child = [&](std::size_t i) { return condition(children[i] ^ part.negated(), depth + 1); };
    if (part.kind() == Kind::ite) {
      if (!depends(children[0])) return terms_.ite(children[0], child(1), child(2));
      if (depends(children[1]) || depends(children[2])) return Formula::constant(false);
      return terms_.disjunction({terms_.conjunction({condition(children[0], depth + 1), child(1)}),
                                 terms_.conjunction({condition(!children[0], depth + 1), child(2)})});
    }
    if (part.is_and() && std::ranges::count_if(children, [&](Formula each) { return depends(each); }) > 1)
      return Formula::constant(false);
    std::vector<Formula> parts;
    for (std::size_t i = 0; i < children.size(); ++i) parts.push_back(child(i));
    return part.is_and() ? terms_.conjunction(std::move(parts)) : terms_.disjunction(std::move(parts));
  }

  /// A condition under which `part` holds for every value.
  Formula escape(Formula part) const {
    std::vector<Formula> parts = disjuncts(part);
    std::erase_if(parts, [&](Formula each) { return depends(each); });
    return terms_.disjunction(std::move(parts));
  }

private:
  TermStore &terms_;
  Var var_;
  HashSet<Formula> dependent_;
};

/// Whether two bounds leave room for a multiple of the variable's coefficient, as those on a quotient do.
bool enclose_a_value(Formula a, Formula b, Var var) {
  if (a.kind() != Kind::less_equal || b.kind() != Kind::less_equal || a.hides(var)) return false;
  const Linear sum = a.excess() + b.excess();
  return sum.is_constant() && sum.constant() + abs(a.linear().coefficient(var)) <= 1;
}

class Peeler {
public:
  Peeler(const Context &context, Formula formula) : context_(context) {
    // Conjuncts may share most of their nodes. Those past a limit on the repeated work stay together.
    constexpr std::size_t free_work = 2000;
    std::size_t work = 0, allowance = free_work;
    std::vector<Formula> rest;
    for (const Formula part : conjuncts(formula)) {
      if (work > allowance && allowance == free_work) allowance += 16 * nodes(formula).size();
      if (work > allowance)
        rest.push_back(part);
      else
        work += add(part);
    }
    if (!rest.empty()) add(context.terms.conjunction(std::move(rest)));
  }

  std::vector<Conjunct> run(const std::function<bool(Var)> &choosable) && {
    for (std::size_t i = 0; i < parts_.size(); ++i)
      for (const Var var : parts_[i].variables) {
        if (!choosable(var)) continue;
        Uses &uses = uses_[var];
        if (uses.open++ == 0) todo_[var.step()].push_back(var);
        uses.parts.push_back(i);
      }
    while (!todo_[0].empty() || !todo_[1].empty()) {
      std::vector<Var> &stack = todo_[todo_[0].empty() ? 1 : 0];
      const Var var = stack.back();
      stack.pop_back();
      try_to_choose(var);
    }
    return std::move(parts_);
  }

private:
  static constexpr std::size_t largest_group = 4, small_part = 48;
  struct Uses {
    std::vector<std::size_t> parts;
    std::size_t open = 0;
  };

  std::size_t add(Formula part) {
    const std::vector<Formula> all = part.is_literal() ? std::vector{part} : nodes(part);
    context_.budget.spend(all.size() * ticks_per_node);
    std::vector<Var> vars;
    for (const Formula node : all) for_each_var(node, [&](Var var) { vars.push_back(var); });
    std::ranges::sort(vars);
    vars.erase(std::unique(vars.begin(), vars.end()), vars.end());
    parts_.push_back({part, std::move(vars)});
    sizes_.push_back(all.size());
    return all.size();
  }

  void try_to_choose(Var var) {
    Uses &uses = uses_.at(var);
    if (uses.open == 0 || uses.open > largest_group) return;
    std::erase_if(uses.parts, [&](std::size_t i) { return parts_[i].chosen.has_value(); });
    if (!satisfies(var, uses.parts)) return;
    for (const std::size_t i : uses.parts) {
      parts_[i].chosen = var;
      for (const Var other : parts_[i].variables)
        if (const auto found = uses_.find(other); found != uses_.end() && --found.value().open <= largest_group)
          todo_[other.step()].push_back(other);
    }
  }

  /// A large conjunct is examined only for the variables next to its root.
  bool worth_examining(std::size_t part, Var var) const {
    const auto children = parts_[part].formula.children();
    return sizes_[part] <= small_part || (children.size() <= largest_group &&
                                          std::ranges::any_of(children, [&](Formula c) { return c.mentions(var); }));
  }

  bool satisfies(Var var, const std::vector<std::size_t> &group) const {
    const Formula first = parts_[group.front()].formula;
    if (group.size() == 1 && first.is_literal()) return always_satisfiable(first, var);
    if (group.size() == 2 && enclose_a_value(first, parts_[group.back()].formula, var)) return true;
    const auto promising = [&](std::size_t i) {
      return (group.size() == 1 || parts_[i].formula.is_or()) && worth_examining(i, var);
    };
    if (!std::ranges::all_of(group, promising)) return false;
    // Each conjunct can be satisfied, and at most one needs the variable at a time.
    std::vector<Formula> escapes;
    for (const std::size_t i : group) {
      context_.budget.spend(sizes_[i] * ticks_per_node);
      const Satisfier satisfier(context_.terms, parts_[i].formula, var);
      if (!satisfier.condition(parts_[i].formula).is_true()) return false;
      if (group.size() == 1) break;
      const Formula escape = satisfier.escape(parts_[i].formula);
      for (const Formula other : escapes)
        if (escape != !other && !context_.terms.disjunction({escape, other}).is_true()) return false;
      escapes.push_back(escape);
    }
    return true;
  }

  const Context &context_;
  std::vector<Conjunct> parts_;
  std::vector<std::size_t> sizes_;
  HashMap<Var, Uses> uses_;
  /// By step.
  std::vector<Var> todo_[2];
};

} // namespace

std::vector<Conjunct> peel(const Context &context, Formula formula, const std::function<bool(Var)> &choosable) {
  if (formula.is_true()) return {};
  return Peeler(context, formula).run(choosable);
}

} // namespace trawl::passes
