#include "src/transform/support/normal_form.hpp"

#include "solver/term/store.hpp"

namespace trawl::transform {

std::vector<Formula> parts_of(Formula formula) {
  const std::span<const Formula> children = formula.children();
  const bool flip = formula.negated();
  if (formula.kind() == Kind::ite) return {children[0], children[1] ^ flip, !children[0], children[2] ^ flip};
  std::vector<Formula> parts;
  parts.reserve(children.size());
  for (const Formula child : children) parts.push_back(child ^ flip);
  return parts;
}

std::vector<Formula> compounds_in(Formula root) {
  std::vector<Formula> found;
  HashSet<Formula> seen;
  const auto visit = [&](Formula formula) {
    if (!formula.is_literal() && seen.insert(formula).second) found.push_back(formula);
  };
  visit(root);
  for (std::size_t next = 0; next < found.size(); ++next) // NOLINT(modernize-loop-convert): it grows
    for (const Formula part : parts_of(found[next])) visit(part);
  // Children are numbered before their parents.
  std::ranges::sort(found);
  return found;
}

Formula connected_like(TermStore &terms, Formula pattern, std::vector<Formula> parts) {
  return pattern.is_and() ? terms.conjunction(std::move(parts)) : terms.disjunction(std::move(parts));
}

HashMap<Formula, Formula> windows_in(Formula node) {
  HashMap<Formula, Formula> windows;
  if (!node.is_and()) return windows;
  HashMap<Linear, Formula> lowers;
  for (const Formula part : node.children())
    if (part.kind() == Kind::less_equal && part.negated()) lowers.emplace(part.linear().without_constant(), part);
  for (const Formula part : node.children())
    if (part.kind() == Kind::less_equal && !part.negated() && !lowers.empty())
      if (const auto lower = lowers.find(part.linear().without_constant()); lower != lowers.end()) {
        windows.emplace(part, lower->second);
        lowers.erase(lower);
      }
  return windows;
}

Formula without_ites(const Context &context, Formula formula) {
  TermStore &terms = context.terms;
  HashMap<Formula, Formula> done;
  const auto result = [&](Formula part) { return part.is_literal() ? part : done.at(part); };
  for (const Formula node : compounds_in(formula)) {
    std::vector<Formula> parts = parts_of(node);
    context.budget.spend(20 + 2 * parts.size());
    std::ranges::transform(parts, parts.begin(), result);
    done[node] =
        node.kind() == Kind::ite
            ? terms.disjunction({terms.conjunction({parts[0], parts[1]}), terms.conjunction({parts[2], parts[3]})})
            : connected_like(terms, node, std::move(parts));
  }
  return result(formula);
}

} // namespace trawl::transform
