#include "src/chc/linearise.hpp"

#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/chc/constraint.hpp"

#include <algorithm>

namespace trawl::chc {
namespace {

/// The summary, of these arguments and of new locals.
Formula instance(const Context &context, const Summary &summary, const std::vector<Var> &arguments) {
  HashMap<Var, Var> names;
  for (std::size_t i = 0; i < arguments.size(); ++i) names.emplace(summary.parameters[i], arguments[i]);
  return renamed(context.terms, summary.formula, [&](Var var) {
    context.budget.spend(ticks_per_node);
    if (!names.contains(var)) names.emplace(var, context.terms.fresh(var.sort()));
    return names.at(var);
  });
}

class Lineariser {
public:
  Lineariser(const Context &context, const HornSystem &system)
      : context_(context), system_(system), users_(system.predicates.size()), live_(system.clauses.size()),
        is_finite_(system.predicates.size()), inlined_(system.predicates.size()) {
    result_.summaries.resize(system.predicates.size());
    result_.definitions.resize(system.predicates.size());
    for (std::size_t i = 0; i < system.clauses.size(); ++i)
      for (const Application &application : system.clauses[i].body) users_[index(application.predicate)].push_back(i);
  }

  Linearised run() && {
    drop_unreachable();
    drop_useless();
    order_finite();
    for (std::size_t i = 0; i < live_.size(); ++i)
      if (live_[i]) result_.clauses.push_back({i, choose_kept(system_.clauses[i]), {}});
    for (auto predicate = finite_.rbegin(); predicate != finite_.rend(); ++predicate)
      if (inlined_[*predicate])
        for (const std::size_t i : result_.definitions[*predicate])
          for (const Application &application : system_.clauses[i].body) inlined_[index(application.predicate)] = true;
    for (const std::size_t predicate : finite_)
      if (inlined_[predicate]) summarise(predicate);
    for (LinearClause &linear : result_.clauses) linear.constraint = body(system_.clauses[linear.clause], linear.kept);
    return std::move(result_);
  }

private:
  Summary &new_summary(std::size_t predicate, Formula formula) {
    Summary &summary = result_.summaries[predicate].emplace(Summary{{}, formula});
    for (const Sort sort : system_.predicates[predicate].sorts)
      summary.parameters.push_back(context_.terms.fresh(sort));
    return summary;
  }

  void drop_unreachable() {
    std::vector<std::size_t> missing, ready;
    for (const Clause &clause : system_.clauses) {
      if (clause.body.empty()) ready.push_back(missing.size());
      missing.push_back(clause.body.size());
    }
    while (!ready.empty()) {
      const std::size_t i = ready.back();
      ready.pop_back();
      const Clause &clause = system_.clauses[i];
      live_[i] = !clause.constraint.is_false();
      if (!live_[i] || !clause.head) continue;
      const std::size_t head = index(clause.head->predicate);
      result_.definitions[head].push_back(i);
      if (result_.definitions[head].size() > 1) continue;
      for (const std::size_t user : users_[head])
        if (--missing[user] == 0) ready.push_back(user);
    }
  }

  void drop_useless() {
    std::vector<bool> useful(users_.size());
    std::vector<std::size_t> todo;
    for (std::size_t i = 0; i < live_.size(); ++i)
      if (live_[i] && !system_.clauses[i].head) todo.push_back(i);
    while (!todo.empty()) {
      const Clause &clause = system_.clauses[todo.back()];
      todo.pop_back();
      for (const Application &application : clause.body) {
        const std::size_t predicate = index(application.predicate);
        if (!useful[predicate]) std::ranges::copy(result_.definitions[predicate], std::back_inserter(todo));
        useful[predicate] = true;
      }
    }
    for (std::size_t predicate = 0; predicate < useful.size(); ++predicate) {
      if (useful[predicate]) continue;
      new_summary(predicate, Formula::constant(!result_.definitions[predicate].empty()));
      for (const std::size_t i : std::exchange(result_.definitions[predicate], {})) live_[i] = false;
    }
  }

  /// Lists the predicates that depend on no recursion, each after those that it depends on.
  void order_finite() {
    std::vector<std::size_t> missing(users_.size());
    for (std::size_t predicate = 0; predicate < users_.size(); ++predicate) {
      for (const std::size_t i : result_.definitions[predicate]) missing[predicate] += system_.clauses[i].body.size();
      if (missing[predicate] == 0) finite_.push_back(predicate);
    }
    for (std::size_t next = 0; next < finite_.size(); ++next) {
      is_finite_[finite_[next]] = true;
      for (const std::size_t i : users_[finite_[next]])
        if (const auto &head = system_.clauses[i].head; live_[i] && head && --missing[index(head->predicate)] == 0)
          finite_.push_back(index(head->predicate));
    }
  }

  std::optional<std::size_t> choose_kept(const Clause &clause) {
    if (clause.body.empty()) return std::nullopt;
    const auto recursive = [&](const Application &each) { return !is_finite_[index(each.predicate)]; };
    if (std::ranges::count_if(clause.body, recursive) > 1)
      throw NonLinearClause("line " + std::to_string(clause.line) +
                            ": non-linear recursion: several predicates in this body depend on recursive ones");
    const std::size_t kept = (std::ranges::find_if(clause.body, recursive) - clause.body.begin()) % clause.body.size();
    for (std::size_t i = 0; i < clause.body.size(); ++i)
      if (i != kept) inlined_[index(clause.body[i].predicate)] = true;
    return kept;
  }

  Formula body(const Clause &clause, std::optional<std::size_t> kept) {
    constexpr std::size_t most_nodes = 1000000;
    for (std::size_t i = 0; i < clause.body.size(); ++i)
      if (const auto &summary = result_.summaries[index(clause.body[i].predicate)]; i != kept && summary)
        copied_ += nodes(summary->formula).size();
    if (copied_ > most_nodes)
      throw NonLinearClause("line " + std::to_string(clause.line) +
                            ": several predicates in a body: inlining them takes more than a million terms");
    return result_.summarise_body(context_, clause, kept);
  }

  void summarise(std::size_t predicate) {
    TermStore &terms = context_.terms;
    Summary &summary = new_summary(predicate, {});
    const auto is_local = [&](Var var) { return !std::ranges::binary_search(summary.parameters, var); };
    std::vector<Formula> cases;
    for (const std::size_t i : result_.definitions[predicate]) {
      const Clause &clause = system_.clauses[i];
      if (!clause.head) continue;
      std::vector<Formula> parts{body(clause, std::nullopt)};
      for (std::size_t k = 0; k < summary.parameters.size(); ++k)
        parts.push_back(terms.same(summary.parameters[k], clause.head->arguments[k]));
      cases.push_back(eliminate_defined(context_, terms.conjunction(std::move(parts)), is_local));
    }
    summary.formula = terms.disjunction(std::move(cases));
  }

  const Context &context_;
  const HornSystem &system_;
  Linearised result_;
  /// For each predicate, a clause for each of its occurrences in a body.
  std::vector<std::vector<std::size_t>> users_;
  std::vector<bool> live_, is_finite_, inlined_;
  std::vector<std::size_t> finite_;
  std::size_t copied_ = 0;
};

} // namespace

Formula Linearised::summarise_body(const Context &context, const Clause &clause,
                                   std::optional<std::size_t> kept) const {
  std::vector<Formula> parts{clause.constraint};
  for (std::size_t i = 0; i < clause.body.size(); ++i)
    if (const auto &summary = summaries[index(clause.body[i].predicate)]; i != kept && summary)
      parts.push_back(instance(context, *summary, clause.body[i].arguments));
  return context.terms.conjunction(std::move(parts));
}

Linearised linearise(const Context &context, const HornSystem &system) {
  if (std::ranges::any_of(system.clauses, [](const Clause &clause) { return clause.body.size() > 1; }))
    return Lineariser(context, system).run();
  Linearised result;
  for (const Clause &clause : system.clauses)
    result.clauses.push_back(
        {result.clauses.size(), clause.body.empty() ? std::nullopt : std::optional<std::size_t>(0), clause.constraint});
  return result;
}

} // namespace trawl::chc
