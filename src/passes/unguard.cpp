// Where `g` is false, so is a guard of each use of `v`, which is then free to be `t`. Many definitions can lose their
// guards at once if they form no cycle, and none of them defines a block: a guard that the proof rests on.
#include "src/passes/unguard.hpp"

#include "solver/base/budget.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"

namespace trawl::passes {
namespace {

/// The Boolean variables whose falsity satisfies the conjunct.
std::vector<Formula> guards_of(Formula part) {
  std::vector<Formula> guards;
  if (part.is_or())
    for (const Formula child : part.children())
      if (child.kind() == Kind::variable && !child.negated()) guards.push_back(child);
  return guards;
}

class Unguarder {
public:
  Unguarder(const Context &context, Formula formula) : context_(context), parts_(conjuncts(formula)) {}

  Formula run(const std::function<bool(Var)> &existential) {
    const auto is_guarded = [](Formula part) {
      return part.is_or() && part.children().size() == 2 && guards_of(part).size() == 1;
    };
    if (std::ranges::none_of(parts_, is_guarded) || !index()) return context_.terms.conjunction(parts_);
    std::map<Var, std::size_t> found;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (!is_guarded(parts_[i])) continue;
      const Formula guard = guards_of(parts_[i]).front();
      for (const Var var : defined_by(consequence(i)))
        if (existential(var) && !found.contains(var) && !entries_.contains(var) && dominates(guard, var)) {
          found.emplace(var, i);
          break;
        }
    }
    unguard(found);
    return context_.terms.conjunction(parts_);
  }

private:
  /// False if the conjuncts share so much that it would take too long.
  bool index() {
    std::size_t work = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const std::vector<Var> vars = variables(parts_[i]);
      context_.budget.spend(15 * vars.size());
      if ((work += vars.size()) > 20 * parts_.size() + 2000) return false;
      for (const Var var : vars) uses_[var].push_back(i);
      if (const std::vector<Formula> guards = guards_of(parts_[i]); guards.size() == 1)
        entries_[guards.front().var()].push_back(parts_[i]);
    }
    return true;
  }

  /// The first disjunct of a conjunct with one guard, beside that.
  Formula consequence(std::size_t part) const {
    const auto children = parts_[part].children();
    return !children[children[0] == guards_of(parts_[part]).front() ? 1 : 0];
  }

  bool dominates(Formula guard, Var var) {
    HashMap<Formula, bool> known{{guard, true}};
    return std::ranges::all_of(uses_.at(var), [&](std::size_t use) {
      return std::ranges::any_of(guards_of(parts_[use]), [&](Formula own) { return leads_to(own, known); });
    });
  }

  /// Whether each way into a block passes one that is `known` to.
  bool leads_to(Formula block, HashMap<Formula, bool> &known) {
    constexpr std::size_t most_blocks = 40;
    if (block.is_and())
      return std::ranges::any_of(block.children(),
                                 [&](Formula child) { return child.is_literal() && leads_to(child, known); });
    if (const bool *result = find_value(known, block)) return *result;
    const auto *entries =
        block.kind() == Kind::variable && !block.negated() ? find_value(entries_, block.var()) : nullptr;
    if (entries == nullptr || known.size() > most_blocks) return false;
    known.emplace(block, false);
    context_.budget.spend(10 * entries->size());
    const bool result = std::ranges::any_of(*entries, [&](Formula entry) {
      return std::ranges::all_of(entry.children(),
                                 [&](Formula child) { return child == block || leads_to(!child, known); });
    });
    return known[block] = result;
  }

  /// Each definition after those that it uses, which leaves out the cycles.
  void unguard(const std::map<Var, std::size_t> &found) {
    HashMap<std::size_t, std::pair<Var, std::size_t>> waiting;
    std::vector<std::size_t> ready;
    for (const auto &[var, part] : found) {
      const auto needs = std::ranges::count_if(variables(parts_[part]), [&](Var used) { return found.contains(used); });
      waiting.try_emplace(part, var, needs);
      if (needs == 1) ready.push_back(part);
    }
    for (std::size_t i = 0; i < ready.size(); ++i) {
      for (const std::size_t use : uses_.at(waiting.at(ready[i]).first))
        if (waiting.contains(use) && --waiting.at(use).second == 1) ready.push_back(use);
      parts_[ready[i]] = consequence(ready[i]);
    }
  }

  const Context &context_;
  std::vector<Formula> parts_;
  HashMap<Var, std::vector<std::size_t>> uses_;
  /// For a guard, the conjuncts that say what else holds if it does.
  HashMap<Var, std::vector<Formula>> entries_;
};

} // namespace

Formula unguard_definitions(const Context &context, Formula formula, const std::function<bool(Var)> &existential) {
  return Unguarder(context, formula).run(existential);
}

} // namespace trawl::passes
