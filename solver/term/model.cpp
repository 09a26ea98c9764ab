#include "solver/term/model.hpp"

#include "solver/term/operations.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl {

Integer Evaluator::operator()(const Linear &term) const {
  Integer sum = term.constant();
  for (const auto &[var, coefficient] : term.monomials()) sum += coefficient * (*this)(var).integer();
  return sum;
}

Rational Evaluator::exact(const Linear &term) const {
  Rational sum = term.constant();
  for (const auto &[var, coefficient] : term.monomials()) sum.add_scaled((*this)(var).number(), coefficient, 1);
  return sum;
}

Value Evaluator::of_application(Var application) const {
  if (operations_ == nullptr) throw std::logic_error("an application needs its table");
  if (const Value *known = find_value(applications_, application)) return *known;
  operations_->post_order(
      application, [&](Var inner) { return applications_.contains(inner); },
      [&](Var inner, const std::vector<Linear> &arguments) {
        std::vector<Value> values;
        values.reserve(arguments.size());
        for (const Linear &argument : arguments) values.push_back(value(argument));
        applications_.emplace(inner, operations_->evaluate(operations_->function(inner), std::move(values)));
      });
  return applications_.at(application);
}

bool Evaluator::atom_holds(Formula atom) {
  if (atom.applied() != nullptr) operations_ = atom.applied()->operations;
  switch (atom.kind()) {
  case Kind::truth: return true;
  case Kind::variable: return values_(atom.var()).truth();
  case Kind::less_equal: return (*this)(atom.linear()).sign() <= 0;
  case Kind::same:
  case Kind::equal: return (*this)(atom.linear()).is_zero();
  case Kind::real_at_most: return exact(atom.linear()).sign() <= 0;
  case Kind::real_equal: return exact(atom.linear()).sign() == 0;
  case Kind::divides: return mod((*this)(atom.linear()), atom.modulus()).is_zero();
  case Kind::conjunction:
  case Kind::ite: break;
  }
  throw std::logic_error("not an atom");
}

bool Evaluator::operator()(Formula formula) {
  const auto value = [&](Formula part) {
    return (part.is_literal() ? atom_holds(part) : known_.at(part.positive())) != part.negated();
  };
  post_order(
      formula, [&](Formula node) { return node.is_literal() || known_.contains(node); },
      [&](Formula node) {
        const auto children = node.children();
        known_.emplace(node, node.kind() == Kind::ite ? value(children[value(children[0]) ? 1 : 2])
                                                      : std::all_of(children.begin(), children.end(), value));
      });
  return value(formula);
}

} // namespace trawl
