#include "src/engine/accel/affine_loop.hpp"

#include "solver/project/project.hpp"
#include "solver/term/equalities.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>
#include <set>

namespace trawl {
namespace {

bool is_steady(Formula literal) { return literal.has_term() && !literal.is_plain_arithmetic(); }

/// The variables of the formula's steady literals, at step 0.
std::set<Var> steady_variables(Formula formula) {
  std::set<Var> result;
  for (const Formula node : nodes(formula))
    if (is_steady(node)) for_each_var(node, [&](Var var) { result.insert(var.at(0)); });
  return result;
}

class Determiniser {
public:
  Determiniser(const Context &context, const SafetyProblem &problem, const Solver &model)
      : context_(context), terms_(context.terms), problem_(problem), first_(model.model(0)), second_(model.model(1)) {}

  std::optional<AffineLoop> run(const Segment &body) {
    Cube arithmetic;
    for (const Formula literal : sip(context_, body.formula, first_))
      (is_steady(literal) ? loop_.steady : literal.is_arithmetic() ? arithmetic : loop_.booleans).push_back(literal);
    for (const Var var : steady_variables(body.formula)) {
      if (problem_.is_state(var))
        (var.is_integer() ? arithmetic : loop_.steady).push_back(terms_.same(var, var.at(1)));
      else
        parameters_.insert(var);
    }
    loop_.exact = loop_.steady.empty() && body.products.empty() &&
                  std::ranges::all_of(conjuncts(body.formula), &Formula::is_literal);
    if (!keep_booleans()) return std::nullopt;
    for (const Product &product : body.products) linearise(product, arithmetic);

    const std::vector<Var> all = variables(terms_.conjunction(arithmetic));
    std::vector<Var> open;
    for (const Var var : all) {
      if (parameters_.contains(var)) continue;
      if (!is_pre(var))
        open.push_back(var);
      else if (!std::ranges::binary_search(all, var.at(1)))
        open.push_back(var.at(1));
    }
    solve(arithmetic);
    for (const Var var : open)
      if (std::ranges::count(solved_, var, &Solved::var) == 0) choose(var);

    Substitution values(terms_);
    for (auto last = solved_.rbegin(); last != solved_.rend(); ++last) values.set(last->var, values(last->term));
    for (const Var var : open) {
      if (problem_.is_state(var))
        loop_.update.emplace(var.at(0), values(Linear(var)));
      else
        loop_.extra.emplace(var, values(Linear(var)));
    }
    if (std::ranges::count(loop_.guard, Formula::constant(false)) > 0) return std::nullopt;
    return std::move(loop_);
  }

private:
  bool is_pre(Var var) const { return var.step() == 0 && problem_.is_state(var); }
  bool is_open(Var var) const { return !is_pre(var) && !parameters_.contains(var); }

  /// A Boolean that the body reads must have the same value afterwards.
  bool keep_booleans() {
    for (const Formula literal : Cube(loop_.booleans)) {
      const Formula kept = shifted(terms_, literal, 1);
      if (!is_pre(literal.var()) || std::ranges::count(loop_.booleans, kept) > 0) continue;
      loop_.booleans.push_back(kept);
      loop_.exact = false;
    }
    return !terms_.conjunction(loop_.booleans).is_false();
  }

  void linearise(const Product &product, Cube &cube) const {
    const bool right_is_steady = Evaluator(first_)(product.right) == Evaluator(second_)(product.right);
    const Linear &fixed = right_is_steady ? product.right : product.left,
                 &other = right_is_steady ? product.left : product.right;
    const Integer value = Evaluator(first_)(fixed);
    cube.insert(cube.end(), {terms_.eq(fixed, value), terms_.eq(product.result, other * value)});
  }

  void solve(Cube cube) {
    for (std::size_t before = SIZE_MAX; std::exchange(before, solved_.size()) != solved_.size();) {
      const Formula merged = terms_.conjunction(merge_bounds(context_, cube));
      cube = conjuncts(eliminate_defined(
          context_, merged, [&](Var var) { return is_open(var); }, &solved_));
    }
    loop_.guard = std::move(cube);
  }

  /// A bound that is tight in both iterations, else a constant step, else a constant.
  void choose(Var var) {
    loop_.exact = false;
    Cube cube = loop_.guard;
    bool relative = false;
    std::optional<Formula> choice;
    for (const Formula literal : cube) {
      const Integer coefficient = literal.is_arithmetic() ? literal.linear().coefficient(var) : 0;
      if (coefficient.is_zero()) continue;
      relative = relative || (var.step() == 1 && !literal.linear().coefficient(var.at(0)).is_zero());
      if (literal.kind() != Kind::less_equal || !coefficient.is_unit() || first_(var) == second_(var) || relative)
        continue;
      const Formula tight = terms_.zero(literal.excess());
      if (!std::ranges::any_of(variables(tight), [&](Var other) { return parameters_.contains(other); }) &&
          Evaluator(first_)(tight) && Evaluator(second_)(tight))
        choice = tight;
    }
    if (!choice) {
      const Var parameter = terms_.fresh(Sort::integer);
      parameters_.insert(parameter);
      choice = terms_.eq(var, relative ? Linear(var.at(0)) + parameter : Linear(parameter));
    }
    // The choice must define this variable, and no other that it mentions.
    Substitution define(terms_);
    const Linear &equation = choice->linear();
    solved_.push_back({var, var - equation * equation.coefficient(var), {}});
    define.set(var, solved_.back().term);
    for (Formula &literal : cube) literal = define(literal);
    solve(std::move(cube));
  }

  const Context &context_;
  TermStore &terms_;
  const SafetyProblem &problem_;
  Valuation first_, second_;
  AffineLoop loop_;
  HashSet<Var> parameters_;
  std::vector<Solved> solved_;
};

} // namespace

std::optional<AffineLoop> determinise(const Context &context, const SafetyProblem &problem, const Segment &body) {
  Solver solver(context);
  for (const Var var : steady_variables(body.formula))
    for (Step step = 0; step < (problem.is_state(var) ? 2 : 1); ++step)
      solver.add(context.terms.same(var, var.at(1)), step);
  std::vector<Product> products = body.products;
  for (const Product &product : body.products) products.push_back(product.shifted(1));
  solver.add(body.formula, 0);
  solver.add(body.formula, 1);
  if (solve_with_products(context, solver, products) != Answer::sat) return std::nullopt;
  return Determiniser(context, problem, solver).run(body);
}

} // namespace trawl
