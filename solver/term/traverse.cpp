#include "solver/term/traverse.hpp"

#include "solver/term/operations.hpp"

#include <algorithm>

namespace trawl {

namespace {

/// A set of formulas that costs no hashing, for one walk at a time in a thread.
class Visited {
public:
  Visited() { ++walk_; }
  static bool contains(Formula formula) { return formula.id() < walks_.size() && walks_[formula.id()] == walk_; }
  static void insert(Formula formula) {
    if (formula.id() >= walks_.size()) walks_.resize(formula.id() + formula.id() / 2 + 1);
    walks_[formula.id()] = walk_;
  }
  ~Visited() {
    if (walk_ == UINT16_MAX) walks_.clear(), walk_ = 0;
  }
  Visited(const Visited &) = delete;
  Visited &operator=(const Visited &) = delete;

private:
  /// For each formula, the last walk that came by it.
  static inline thread_local std::vector<std::uint16_t> walks_;
  static inline thread_local std::uint16_t walk_ = 0;
};

} // namespace

std::vector<Formula> nodes(Formula root) {
  if (root.is_literal()) return {root.positive()};
  std::vector<Formula> result;
  const Visited walk;
  post_order(root, Visited::contains, [&](Formula node) {
    Visited::insert(node);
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
  for (const Formula node : nodes(root))
    if (node.applied() != nullptr)
      node.applied()->operations->post_order(
          node.linear(), [&](Var application) { return seen.contains(application); },
          [&](Var application, const std::vector<Linear> & /*arguments*/) {
            seen.insert(application);
            result.push_back(application);
          });
  return result;
}

std::vector<Linear> indices_in(const Operations &operations, Formula root) {
  std::vector<Linear> result;
  HashSet<Linear> seen;
  for (const Var each : applications(root))
    if (operations.is(Op::select, each) || operations.is(Op::store, each))
      if (Linear index = operations.arguments(each)[1];
          operations.argument(operations.function(each), 1) == Sort::integer && seen.insert(index).second)
        result.push_back(std::move(index));
  return result;
}

std::vector<Formula> conjuncts(Formula root) {
  if (root.is_true()) return {};
  if (!root.is_and()) return {root};
  const auto children = root.children();
  if (std::none_of(children.begin(), children.end(), [](Formula child) { return child.is_and(); }))
    return {children.begin(), children.end()};
  std::vector<Formula> result, todo{root};
  const Visited walk;
  while (!todo.empty()) {
    const Formula part = todo.back();
    todo.pop_back();
    if (Visited::contains(part)) continue;
    Visited::insert(part);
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
