#include "src/witness/check.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "src/passes/constraint.hpp"
#include "src/witness/check_derivation.hpp"
#include "src/witness/complete.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>
#include <set>

namespace trawl {
namespace {

/// Searches for values that satisfy a clause's body and falsify its head.
class Violation {
public:
  Violation(const Context &context, const Interpretation &model, const Clause &clause)
      : context_(context), solver_(context, Solver::Input::substitute) {
    std::vector<Formula> parts{clause.constraint};
    for (const Application &application : clause.body) parts.push_back(require(model, application, true));
    if (clause.head) parts.push_back(require(model, *clause.head, false));
    const Formula all = context.terms.conjunction(std::move(parts));
    solver_.add(all);
    if (!excluded_.empty()) collect_indices(all);
  }

  bool exists() {
    while (solver_.satisfiable())
      if (std::ranges::none_of(excluded_, [&](Formula formula) { return instantiate(formula); }) &&
          std::ranges::none_of(excluded_, [&](Formula formula) { return refine(formula); }))
        return true;
    return false;
  }

private:
  /// That the application has this truth value, unless that needs a universal quantifier.
  Formula require(const Interpretation &model, const Application &application, bool value) {
    const Definition &definition = model.definitions[index(application.predicate)];
    HashMap<Var, Var> names;
    for (std::size_t i = 0; i < application.arguments.size(); ++i)
      names.emplace(definition.parameters[i], application.arguments[i]);
    const Formula formula = renamed(context_.terms, definition.formula, [&](Var var) {
      context_.budget.spend(passes::ticks_per_node);
      if (!names.contains(var)) {
        names[var] = context_.terms.fresh(var.sort());
        if (value == definition.complemented) bound_.insert(names[var]);
      }
      return names.at(var);
    });
    if (value != definition.complemented) return formula;
    if (names.size() == application.arguments.size()) return !formula;
    excluded_.push_back(formula);
    return {};
  }

  /// The integer indices of the formula, and one at which the arrays of each equation differ if they do.
  void collect_indices(Formula formula) {
    TermStore &terms = context_.terms;
    Operations &operations = terms.operations;
    std::vector<Formula> parts{formula};
    for (const Formula node : nodes(formula)) {
      if (node.kind() != Kind::same) continue;
      auto [a, b] = node.sides();
      while (operations.sorts[a.sort()].is_array()) {
        const Var index = terms.fresh(operations.sorts[a.sort()].index);
        a = operations.select(a, index);
        b = operations.select(b, index);
      }
      solver_.add(parts.emplace_back(terms.implies(terms.eq(a, b), node)));
    }
    indices_ = indices_in(operations, terms.conjunction(std::move(parts)));
  }

  std::optional<Model> complete(Formula formula) const {
    Value value;
    return witness::complete(context_, formula,
                             [&](Var var) { return bound_.contains(var) ? nullptr : &(value = solver_.value(var)); });
  }

  /// Like `refine`, with terms of the clause for the bound indices. Unlike their values, these are finitely many.
  bool instantiate(Formula formula) {
    TermStore &terms = context_.terms;
    const Evaluator evaluate(solver_.model(), &terms.operations);
    std::map<Value, Linear> by_value;
    for (const Linear &index : indices_) by_value.try_emplace(evaluate(index), index);
    std::set<Var> hidden;
    for (const Formula node : nodes(formula))
      for_each_var(node, [&](Var var) {
        if (var.is_integer() && bound_.contains(var) && node.hides(var)) hidden.insert(var);
      });
    std::vector<Formula> parts{formula};
    for (const Var var : hidden) {
      std::vector<Formula> cases;
      for (const auto &[value, index] : by_value) cases.push_back(terms.has_value(var, value));
      parts.push_back(terms.disjunction(std::move(cases)));
    }
    const auto inner = hidden.empty() ? std::nullopt : complete(terms.conjunction(std::move(parts)));
    if (!inner) return false;
    Substitution instance(terms);
    for (const Var var : hidden)
      if (const auto found = by_value.find((*inner)(var)); found != by_value.end()) instance.set(var, found->second);
    const Formula rest = instance(formula);
    if (std::ranges::any_of(variables(rest), [&](Var var) { return bound_.contains(var); })) return refine(rest);
    solver_.add(!rest);
    return true;
  }

  /// If some values of its bound variables satisfy the formula in the solver's model, rules out a cube of such models.
  bool refine(Formula formula) {
    const auto inner = complete(formula);
    if (!inner) return false;
    const Cube cube = cvp(
        context_, formula, [&](Var var) { return bound_.contains(var) ? (*inner)(var) : solver_.value(var); },
        [&](Var var) { return !bound_.contains(var); });
    solver_.add(!context_.terms.conjunction(cube));
    return true;
  }

  const Context &context_;
  Solver solver_;
  HashSet<Var> bound_;
  /// These must be false for all values of their bound variables.
  std::vector<Formula> excluded_;
  std::vector<Linear> indices_;
};

std::optional<std::string> check_model(const Context &context, const HornSystem &system, const Interpretation &model) {
  if (model.definitions.size() != system.predicates.size()) return "the model does not define each predicate once";
  for (std::size_t i = 0; i < system.predicates.size(); ++i) {
    const std::vector<Var> &parameters = model.definitions[i].parameters;
    if (!std::ranges::equal(parameters, system.predicates[i].sorts, {}, &Var::sort) ||
        HashSet<Var>(parameters.begin(), parameters.end()).size() != parameters.size())
      return "the definition of " + system.predicates[i].name + " has the wrong parameters";
  }
  for (const Clause &clause : system.clauses)
    if (Violation(context, model, clause).exists())
      return "the model violates assertion " + std::to_string(clause.assertion) + " on line " +
             std::to_string(clause.line);
  return std::nullopt;
}

} // namespace

std::optional<std::string> check_witness(const Context &context, const HornSystem &system, const Witness &witness) {
  const Stopwatch stopwatch(context.statistics.timer("witness.check"));
  const Context quiet = context.plain();
  if (const auto *model = std::get_if<Interpretation>(&witness)) return check_model(quiet, system, *model);
  return witness::DerivationChecker(quiet, system).check(std::get<Derivation>(witness));
}

} // namespace trawl
