#include "solver/term/equalities.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

using Eliminable = std::function<bool(Var)>;

/// Picks one definition for each variable, drops those that close a cycle, and applies the rest, in one walk.
class Round {
public:
  Round(const Context &context, const Eliminable &eliminable) : context_(context), eliminable_(eliminable) {}

  /// Whether there is any candidate.
  bool collect(Formula formula) {
    std::vector<Formula> parts = conjuncts(formula);
    // Constants first, since they simplify most.
    std::stable_partition(parts.begin(), parts.end(), [](Formula part) {
      return part.kind() == Kind::variable || (part.is_equality() && part.linear().monomials().size() == 1);
    });
    for (const Formula part : parts) consider(part);
    return !order_.empty();
  }

  Formula apply(Formula formula, std::vector<Solved> &solved) {
    for (const Var var : order_) visit({{}, var, true});
    visit({formula.positive(), {}, false});
    for (const Var var : order_)
      if (const auto found = definitions_.find(var); found != definitions_.end()) solved.push_back(found->second.value);
    return result(formula);
  }

private:
  enum class Mark : std::uint8_t { fresh, active, done };
  struct Definition {
    Solved value;
    Mark mark = Mark::fresh;
  };
  struct Item {
    Formula node;
    Var var;
    bool is_var;
    std::size_t next = 0;
  };

  bool available(Var var) const { return !definitions_.contains(var) && eliminable_(var); }
  void define(Solved value) {
    order_.push_back(value.var);
    definitions_.emplace(order_.back(), Definition{std::move(value)});
  }

  void consider(Formula part) {
    constexpr std::size_t longest_definition = 64;
    if (part.kind() == Kind::variable && available(part.var()))
      define({part.var(), {}, Formula::constant(!part.negated())});
    if (part.is_equation() && part.linear().monomials().size() <= longest_definition) {
      // The newest variable first: it is most often the one that the equality was written to define.
      const auto &monomials = part.linear().monomials();
      for (auto last = monomials.rbegin(); last != monomials.rend(); ++last)
        if (part.solves(last->var) && available(last->var)) return define({last->var, part.solution(last->var), {}});
    }
    if (part.kind() != Kind::ite || part.children()[1] != !part.children()[2]) return;
    for (const std::size_t side : {1, 0})
      if (const Formula name = part.children()[side]; name.kind() == Kind::variable && available(name.var()))
        return define({name.var(), {}, part.children()[1 - side] ^ part.negated()});
  }

  /// What the item depends on next, if anything.
  std::optional<Item> dependency(Item &item) const {
    const std::size_t i = item.next++;
    const auto in = [&](const Linear &term) {
      return i < term.monomials().size() ? std::optional(Item{{}, term.monomials()[i].var, true}) : std::nullopt;
    };
    if (item.is_var && item.var.is_application()) {
      const std::vector<Var> leaves = context_.terms.operations.leaves(item.var);
      return i < leaves.size() ? std::optional(Item{{}, leaves[i], true}) : std::nullopt;
    }
    if (item.is_var) {
      const auto found = definitions_.find(item.var);
      if (found == definitions_.end()) return std::nullopt;
      if (!item.var.is_bool()) return in(found->second.value.term);
      return i == 0 ? std::optional(Item{found->second.value.formula.positive(), {}, false}) : std::nullopt;
    }
    if (item.node.has_term()) return in(item.node.linear());
    if (item.node.kind() == Kind::variable)
      return i == 0 ? std::optional(Item{{}, item.node.var(), true}) : std::nullopt;
    const auto children = item.node.children();
    return i < children.size() ? std::optional(Item{children[i].positive(), {}, false}) : std::nullopt;
  }

  void visit(Item root) {
    enter(root);
    while (!stack_.empty()) {
      context_.budget.spend(6);
      if (const auto next = dependency(stack_.back())) {
        enter(*next);
        continue;
      }
      const Item item = stack_.back();
      stack_.pop_back();
      if (!item.is_var) {
        const Formula rebuilt = rebuild(item.node);
        results_[item.node] = rebuilt;
      } else if (const auto found = definitions_.find(item.var); found != definitions_.end()) {
        Solved &value = found.value().value;
        if (item.var.is_bool())
          value.formula = result(value.formula);
        else
          value.term = resolve(value.term);
        found.value().mark = Mark::done;
        if (value.term.has_application() && context_.terms.operations.size(value.term) > Operations::moderate)
          definitions_.erase(found);
      }
    }
  }

  void enter(const Item &item) {
    if (item.is_var && item.var.is_application()) return stack_.push_back(item);
    if (item.is_var) {
      const auto found = definitions_.find(item.var);
      if (found == definitions_.end() || found->second.mark == Mark::done) return;
      if (found->second.mark == Mark::active) return void(definitions_.erase(found));
      found.value().mark = Mark::active;
    } else if (const auto [found, is_new] = results_.try_emplace(item.node); !is_new) {
      if (found->second) return;
      // A node that depends on itself does so through the innermost definition.
      for (; !stack_.back().is_var; stack_.pop_back()) results_.erase(stack_.back().node);
      definitions_.erase(stack_.back().var);
      return;
    }
    stack_.push_back(item);
  }

  Formula result(Formula formula) const { return *results_.at(formula.positive()) ^ formula.negated(); }

  Linear resolve(const Linear &term) const {
    std::size_t size = 0;
    Linear resolved = context_.terms.operations.substituted(term, [&](Var var) {
      const auto *definition = find_value(definitions_, var);
      size += definition == nullptr ? 1 : definition->value.term.monomials().size();
      return definition == nullptr ? nullptr : &definition->value.term;
    });
    context_.budget.spend(10 + 2 * size);
    return resolved;
  }

  Formula rebuild(Formula node) const {
    if (node.is_literal()) {
      bool touched = false;
      for_each_var(node, [&](Var var) { touched = touched || definitions_.contains(var); });
      if (!touched) return node;
      return node.has_term() ? context_.terms.like(node, resolve(node.linear()))
                             : definitions_.at(node.var()).value.formula;
    }
    std::vector<Formula> children;
    children.reserve(node.children().size());
    for (const Formula child : node.children()) children.push_back(result(child));
    if (std::equal(children.begin(), children.end(), node.children().begin())) return node;
    return node.kind() == Kind::ite ? context_.terms.ite(children[0], children[1], children[2])
                                    : context_.terms.conjunction(std::move(children));
  }

  const Context &context_;
  const Eliminable &eliminable_;
  HashMap<Var, Definition> definitions_;
  std::vector<Var> order_;
  /// Empty while the node is being visited.
  HashMap<Formula, std::optional<Formula>> results_;
  std::vector<Item> stack_;
};

Formula eliminate_at_top(const Context &context, Formula formula, const Eliminable &eliminable,
                         std::vector<Solved> &solved) {
  constexpr int most_rounds = 40;
  for (int i = 0; i < most_rounds; ++i) {
    Round round(context, eliminable);
    if (!round.collect(formula)) break;
    const std::size_t before = solved.size();
    formula = round.apply(formula, solved);
    if (solved.size() == before) break;
  }
  return formula;
}

/// For each variable, the one branch of a top-level disjunction in which it occurs; `true` if it occurs elsewhere too.
HashMap<Var, Formula> owners(Formula formula, const std::vector<Formula> &parts) {
  HashMap<Formula, Formula> of_node;
  HashMap<Var, Formula> of_var;
  const auto claim = [](auto &table, auto key, Formula owner) {
    const auto [found, is_new] = table.try_emplace(key, owner);
    if (!is_new && found->second != owner) found.value() = Formula();
  };
  for (const Formula part : parts) {
    if (!part.is_or())
      claim(of_node, part.positive(), Formula());
    else
      for (const Formula child : part.children()) {
        // A branch of two disjunctions belongs to neither.
        const bool shared = of_node.contains(child.positive());
        claim(of_node, child.positive(), shared ? Formula() : !child);
      }
  }
  const std::vector<Formula> all = nodes(formula);
  for (auto node = all.rbegin(); node != all.rend(); ++node) {
    const auto found = of_node.find(*node);
    if (found == of_node.end()) continue;
    const Formula owner = found->second;
    for (const Formula child : node->children()) claim(of_node, child.positive(), owner);
    for_each_var(*node, [&](Var var) { claim(of_var, var, owner); });
  }
  return of_var;
}

Formula eliminate(const Context &context, Formula formula, const Eliminable &eliminable, std::vector<Solved> &solved,
                  int depth) {
  constexpr int deepest = 3;
  const std::size_t first = solved.size();
  formula = eliminate_at_top(context, formula, eliminable, solved);
  for (std::size_t i = first; i < solved.size(); ++i) solved[i].in_branch = depth > 0;
  std::vector<Formula> parts = conjuncts(formula);
  const auto has_long_branch = [](Formula part) {
    return part.is_or() && std::ranges::any_of(part.children(), &Formula::is_or);
  };
  if (depth == deepest || std::ranges::none_of(parts, has_long_branch)) return formula;

  HashMap<Var, Formula> owner = owners(formula, parts);
  context.budget.spend(30 * owner.size());
  // Implied values stay free of variables that are eliminated in a branch.
  std::vector<Formula> values;
  for (std::size_t i = first; i < solved.size(); ++i) {
    values.push_back(solved[i].formula);
    for (const Var var : context.terms.operations.leaves(solved[i].term)) owner.erase(var);
  }
  HashSet<Formula> seen;
  for (const Formula value : values)
    post_order(
        value, [&](Formula node) { return seen.contains(node); },
        [&](Formula node) {
          seen.insert(node);
          for_each_var(node, [&](Var var) { owner.erase(var); });
        });
  HashSet<Formula> owning;
  for (const auto &[var, branch] : owner)
    if (eliminable(var)) owning.insert(branch);
  for (Formula &part : parts) {
    if (!part.is_or()) continue;
    std::vector<Formula> branches;
    for (const Formula child : part.children()) {
      const Eliminable local = [&](Var var) {
        const auto found = owner.find(var);
        return found != owner.end() && found->second == !child && eliminable(var);
      };
      branches.push_back(owning.contains(!child) ? eliminate(context, !child, local, solved, depth + 1) : !child);
    }
    part = context.terms.disjunction(std::move(branches));
  }
  return context.terms.conjunction(std::move(parts));
}

} // namespace

Formula eliminate_defined(const Context &context, Formula formula, const Eliminable &eliminable,
                          std::vector<Solved> *solved) {
  std::vector<Solved> unused;
  return eliminate(context, formula, eliminable, solved != nullptr ? *solved : unused, 0);
}

} // namespace trawl
