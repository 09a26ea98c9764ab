#include "src/transform/support/dead.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/support/bit_set.hpp"
#include "src/transform/support/normal_form.hpp"

#include <ranges>

namespace trawl::transform {
namespace {

/// Whether some value of the variable satisfies the literal, whatever the others are.
bool can_satisfy(Var var, Formula literal) {
  if (literal.kind() == Kind::variable) return true;
  if (literal.kind() == Kind::same) return literal.solves(var);
  if (literal.hides(var)) return false;
  if (var.is_real() || literal.is_inequality() || (!literal).is_equation()) return true;
  return !literal.is_real() && literal.linear().coefficient(var).is_unit();
}

/// One round. What it drops may leave further variables with a single literal.
class DeadAssignments {
public:
  DeadAssignments(const Context &context, Formula formula, const std::function<bool(Var)> &is_dead)
      : context_(context), formula_(formula), nodes_(compounds_in(formula)) {
    for (const Formula node : nodes_)
      for (const Formula child : node.children())
        for_each_var(child, [&](Var var) {
          if (is_dead(var)) numbers_.try_emplace(var, numbers_.size());
        });
    for (const Formula node : nodes_) uses_.emplace(node, collect(node));
    for (const Formula node : nodes_ | std::views::reverse) hand_down(node);
  }

  Formula result() const {
    HashMap<Formula, Formula> done;
    for (const Formula node : nodes_) {
      const Uses &uses = uses_.at(node);
      std::vector<Formula> parts;
      bool is_changed = false;
      for (const Formula part : uses.parts) {
        const Formula *lower = find_value(uses.windows, part);
        parts.push_back(!part.is_literal() ? done.at(part) : is_assignment(part, lower, uses) ? Formula() : part);
        is_changed |= parts.back() != part;
        if (lower != nullptr && parts.back() == part) parts.push_back(*lower);
      }
      done[node] = is_changed ? connected_like(context_.terms, node, std::move(parts)) : node;
    }
    return done.at(formula_);
  }

private:
  /// The dead variables of a node, those that two of its conjuncts have, and those that a path through it has
  /// elsewhere.
  struct Uses {
    BitSet inside, shared, outside;
    HashMap<Formula, Formula> windows;
    /// An upper bound stands for its window.
    std::vector<Formula> parts;
  };

  Uses collect(Formula node) const {
    const BitSet none(numbers_.size());
    Uses uses{none, none, none, windows_in(node), parts_of(node)};
    HashSet<Formula> lowers;
    for (const auto &[upper, lower] : uses.windows) lowers.insert(lower);
    std::erase_if(uses.parts, [&](Formula part) { return lowers.contains(part); });
    for (const Formula part : uses.parts) {
      context_.budget.spend(part.is_literal() ? 8 : 30 + numbers_.size() / 64);
      if (!part.is_literal()) {
        const BitSet &own = uses_.at(part).inside;
        if (node.is_and()) uses.shared = (own & uses.inside) | uses.shared;
        uses.inside = std::move(uses.inside) | own;
      }
      for_each_var(part, [&](Var var) {
        const std::size_t *number = find_value(numbers_, var);
        if (number != nullptr)
          (node.is_and() && uses.inside.contains(*number) ? uses.shared : uses.inside).insert(*number);
      });
    }
    return uses;
  }

  void hand_down(Formula node) {
    const Uses &uses = uses_.at(node);
    for (const Formula part : uses.parts) {
      if (part.is_literal()) continue;
      Uses &below = uses_.at(part);
      below.outside = std::move(below.outside) | uses.outside | uses.shared;
      if (node.is_and()) below.outside = (uses.inside - below.inside) | below.outside;
    }
  }

  bool is_assignment(Formula literal, const Formula *lower, const Uses &uses) const {
    const auto is_wide_enough = [&](Var var) {
      return lower == nullptr || abs(literal.linear().coefficient(var)) <= width_of(literal, *lower);
    };
    bool result = false;
    for_each_var(literal, [&](Var var) {
      const std::size_t *number = find_value(numbers_, var);
      result |= number != nullptr && !uses.outside.contains(*number) && !uses.shared.contains(*number) &&
                can_satisfy(var, literal) && is_wide_enough(var);
    });
    return result;
  }

  const Context &context_;
  Formula formula_;
  std::vector<Formula> nodes_;
  HashMap<Var, std::size_t> numbers_;
  HashMap<Formula, Uses> uses_;
};

} // namespace

Formula without_dead_assignments(const Context &context, Formula formula, const std::function<bool(Var)> &is_dead) {
  constexpr int most_rounds = 100;
  for (int round = 0; round < most_rounds && !formula.is_literal(); ++round)
    if (const Formula rest = DeadAssignments(context, formula, is_dead).result(); std::exchange(formula, rest) == rest)
      break;
  bool is_assignment = false;
  for_each_var(formula, [&](Var var) { is_assignment |= is_dead(var) && can_satisfy(var, formula); });
  return is_assignment ? Formula() : formula;
}

} // namespace trawl::transform
