// A *ledger* is a predicate that lists what a program has written to an array of objects, and that the clauses look
// up wherever they read the array itself. TriCera adds one for its heap, as a hint for solvers that have no quantified
// invariants. The array says more, so the new clauses do without the ledger, and are mostly linear then. They may
// derive more: a derivation goes back only if its own facts give the entries that it would have looked up.
#include "solver/solver.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/entries.hpp"

#include <algorithm>

namespace trawl::transform {
namespace {

/// Whether the constraint makes one of the premise's arguments an index of an array.
bool is_looked_up(const Context &context, const Clause &clause, const Application &premise) {
  constexpr std::uint64_t effort = 200000;
  std::vector<Formula> apart{clause.constraint};
  for (const Linear &address : indices_in(context.terms.operations, clause.constraint))
    for (const Var var : premise.arguments)
      if (var.is_integer()) apart.push_back(!context.terms.eq(var, address));
  if (apart.size() == 1) return false;
  const Formula missed = context.terms.conjunction(std::move(apart));
  bool is_hit = missed.is_false();
  if (!is_hit) context.budget.attempt(effort, [&] { is_hit = !Solver(context).satisfiable(missed); });
  return is_hit;
}

/// By predicate.
std::vector<bool> find_ledgers(const Context &context, const HornSystem &system) {
  // Beside other arrays, a predicate of this shape is mostly a summary that the proof needs.
  const Sorts &sorts = context.terms.operations.sorts;
  const auto holds_objects = [&](Sort sort) {
    return sorts[sort].is_array() && sorts[sort].element != Sort::bit &&
           sorts[sorts[sort].element].constructors.size() > 1;
  };
  const auto has_array = [&](const Application &application) {
    return std::ranges::any_of(system.predicates[index(application.predicate)].sorts, holds_objects);
  };
  std::vector<bool> is_written(system.predicates.size()), is_read = is_written, is_other = is_written;
  for (const Clause &clause : system.clauses) {
    const bool sees_array = std::ranges::any_of(clause.body, has_array);
    for (const Application &premise : clause.body)
      if (sees_array && !has_array(premise)) is_read[index(premise.predicate)] = true;
    if (!clause.head) continue;
    const PredicateId head = clause.head->predicate;
    if (sees_array)
      is_written[index(head)] = true;
    else if (!std::ranges::all_of(clause.body, [&](const Application &each) { return each.predicate == head; }))
      is_other[index(head)] = true;
  }
  std::vector<bool> result(system.predicates.size());
  for (std::size_t i = 0; i < result.size(); ++i)
    result[i] = is_written[i] && is_read[i] && !is_other[i] && system.predicates[i].sorts.size() >= 2;
  for (const Clause &clause : system.clauses)
    for (const Application &premise : clause.body)
      if (result[index(premise.predicate)]) result[index(premise.predicate)] = is_looked_up(context, clause, premise);
  return result;
}

class WithoutLedgers final : public Result<HornSystem> {
public:
  WithoutLedgers(const HornSystem &source, std::vector<bool> is_ledger)
      : source_(source), is_ledger_(std::move(is_ledger)) {
    const auto of_ledger = [&](const Application &application) { return is_ledger_[index(application.predicate)]; };
    clauses_.predicates = source.predicates;
    for (std::size_t i = 0; i < source.clauses.size(); ++i) {
      if (source.clauses[i].head && of_ledger(*source.clauses[i].head)) continue;
      std::erase_if(clauses_.clauses.emplace_back(source.clauses[i]).body, of_ledger);
      origins_.push_back(i);
    }
  }

  Interpretation model_back(const Context & /*context*/, const Interpretation &model) const override {
    Interpretation result = model;
    for (std::size_t i = 0; i < is_ledger_.size(); ++i)
      if (is_ledger_[i]) result.definitions[i] = {model.definitions[i].parameters, Formula()};
    return result;
  }

  Back derivation_back(const Context &context, const Derivation &derivation) const override {
    if (auto whole = with_entries(context, {source_, is_ledger_, clauses_, origins_}, derivation)) return *whole;
    return Obstacle{"a counterexample reads what a ledger does not list"};
  }

private:
  const HornSystem &source_;
  std::vector<bool> is_ledger_;
  std::vector<std::size_t> origins_;
};

Outcome<HornSystem> drop_ledgers(const Input<HornSystem> &input) {
  std::vector<bool> is_ledger = find_ledgers(input.context, input.system);
  if (std::ranges::count(is_ledger, true) == 0) return Obstacle{"no predicate is a ledger"};
  return std::make_shared<WithoutLedgers>(input.system, std::move(is_ledger));
}

const char *needs_two_premises(const HornSystem &system) {
  const auto is_linear = [](const Clause &clause) { return clause.body.size() <= 1; };
  return std::ranges::all_of(system.clauses, is_linear) ? "the clauses are linear" : nullptr;
}

} // namespace

const OfClauses ledgers{.name = "ledgers",
                        .title = "the clauses without predicates that list what an array holds",
                        .keeps = Keeps::sat,
                        .objection = needs_two_premises,
                        .apply = drop_ledgers,
                        .schedule = {&SimplifyOptions::ledgers}};

} // namespace trawl::transform
