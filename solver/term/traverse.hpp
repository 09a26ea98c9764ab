// Walks over formulas. None recurses, and each takes time linear in the shared form.
#pragma once

#include "solver/term/formula.hpp"

namespace trawl {

/// Calls `visit(node)` on the nodes under `root`, children first and without their signs. Skips those for which
/// `done(node)` holds, as it must after the visit.
template <class Done, class Visit> void post_order(Formula root, const Done &done, const Visit &visit) {
  root = root.positive();
  if (done(root)) return;
  if (root.is_literal()) return visit(root);
  std::vector<std::pair<Formula, std::size_t>> stack{{root, 0}};
  while (!stack.empty()) {
    const auto [node, next] = stack.back();
    if (next == node.children().size()) {
      stack.pop_back();
      visit(node);
      continue;
    }
    ++stack.back().second;
    const Formula child = node.children()[next].positive();
    if (!done(child)) stack.emplace_back(child, 0);
  }
}

/// Calls `visit(var)` on the plain variables of a literal, each once.
template <class Visit> void for_each_var(Formula literal, const Visit &visit) {
  if (literal.kind() == Kind::variable) visit(literal.var());
  if (!literal.has_term()) return;
  const Applied *applied = literal.applied();
  for (const Monomial &monomial : literal.linear().monomials())
    if (applied == nullptr || !(monomial.var.is_application() || literal.hides(monomial.var))) visit(monomial.var);
  if (applied != nullptr)
    for (const Var var : applied->hidden) visit(var);
}

/// Each node once, children first, without signs.
std::vector<Formula> nodes(Formula root);
/// Sorted, each once.
std::vector<Var> variables(Formula root);
/// The applications, each once and after those inside it.
std::vector<Var> applications(Formula root);
/// The integer terms at which arrays are read or written, each once.
std::vector<Linear> indices_in(const Operations &operations, Formula root);
/// The parts of nested conjunctions, each once; none for `true`.
std::vector<Formula> conjuncts(Formula root);
/// The parts of nested disjunctions, each once; none for `false`.
std::vector<Formula> disjuncts(Formula root);

} // namespace trawl
