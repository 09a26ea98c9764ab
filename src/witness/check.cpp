#include "src/witness/check.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "src/passes/constraint.hpp"
#include "src/witness/check_derivation.hpp"
#include "src/witness/complete.hpp"

#include <algorithm>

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
    solver_.add(context.terms.conjunction(std::move(parts)));
  }

  bool exists() {
    while (solver_.satisfiable())
      if (std::ranges::none_of(excluded_, [&](Formula formula) { return refine(formula); })) return true;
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
      if (!names.contains(var)) bound_.insert(names[var] = context_.terms.fresh(var.sort()));
      return names.at(var);
    });
    if (value != definition.complemented) return formula;
    if (names.size() == application.arguments.size()) return !formula;
    excluded_.push_back(formula);
    return {};
  }

  /// If some values of its bound variables satisfy the formula in the solver's model, rules out a cube of such models.
  bool refine(Formula formula) {
    Value value;
    const auto inner = witness::complete(
        context_, formula, [&](Var var) { return bound_.contains(var) ? nullptr : &(value = solver_.value(var)); });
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
