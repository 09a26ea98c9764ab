// The operations on edges that the passes share.
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/constraint.hpp"
#include "src/chc/factor.hpp"
#include "src/chc/flags.hpp"
#include "src/chc/passes.hpp"
#include "src/chc/peel.hpp"

#include <algorithm>

namespace trawl::chc {
namespace {

void extract_copies(const Workspace &work, Relation &relation) {
  Substitution substitution(work.context.terms);
  for (const Formula part : conjuncts(relation.constraint)) {
    const auto pair = equated_variables(part);
    if (!pair) continue;
    const auto [source, target] = std::minmax(pair->first, pair->second);
    if (target.step() != 1 || !work.graph.pool.is_source(source) || substitution.contains(target)) continue;
    substitution.rename(target, source);
    relation.copies.push_back({target.at(0), source});
  }
  if (substitution.empty()) return;
  relation.constraint = substitution(relation.constraint);
  std::ranges::sort(relation.copies);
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

/// Adds the definitions of the removed sources that `constraint` mentions, and of those that these mention.
Formula with_definitions(TermStore &terms, Formula constraint, const RemovalIndex &sources) {
  std::vector<Formula> parts{constraint};
  HashSet<Var> seen;
  for (std::size_t i = 0; i < parts.size(); ++i)
    for (const Var var : variables(parts[i]))
      if (sources.contains(var) && seen.insert(var).second)
        parts.push_back(sources.removals[sources.positions.at(var)].definition);
  return terms.conjunction(std::move(parts));
}

void remove_from(const Workspace &work, Relation &relation, const RemovalIndex &sources, const RemovalIndex &targets) {
  TermStore &terms = work.context.terms;
  work.context.budget.spend(relation.copies.size() + ticks_per_node);
  std::vector<Formula> parts{relation.constraint};
  std::erase_if(relation.copies, [&](const Copy &copy) {
    if (targets.contains(copy.target)) return true;
    if (sources.contains(copy.source)) parts.push_back(terms.same(copy.target.at(1), copy.source));
    return sources.contains(copy.source);
  });
  const Formula constraint = terms.conjunction(std::move(parts));
  const auto is_removed = [&](Var var) { return (var.step() == 0 ? sources : targets).contains(var.at(0)); };
  std::vector<Var> vars = variables(constraint);
  if (std::ranges::none_of(vars, is_removed)) return;
  LocalSupply locals(work.graph.pool, std::move(vars));
  HashMap<Var, Var> names;
  relation.constraint = renamed(terms, with_definitions(terms, constraint, sources), [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    if (!is_removed(var)) return var;
    if (!names.contains(var)) names.emplace(var, locals.next(var.sort()));
    return names.at(var);
  });
  tidy(work, relation);
}

} // namespace

void tidy(const Workspace &work, Relation &relation) {
  constexpr int most_rounds = 8;
  constexpr std::size_t small = 100;
  const std::function<bool(Var)> is_local = [&](Var var) { return work.graph.pool.is_local(var); };
  Formula &constraint = relation.constraint;
  std::size_t last_size = 0;
  for (int round = 0; round < most_rounds && constraint.kind() != Kind::truth; ++round) {
    const std::vector<Formula> all = nodes(constraint);
    // A large constraint gets another round only if the last one took a tenth off it.
    if (round > 0 && all.size() > small && 10 * all.size() > 9 * last_size) break;
    last_size = all.size();
    bool has_locals = false;
    for (const Formula node : all) for_each_var(node, [&](Var var) { has_locals = has_locals || is_local(var); });
    if (has_locals && work.options.flags) constraint = flags_to_booleans(work.context, constraint, work.graph.pool);
    if (has_locals && work.options.equalities) constraint = eliminate_defined(work.context, constraint, is_local);
    const Formula before = work.context.terms.conjunction(conjuncts(constraint));
    constraint = before;
    if (work.options.factor) constraint = factor_conjuncts(work.context, constraint);
    extract_copies(work, relation);
    if (work.options.bounds) constraint = merge_bounds(work.context, constraint);
    if (has_locals && work.options.trivial) constraint = drop_trivial(work.context, constraint, is_local);
    if (constraint == before) break;
  }
}

Edge compose(const Workspace &work, const Edge &first, const Edge &second) {
  TermStore &terms = work.context.terms;
  const VariablePool &pool = work.graph.pool;
  const std::vector<Copy> &copied = first.relation.copies;
  work.context.budget.spend(second.relation.copies.size() * 4 + ticks_per_node);

  // The first edge keeps its locals, so that edges which begin with it have common conjuncts.
  const std::vector<Var> vars = variables(first.relation.constraint);
  LocalSupply locals(work.graph.pool, vars);
  HashMap<Var, Var> names;
  Composed origin{first.origin, second.origin, {}, {}};
  const auto rename_second = [&](Var var) {
    if (var.step() == 1) return var;
    if (const Var *source = source_of(copied, var)) return *source;
    if (!names.contains(var)) {
      names.emplace(var, locals.next(var.sort()));
      if (!pool.is_local(var)) origin.middle.push_back({var, names.at(var)});
    }
    return names.at(var);
  };

  Relation relation;
  std::vector<Formula> parts;
  for (const auto &[target, middle] : second.relation.copies) {
    if (const Var *source = source_of(copied, middle))
      relation.copies.push_back({target, *source});
    else if (names.try_emplace(middle, target.at(1)).second)
      origin.middle.push_back({middle, target.at(1)});
    else
      parts.push_back(terms.same(target.at(1), names.at(middle)));
  }
  parts.push_back(renamed(terms, first.relation.constraint, [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    return var.step() == 1 ? rename_second(var.at(0)) : var;
  }));
  parts.push_back(renamed(terms, second.relation.constraint, [&](Var var) {
    work.context.budget.spend(ticks_per_node);
    return rename_second(var);
  }));
  relation.constraint = origin.joined = terms.conjunction(std::move(parts));
  tidy(work, relation);
  return {first.from, second.to, std::move(relation), work.graph.history.add(std::move(origin))};
}

Edge merge(const Workspace &work, std::vector<Edge> edges) {
  TermStore &terms = work.context.terms;
  Edge result = edges.front();
  std::vector<Copy> &common = result.relation.copies;
  for (const Edge &edge : edges) {
    std::vector<Copy> both;
    std::ranges::set_intersection(common, edge.relation.copies, std::back_inserter(both));
    common = std::move(both);
  }
  std::vector<Formula> cases;
  for (const Edge &edge : edges) {
    Relation rest{edge.relation.constraint, {}};
    std::ranges::set_difference(edge.relation.copies, common, std::back_inserter(rest.copies));
    work.context.budget.spend((rest.copies.size() + rest.constraint.children().size() + 1) * ticks_per_node);
    cases.push_back(as_formula(terms, rest));
  }
  result.relation.constraint = work.options.factor ? factored(work.context, cases) : terms.disjunction(cases);
  tidy(work, result.relation);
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
    const RemovalIndex &sources = edge.from ? indices[index(*edge.from)] : indices.back();
    const RemovalIndex &targets = edge.to ? indices[index(*edge.to)] : indices.back();
    if (!sources.removals.empty() || !targets.removals.empty()) remove_from(work, edge.relation, sources, targets);
  }
  return true;
}

} // namespace trawl::chc
