#include "solver/term/substitution.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl {

Formula Rewriter::operator()(Formula formula) {
  const auto result = [&](Formula part) { return done_.at(part.positive()) ^ part.negated(); };
  const auto rebuild = [&](Formula node) {
    if (node.is_literal()) return node.is_true() ? node : replace_(node);
    std::vector<Formula> children;
    children.reserve(node.children().size());
    for (const Formula child : node.children()) children.push_back(result(child));
    if (std::equal(children.begin(), children.end(), node.children().begin())) return node;
    return node.kind() == Kind::ite ? terms_.ite(children[0], children[1], children[2])
                                    : terms_.conjunction(std::move(children));
  };
  post_order(
      formula, [&](Formula node) { return done_.contains(node); },
      [&](Formula node) { done_.emplace(node, rebuild(node)); });
  return result(formula);
}

Substitution::Substitution(TermStore &terms)
    : terms_(terms), rewriter_(terms, [this](Formula atom) { return replace(atom); }) {}

void Substitution::set(Var var, Linear value) {
  terms_of_.insert_or_assign(var, std::move(value));
  rewriter_.reset();
}

void Substitution::set(Var var, Formula value) {
  booleans_.insert_or_assign(var, value);
  rewriter_.reset();
}

void Substitution::rename(Var from, Var to) {
  if (from.is_bool())
    set(from, terms_.variable(to));
  else
    set(from, Linear(to));
}

void Substitution::assign(Var var, const Value &value) {
  if (var.is_bool())
    set(var, Formula::constant(value.truth()));
  else
    set(var, terms_.operations.constant(var.sort(), value));
}

Linear Substitution::operator()(const Linear &term) const {
  return terms_.operations.substituted(term, [&](Var var) { return find_value(terms_of_, var); });
}

Formula Substitution::replace(Formula atom) const {
  if (atom.kind() == Kind::variable) {
    const auto found = booleans_.find(atom.var());
    return found == booleans_.end() ? atom : found->second;
  }
  bool touched = false;
  for_each_var(atom, [&](Var var) { touched = touched || terms_of_.contains(var); });
  return touched ? terms_.like(atom, (*this)(atom.linear())) : atom;
}

Linear with_reals(Linear term, const std::function<const Value *(Var)> &value_of) {
  Rational constant = term.constant();
  std::vector<Monomial> rest;
  for (const Monomial &part : term.monomials()) {
    if (const Value *value = part.var.is_real() ? value_of(part.var) : nullptr)
      constant.add_scaled(value->number(), part.coefficient, 1);
    else
      rest.push_back(part);
  }
  return Linear(std::move(rest), 0) * constant.denominator() + constant.numerator();
}

Formula renamed(TermStore &terms, Formula formula, const std::function<Var(Var)> &rename) {
  return Rewriter(terms, [&](Formula atom) {
    if (atom.kind() == Kind::variable) return terms.variable(rename(atom.var()));
    return terms.like(atom, terms.operations.renamed(atom.linear(), rename));
  })(formula);
}

Formula shifted(TermStore &terms, Formula formula, Step offset) {
  return offset == 0 ? formula : renamed(terms, formula, [offset](Var var) { return var.shifted(offset); });
}

} // namespace trawl
