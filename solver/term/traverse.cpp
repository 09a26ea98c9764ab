#include "solver/term/traverse.hpp"

#include "solver/term/operations.hpp"

#include <algorithm>

namespace trawl {

std::vector<Formula> nodes(Formula root) {
  std::vector<Formula> result;
  HashSet<Formula> seen;
  post_order(
      root, [&](Formula node) { return seen.contains(node); },
      [&](Formula node) {
        seen.insert(node);
        result.push_back(node);
      });
  return result;
}

std::vector<Var> variables(Formula root) {
  std::vector<Var> result;
  for (const Formula node : nodes(root)) for_each_var(node, [&](Var var) { result.push_back(var); });
  std::sort(result.begin(), result.end());
  result.erase(std::unique(result.begin(), result.end()), result.end());
  return result;
}

std::vector<Var> applications(Formula root) {
  std::vector<Var> result;
  HashSet<Var> seen;
  const auto visit = [&](const auto &self, const Operations &operations, const Linear &term) -> void {
    for (const Monomial &part : term.monomials()) {
      if (!part.var.is_application() || !seen.insert(part.var).second) continue;
      for (const Linear &argument : operations.arguments(part.var)) self(self, operations, argument);
      result.push_back(part.var);
    }
  };
  for (const Formula node : nodes(root))
    if (node.applied() != nullptr) visit(visit, *node.applied()->operations, node.linear());
  return result;
}

std::vector<Formula> conjuncts(Formula root) {
  if (root.is_true()) return {};
  if (!root.is_and()) return {root};
  const auto children = root.children();
  if (std::none_of(children.begin(), children.end(), [](Formula child) { return child.is_and(); }))
    return {children.begin(), children.end()};
  std::vector<Formula> result, todo{root};
  HashSet<Formula> seen;
  while (!todo.empty()) {
    const Formula part = todo.back();
    todo.pop_back();
    if (!seen.insert(part).second) continue;
    if (part.is_and())
      todo.insert(todo.end(), part.children().rbegin(), part.children().rend());
    else
      result.push_back(part);
  }
  return result;
}

std::vector<Formula> disjuncts(Formula root) {
  std::vector<Formula> result = conjuncts(!root);
  for (Formula &part : result) part = !part;
  return result;
}

} // namespace trawl
