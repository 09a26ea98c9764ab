// The operations on edges that the passes share.
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/passes/factor.hpp"
#include "src/passes/flags.hpp"
#include "src/passes/passes.hpp"
#include "src/passes/peel.hpp"
#include "src/passes/unguard.hpp"

#include <algorithm>

namespace trawl::passes {
namespace {

void extract_copies(const Workspace &work, Effect &effect) {
  Substitution substitution(work.context.terms);
  for (const Formula part : conjuncts(effect.constraint)) {
    const auto pair = equated_variables(part);
    if (!pair) continue;
    const auto [source, target] = std::minmax(pair->first, pair->second);
    if (target.step() != 1 || !work.graph.pool.is_source(source) || substitution.contains(target)) continue;
    substitution.rename(target, source);
    effect.copies.push_back({target.at(0), source});
  }
  if (substitution.empty()) return;
  effect.constraint = substitution(effect.constraint);
  std::ranges::sort(effect.copies);
}

Formula drop_trivial(const Context &context, Formula constraint, const std::function<bool(Var)> &is_local) {
  constraint = drop_pure(context, constraint, is_local);
  std::vector<Formula> kept;
  for (const Conjunct &part : peel(context, constraint, is_local))
    if (!part.chosen) kept.push_back(part.formula);
  return eliminate_guarded(context, context.terms.conjunction(std::move(kept)), is_local);
}

const Var *source_of(const std::vector<Copy> &copies, Var target) {
  const auto found = std::ranges::lower_bound(copies, target, {}, &Copy::target);
  return found != copies.end() && found->target == target ? &found->source : nullptr;
}

/// The removals of one predicate.
struct RemovalIndex {
  bool contains(Var argument) const { return positions.contains(argument); }
  HashMap<Var, std::size_t> positions;
  std::span<const Removal> removals;
};

/// The removals at both ends of an edge.
struct Removed {
  const RemovalIndex &at(Step step) const { return *by_step[1 - step]; }
  /// Locals are at step 0, where a fact has no premise.
  bool contains(Var var) const { return 1 - var.step() < std::ssize(by_step) && at(var.step()).contains(var.at(0)); }

  /// The target's, and then each premise's.
  std::vector<const RemovalIndex *> by_step;
};

/// Adds the definitions of the removed sources that `constraint` mentions, and of those that these mention.
Formula with_definitions(TermStore &terms, Formula constraint, const Removed &removed) {
  std::vector<Formula> parts{constraint};
  HashSet<Var> seen;
  for (std::size_t i = 0; i < parts.size(); ++i)
    for (const Var var : variables(parts[i])) {
      if (var.step() == 1 || !removed.contains(var) || !seen.insert(var).second) continue;
      const RemovalIndex &own = removed.at(var.step());
      parts.push_back(shifted(terms, own.removals[own.positions.at(var.at(0))].definition, var.step()));
    }
  return terms.conjunction(std::move(parts));
}

void remove_from(const Workspace &work, Effect &effect, const Removed &removed) {
  TermStore &terms = work.context.terms;
  work.context.budget.spend(effect.copies.size() + ticks_per_node);
  std::vector<Formula> parts{effect.constraint};
  std::erase_if(effect.copies, [&](const Copy &copy) {
    if (removed.contains(copy.target.at(1))) return true;
    if (removed.contains(copy.source)) parts.push_back(terms.same(copy.target.at(1), copy.source));
    return removed.contains(copy.source);
  });
  const Formula constraint = terms.conjunction(std::move(parts));
  const auto is_removed = [&](Var var) { return removed.contains(var); };
  std::vector<Var> vars = variables(constraint);
  if (std::ranges::none_of(vars, is_removed)) return;
  LocalSupply locals(work.graph.pool, std::move(vars));
  HashMap<Var, Var> names;
  effect.constraint = renamed(terms, with_definitions(terms, constraint, removed), [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    if (!is_removed(var)) return var;
    if (!names.contains(var)) names.emplace(var, locals.next(var.sort()));
    return names.at(var);
  });
  tidy(work, effect);
}

} // namespace

void tidy(const Workspace &work, Effect &effect) {
  constexpr int most_rounds = 8;
  constexpr std::size_t small = 100;
  const std::function<bool(Var)> is_local = [&](Var var) { return work.graph.pool.is_local(var); };
  Formula &constraint = effect.constraint;
  std::size_t last_size = 0;
  for (int round = 0; round < most_rounds && constraint.kind() != Kind::truth; ++round) {
    const std::vector<Formula> all = nodes(constraint);
    // A large constraint gets another round only if the last one took a tenth off it.
    if (round > 0 && all.size() > small && 10 * all.size() > 9 * last_size) break;
    last_size = all.size();
    bool has_locals = false;
    for (const Formula node : all) for_each_var(node, [&](Var var) { has_locals = has_locals || is_local(var); });
    if (has_locals && work.options.flags) constraint = flags_to_booleans(work.context, constraint, work.graph.pool);
    if (has_locals && work.options.unguard && all.size() > small)
      constraint = unguard_definitions(work.context, constraint, is_local);
    if (has_locals && work.options.equalities) constraint = eliminate_defined(work.context, constraint, is_local);
    const Formula before = work.context.terms.conjunction(conjuncts(constraint));
    constraint = before;
    if (work.options.factor) constraint = factor_conjuncts(work.context, constraint);
    extract_copies(work, effect);
    if (work.options.bounds) constraint = merge_bounds(work.context, constraint);
    if (has_locals && work.options.trivial) constraint = drop_trivial(work.context, constraint, is_local);
    if (has_locals && work.options.resolve) constraint = resolve_bounds(work.context, constraint, is_local);
    if (constraint == before) break;
  }
}

Edge compose(const Workspace &work, const Edge &first, const Edge &second, std::size_t premise) {
  TermStore &terms = work.context.terms;
  const VariablePool &pool = work.graph.pool;
  const std::vector<Copy> &copied = first.effect.copies;
  const Step joint = premise_step(premise), spread = 1 - static_cast<Step>(first.from.size());
  work.context.budget.spend(second.effect.copies.size() * 4 + ticks_per_node);

  // The first edge keeps its locals, so that edges which begin with it have common conjuncts.
  const std::vector<Var> vars = variables(first.effect.constraint);
  LocalSupply locals(work.graph.pool, vars);
  HashMap<Var, Var> names;
  Composed origin{first.origin, second.origin, premise, first.from.size(), {}, {}};
  // The name of a variable of the second edge, if it is an argument at an end of the new one.
  const auto outer = [&](Var var) -> std::optional<Var> {
    if (pool.is_local(var)) return std::nullopt;
    if (var.step() != joint) return var.step() > joint ? var : var.shifted(spread);
    const Var *source = source_of(copied, var.at(0));
    return source != nullptr ? std::optional(source->shifted(joint)) : std::nullopt;
  };
  const auto rename_second = [&](Var var) {
    if (const std::optional<Var> name = outer(var)) return *name;
    if (!names.contains(var)) {
      names.emplace(var, locals.next(var.sort()));
      if (!pool.is_local(var)) origin.middle.push_back({var.at(0), names.at(var)});
    }
    return names.at(var);
  };

  Edge result{second.from, second.to, {}};
  result.from.insert(result.from.erase(result.from.begin() - joint), first.from.begin(), first.from.end());
  std::vector<Formula> parts;
  for (const auto &[target, middle] : second.effect.copies) {
    if (const std::optional<Var> source = outer(middle))
      result.effect.copies.push_back({target, *source});
    else if (names.try_emplace(middle, target.at(1)).second)
      origin.middle.push_back({middle.at(0), target.at(1)});
    else
      parts.push_back(terms.same(target.at(1), names.at(middle)));
  }
  parts.push_back(renamed(terms, first.effect.constraint, [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    return var.step() == 1 ? rename_second(var.at(joint)) : pool.is_local(var) ? var : var.shifted(joint);
  }));
  parts.push_back(renamed(terms, second.effect.constraint, [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    return rename_second(var);
  }));
  result.effect.constraint = origin.joined = terms.conjunction(std::move(parts));
  tidy(work, result.effect);
  result.origin = work.graph.history.add(std::move(origin));
  return result;
}

Edge merge(const Workspace &work, std::vector<Edge> edges) {
  TermStore &terms = work.context.terms;
  Edge result = edges.front();
  std::vector<Copy> &common = result.effect.copies;
  for (const Edge &edge : edges) {
    std::vector<Copy> both;
    std::ranges::set_intersection(common, edge.effect.copies, std::back_inserter(both));
    common = std::move(both);
  }
  std::vector<Formula> cases;
  for (const Edge &edge : edges) {
    Effect rest{edge.effect.constraint, {}};
    std::ranges::set_difference(edge.effect.copies, common, std::back_inserter(rest.copies));
    work.context.budget.spend((rest.copies.size() + rest.constraint.children().size() + 1) * ticks_per_node);
    cases.push_back(as_formula(terms, rest));
  }
  result.effect.constraint = work.options.factor ? factored(work.context, cases) : terms.disjunction(cases);
  tidy(work, result.effect);
  result.origin = work.graph.history.add(Merged{std::move(edges)});
  return result;
}

bool remove_arguments(const Workspace &work, const std::vector<std::vector<Removal>> &removals) {
  if (std::ranges::all_of(removals, [](const auto &each) { return each.empty(); })) return false;
  Graph &graph = work.graph;
  std::vector<RemovalIndex> indices(removals.size() + 1);
  for (std::size_t i = 0; i < removals.size(); ++i) {
    RemovalIndex &removed = indices[i];
    removed.removals = removals[i];
    std::vector<Formula> definitions;
    for (const auto &[argument, definition] : removals[i]) {
      removed.positions.emplace(argument, definitions.size());
      definitions.push_back(definition);
    }
    work.context.budget.spend(definitions.size() * 4);
    std::erase_if(graph.nodes[i].arguments, [&](Var var) { return removed.contains(var); });
    if (const Formula invariant = work.context.terms.conjunction(std::move(definitions)); !invariant.is_true())
      graph.history.changes.emplace_back(Restricted{static_cast<PredicateId>(i), invariant});
  }
  for (Edge &edge : graph.edges) {
    Removed removed{{edge.to ? &indices[index(*edge.to)] : &indices.back()}};
    for (const PredicateId premise : edge.from) removed.by_step.push_back(&indices[index(premise)]);
    if (std::ranges::any_of(removed.by_step, [](const RemovalIndex *each) { return !each->removals.empty(); }))
      remove_from(work, edge.effect, removed);
  }
  return true;
}

} // namespace trawl::passes
