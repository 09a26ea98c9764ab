// The functions of <trawl/extend.hpp> that look into terms.
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/access.hpp"
#include "src/api/trawl/extend.hpp"
#include "src/api/trawl/structure.hpp"

#include <set>

namespace trawl::extend {

using api::Access;

namespace {

bool is_formula(const Term &term) { return term.sort() == api::Sort::boolean; }
Formula formula_of(const Term &term) { return Access::formula(Access::owner(term), term); }
const Linear &linear_of(const Term &term) { return Access::linear(Access::owner(term), term); }

Var variable_of(const Term &term) {
  const std::optional<Var> var = Access::variable(Access::owner(term), term);
  api::require(var.has_value(), "expected a variable");
  return *var;
}

} // namespace

Shape shape(const Term &term) {
  if (!Access::is_normal(term)) return Shape::other;
  if (Access::variable(Access::owner(term), term)) return Shape::variable;
  if (term.sort() > api::Sort::real ||
      (!is_formula(term) && linear_of(term).has_application() && linear_of(term) == Linear(linear_of(term).var())))
    return Shape::other;
  if (!is_formula(term)) return linear_of(term).is_constant() ? Shape::constant : Shape::sum;
  const Formula formula = formula_of(term);
  if (formula.negated() && !formula.is_false()) return Shape::negation;
  switch (formula.kind()) {
  case Kind::truth: return Shape::constant;
  case Kind::real_at_most:
  case Kind::less_equal: return Shape::at_most_zero;
  case Kind::real_equal:
  case Kind::equal: return Shape::equals_zero;
  case Kind::divides: return Shape::divides;
  case Kind::conjunction: return Shape::conjunction;
  case Kind::ite: return Shape::ite;
  case Kind::same:
  case Kind::variable: break;
  }
  return Shape::other;
}

std::vector<Term> operands(const Term &formula) {
  const Access::Owner &owner = Access::owner(formula);
  const Formula own = formula_of(formula);
  if (shape(formula) == Shape::negation) return {Access::term(owner, !own)};
  std::vector<Term> result;
  if (own.kind() == Kind::divides) result.push_back(Access::term(owner, Linear(own.modulus())));
  if (own.kind() == Kind::same)
    return {Access::term(owner, own.sides().first), Access::term(owner, own.sides().second)};
  if (own.has_term()) result.push_back(Access::term(owner, own.linear()));
  for (const Formula child : own.children()) result.push_back(Access::term(owner, child));
  return result;
}

std::vector<Summand> summands(const Term &sum) {
  std::vector<Summand> result;
  for (const auto &[var, coefficient] : linear_of(sum).monomials())
    result.push_back({Access::term(nullptr, Linear(coefficient)), Access::term(Access::owner(sum), var)});
  return result;
}

Term constant_part(const Term &sum) { return Access::term(nullptr, Linear(linear_of(sum).constant())); }

std::vector<Term> variables(const Term &term) {
  if (!Access::is_normal(term)) return api::free_variables(term);
  std::vector<Term> result;
  if (!Access::owner(term)) return result;
  std::vector<Var> vars = is_formula(term) ? trawl::variables(formula_of(term))
                                           : Access::owner(term)->terms.operations.leaves(linear_of(term));
  for (const Var var : std::set(vars.begin(), vars.end())) result.push_back(Access::term(Access::owner(term), var));
  return result;
}

int step(const Term &variable) { return variable_of(variable).step(); }

Term shifted(const Term &term, int steps) {
  const Access::Owner &owner = Access::owner(term);
  api::require(steps > -Var::deepest && steps < Var::deepest, "too many steps");
  if (!owner) return term;
  return is_formula(term) ? Access::term(owner, trawl::shifted(owner->terms, formula_of(term), steps))
                          : Access::term(owner, owner->terms.operations.renamed(
                                                    linear_of(term), [&](Var var) { return var.shifted(steps); }));
}

Term substituted(const Term &term, const Term &variable, const Term &value) {
  if (!Access::is_normal(term) || !Access::is_normal(variable) || !Access::is_normal(value))
    return api::substitute(term, {{variable, value}});
  const Access::Owner &owner = Access::owner(variable);
  const Var var = variable_of(variable);
  Substitution substitution(owner->terms);
  Access::bind(substitution, owner, var, value);
  return is_formula(term) ? Access::term(owner, substitution(Access::formula(owner, term)))
                          : Access::term(owner, substitution(Access::linear(owner, term)));
}

bool identical(const Term &a, const Term &b) {
  if (!Access::is_normal(a) || !Access::is_normal(b)) return std::equal_to<Term>()(a, b);
  return a.sort() == b.sort() && (is_formula(a) ? formula_of(a) == formula_of(b) : linear_of(a) == linear_of(b));
}

} // namespace trawl::extend
