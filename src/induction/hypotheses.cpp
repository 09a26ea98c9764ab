#include "src/induction/hypotheses.hpp"

#include <algorithm>
#include <functional>

namespace trawl::induction {
namespace {

void add_proper_parts(const Exprs &exprs, Expr whole, Sort sort, Row &parts) {
  if (exprs.kind(whole) != Kind::construct) return;
  for (const Expr each : exprs.arguments(whole)) {
    if (exprs.sort(each) == sort && !exprs.is_value(each)) parts.push_back(each);
    add_proper_parts(exprs, each, sort, parts);
  }
}

/// The outermost first.
Row calls_in(Exprs &exprs, const Row &literals) {
  Row calls = exprs.subterms(literals);
  std::erase_if(calls, [&](Expr each) { return exprs.kind(each) != Kind::call; });
  std::ranges::stable_sort(calls, std::greater(), [&](Expr each) { return exprs.size(each); });
  return calls;
}

} // namespace

std::vector<Row> hypotheses(Program &p, const Claim &claim, std::size_t measure, const Goal &goal) {
  constexpr std::size_t most = 4;
  const Expr whole = goal.values[measure], parameter = p.parameter(claim.sorts[measure], measure);
  Row parts;
  add_proper_parts(p, whole, p.sort(whole), parts);
  const auto is_smaller = [&](Expr term) {
    if (p.sort(term) != Sort::integer) return std::ranges::count(parts, term) > 0;
    const Expr step = p.plus(term, whole, -1);
    return p.is_value(step) && p.tag(step) < 0;
  };
  const Row patterns = calls_in(p, claim.literals), calls = calls_in(p, goal.literals);
  std::vector<Row> found;
  const auto add = [&](Row values, Expr first) {
    const auto agrees = [](Expr own, Expr other) { return own == Expr::none || own == other; };
    if (std::ranges::any_of(found, [&](const Row &each) { return std::ranges::equal(values, each, agrees); })) return;
    // The other calls may say what the open arguments should be.
    Row used{first};
    for (const Expr pattern : patterns)
      for (const Expr call : calls) {
        if (p.tag(pattern) != p.tag(call) || std::ranges::count(used, call) > 0) continue;
        if (Row more = values; p.match(pattern, call, more)) {
          values = std::move(more);
          used.push_back(call);
        }
      }
    for (std::size_t i = 0; i < values.size(); ++i)
      if (values[i] == Expr::none) values[i] = goal.values[i];
    if (found.size() < most) found.push_back(std::move(values));
  };
  for (const Expr pattern : patterns)
    if (p.contains(pattern, parameter))
      for (const Expr call : calls)
        if (Row values(claim.sorts.size()); p.match(pattern, call, values) && is_smaller(values[measure]))
          add(std::move(values), call);
  for (const Expr part : parts) {
    Row values(claim.sorts.size());
    values[measure] = part;
    add(std::move(values), Expr::none);
  }
  return found;
}

Expr path_to(Exprs &exprs, Expr whole, Expr part, Expr name) {
  for (std::size_t i = 0; exprs.kind(whole) == Kind::construct && i < exprs.arguments(whole).size(); ++i) {
    const Expr child = exprs.arguments(whole)[i], field = exprs.field(name, exprs.index(whole), i);
    if (const Expr path = child == part ? field : path_to(exprs, child, part, field); path != Expr::none) return path;
  }
  return Expr::none;
}

} // namespace trawl::induction
