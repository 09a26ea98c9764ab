#include "src/engine/trl/transitive_projection.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// The work that one optional sharpening may take.
constexpr std::uint64_t effort = 2000000;
/// The step at which a variable stands for its change, x' - x.
constexpr Step change = 2;

/// The numbers that occur both before and after the loop.
std::vector<Var> changing(const Context &context, const Cube &loop) {
  const std::vector<Var> all = variables(context.terms.conjunction(loop));
  std::vector<Var> result;
  for (const Var var : all)
    if ((var.is_integer() || var.is_real()) && var.step() == 0 && std::ranges::binary_search(all, var.at(1)))
      result.push_back(var);
  return result;
}

/// Section 4 of the paper: project to the changes, and multiply each constant by the counter.
Cube recurrent_literals(const Context &context, const Cube &loop, const Valuation &model, Var counter) {
  TermStore &terms = context.terms;
  Substitution to_changes(terms), back(terms);
  for (const Var var : changing(context, loop)) {
    to_changes.set(var.at(1), Linear(var) + var.at(change));
    back.set(var.at(change), Linear(var.at(1)) - var);
  }
  Cube literals;
  for (const Formula literal : loop) literals.push_back(to_changes(literal));
  const Valuation extended = [&](Var var) {
    return var.step() == change ? Value(model(var.at(1)).number() - model(var.at(0)).number()) : model(var);
  };
  Cube result;
  for (Formula literal : mbp(context, literals, extended, [](Var var) { return var.step() == change; })) {
    // Only linear literals add up.
    if (literal.applied() != nullptr || literal.kind() == Kind::same) continue;
    if (counter.is_real() && !literal.is_real() && !(literal.is_equality() && literal.linear().constant().is_zero()))
      continue;
    if (literal.is_real()) {
      result.push_back(terms.like(literal, back(literal.linear().without_constant()) +
                                               Linear(counter) * literal.linear().constant()));
      continue;
    }
    Linear term = literal.kind() == Kind::less_equal ? literal.excess() : literal.linear();
    // An indivisibility does not add up, but the model's remainder does.
    if (literal.kind() == Kind::divides) term -= mod(Evaluator(extended)(term), literal.modulus());
    result.push_back(terms.like(literal.positive(), back(term.without_constant()) + Linear(counter) * term.constant()));
  }
  return result;
}

/// For an update x' = a*x + t with a > 0 that is no constant step: the sign that the change has in the model.
void split_signs(const Context &context, Cube &loop, const Valuation &model) {
  constexpr std::size_t most_splits = 4;
  Cube signs;
  for (const Formula literal : loop) {
    if (!literal.is_equality() || literal.applied() != nullptr || literal.linear().monomials().size() < 2) continue;
    const Linear &term = literal.linear();
    for (const auto &[post, coefficient] : term.monomials()) {
      const Integer own = term.coefficient(post.at(0));
      if (post.step() != 1 || own.sign() != -coefficient.sign()) continue;
      if (term.monomials().size() == 2 && own == -coefficient) continue;
      const Linear difference = Linear(post) - post.at(0);
      const int sign = Evaluator(std::cref(model))(difference).sign();
      signs.push_back(sign == 0 ? context.terms.zero(difference) : context.terms.gt(difference * sign, 0));
    }
  }
  if (signs.size() <= most_splits) loop.insert(loop.end(), signs.begin(), signs.end());
}

/// Over steps 0 and 2, with the counters of steps 0 and 1 added up.
Formula both_steps(TermStore &terms, Formula formula, Var counter) {
  Substitution add_up(terms);
  for (const Var var : variables(formula))
    if (var.step() == 1) add_up.rename(var, var.at(2));
  add_up.set(counter, Linear(counter) + counter.at(1));
  return add_up(formula);
}

/// The greatest set of the loop's own literals that is transitive together with `relation`. This keeps all of a loop
/// that is transitive, and finds x' >= 2x for x' = 2x with x > 0.
Cube transitive_literals(const Context &context, const Counted &relation, const Cube &loop) {
  TermStore &terms = context.terms;
  Cube candidates;
  const Cube known = conjuncts(relation.formula);
  for (const Formula literal : loop) {
    if (!(literal.is_arithmetic() || literal.is_real()) || std::ranges::count(known, literal) > 0) continue;
    if (literal.linear().monomials().front().var.step() == literal.linear().monomials().back().var.step()) continue;
    candidates.push_back(literal);
  }
  candidates = split_equalities(terms, candidates);
  Solver solver(context);
  solver.add(relation.formula, 0);
  solver.add(relation.formula, 1);
  while (!candidates.empty()) {
    const Formula kept = terms.conjunction(candidates);
    const std::vector<Formula> fails{kept, shifted(terms, kept, 1), !both_steps(terms, kept, relation.counter)};
    if (!solver.satisfiable(fails)) break;
    Evaluator holds([&](Var var) { return solver.value(var.at(2 * var.step())); });
    std::erase_if(candidates, [&](Formula literal) { return !holds(literal); });
  }
  return candidates;
}

} // namespace

Counted transitive_projection(const Context &context, const EngineOptions &options, Cube &loop,
                              const Valuation &model) {
  TermStore &terms = context.terms;
  if (options.split_signs) split_signs(context, loop, model);
  // Two real counts of at least 1 add up to one as well, and they keep a real problem free of integers.
  const bool is_real = std::ranges::any_of(loop, &Formula::is_real) && std::ranges::none_of(loop, [](Formula literal) {
                         return literal.is_arithmetic() && literal.linear().monomials().size() > 1;
                       });
  const Var counter = terms.fresh(is_real ? Sort::real : Sort::integer, "n");
  Cube literals = recurrent_literals(context, loop, model, counter);
  literals.push_back(terms.ge(counter, 1));
  for (const Formula literal : loop)
    if (literal.kind() == Kind::same && literal.applied() == nullptr &&
        literal == terms.same(literal.linear().var(), literal.linear().var().shifted(1)))
      literals.push_back(literal);
  for (const Step step : {0, 1})
    for (const Formula condition : mbp(context, loop, model, [&](Var var) { return var.step() == step; }))
      literals.push_back(condition);
  if (options.keep_transitive)
    context.budget.attempt(effort, [&] {
      const Cube kept = transitive_literals(context, {terms.conjunction(literals), counter}, loop);
      literals.insert(literals.end(), kept.begin(), kept.end());
    });
  return {terms.conjunction(merge_bounds(context, literals)), counter};
}

bool is_additive(const Context &context, const Counted &relation) {
  Solver solver(context);
  solver.add(relation.formula, 0);
  solver.add(relation.formula, 1);
  return !solver.satisfiable(!both_steps(context.terms, relation.formula, relation.counter));
}

Formula simplified(const Context &context, const Counted &relation, const Valuation &model) {
  Cube cube = conjuncts(relation.formula);
  if (!std::ranges::all_of(cube, &Formula::is_literal)) return relation.formula;
  // Projection is exact if an equality gives the counter, or if 1 is its best value in every other literal.
  bool defined = false, least_is_best = true;
  for (const Formula literal : cube) {
    if (!literal.has_term() || literal.linear().coefficient(relation.counter).is_zero()) continue;
    if (literal.is_real() != relation.counter.is_real()) return relation.formula;
    defined = defined || literal.is_equation();
    least_is_best =
        least_is_best && literal.is_inequality() &&
        (literal == context.terms.ge(relation.counter, 1) || literal.excess().coefficient(relation.counter).sign() > 0);
  }
  const Valuation once = [&](Var var) { return var == relation.counter ? Value(1) : model(var); };
  const auto is_indivisibility = [&](Formula literal) {
    return literal.kind() == Kind::divides && literal.negated() && literal.modulus() != 2 &&
           !literal.linear().coefficient(relation.counter).is_zero();
  };
  if ((defined || least_is_best) && std::ranges::none_of(cube, is_indivisibility))
    cube = mbp(context, cube, once, [&](Var var) { return var != relation.counter; });
  return context.terms.conjunction(std::move(cube));
}

} // namespace trawl
