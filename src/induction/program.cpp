#include "src/induction/program.hpp"

#include <algorithm>
#include <set>
#include <tuple>

namespace trawl::induction {

std::size_t Program::declare(std::vector<Sort> parameters, Sort result) {
  functions_.push_back({std::move(parameters), result});
  return functions_.size() - 1;
}

void Program::define(std::size_t function, Expr body) {
  // A function with an accumulator is best explained by those without.
  constexpr std::size_t for_accumulators = 8;
  Function &own = functions_[function];
  const Row formal = parameters(own.parameters);
  std::vector<bool> descends(formal.size(), true);
  bool accumulates = false;
  own.body = body;
  for (const Expr each : subterms(body)) {
    if (kind(each) != Kind::call) continue;
    if (index(each) != function) {
      own.height = std::max(own.height, functions_[index(each)].height + 1);
      continue;
    }
    own.is_recursive = true;
    for (std::size_t i = 0; i < formal.size(); ++i) {
      Expr root = arguments(each)[i];
      while (kind(root) == Kind::field) root = arguments(root)[0];
      descends[i] = descends[i] && root == formal[i] && root != arguments(each)[i];
      accumulates = accumulates || (kind(root) != Kind::parameter && sort(root) != Sort::integer);
    }
  }
  own.is_structural = !own.is_recursive || std::ranges::count(descends, true) > 0;
  if (accumulates) own.height += for_accumulators;
}

std::vector<std::size_t> Program::callees(std::span<const Expr> roots) {
  std::vector<std::size_t> found;
  std::set<std::size_t> seen;
  const auto visit = [&](const auto &self, std::span<const Expr> from) -> void {
    for (const Expr each : subterms(from)) {
      if (kind(each) != Kind::call || !seen.insert(index(each)).second) continue;
      if (const Expr &body = functions_[index(each)].body; body != Expr::none) self(self, {&body, 1});
      found.push_back(index(each));
    }
  };
  visit(visit, roots);
  return found;
}

bool Program::is_above(Expr a, Expr b) {
  spend(2);
  if (a == b) return false;
  const auto symbol = [&](Expr expr) {
    return std::tuple(kind(expr), kind(expr) == Kind::call ? functions_[index(expr)].height : 0, tag(expr));
  };
  const auto left = arguments(a), right = arguments(b);
  const auto has_as_much = [&](std::span<const Expr> parts) {
    return std::ranges::any_of(parts, [&](Expr each) { return each == b || is_above(each, b); });
  };
  const auto is_above_all = [&](std::span<const Expr> parts) {
    return std::ranges::all_of(parts, [&](Expr each) { return is_above(a, each); });
  };
  if (symbol(a) != symbol(b)) return symbol(a) > symbol(b) ? is_above_all(right) : has_as_much(left);
  const auto [own, other] = std::ranges::mismatch(left, right);
  if (own == left.end() || other == right.end()) return own != left.end();
  return is_above(*own, *other) ? is_above_all({other + 1, right.end()}) : has_as_much({own + 1, left.end()});
}

std::vector<std::pair<Expr, Expr>> Program::solutions(Expr equation) {
  std::vector<std::pair<Expr, Expr>> found;
  if (kind(equation) != Kind::equal) return found;
  const Expr a = arguments(equation)[0], b = arguments(equation)[1];
  if (sort(a) != Sort::integer)
    found = {{a, b}, {b, a}};
  else
    for (const auto &[atom, factor] : linear(a).terms)
      if (factor == 1 || factor == -1) found.emplace_back(atom, plus(atom, a, -factor));
  std::erase_if(found, [&](const auto &each) {
    return (kind(each.first) != Kind::variable && kind(each.first) != Kind::call) || contains(each.second, each.first);
  });
  const auto best = std::ranges::min_element(found, [&](const auto &x, const auto &y) {
    return kind(x.first) != kind(y.first) ? kind(x.first) == Kind::variable : is_above(x.first, y.first);
  });
  if (best != found.end()) std::iter_swap(found.begin(), best);
  return found;
}

std::pair<Claim, Row> claim_of(Exprs &exprs, Row literals) {
  const auto precedes = [&](Expr a, Expr b) { return exprs.precedes(a, b); };
  std::ranges::sort(literals, precedes);
  Claim claim;
  Row variables;
  Exprs::Replacements parameters;
  for (const Expr each : exprs.subterms(literals)) {
    if (exprs.kind(each) != Kind::variable && exprs.kind(each) != Kind::parameter) continue;
    parameters[each] = exprs.parameter(exprs.sort(each), variables.size());
    variables.push_back(each);
    claim.sorts.push_back(exprs.sort(each));
  }
  claim.literals = exprs.replaced(std::move(literals), std::move(parameters));
  return {std::move(claim), std::move(variables)};
}

} // namespace trawl::induction
