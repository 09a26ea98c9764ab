#include "src/induction/rewriter.hpp"

#include <algorithm>
#include <cstdlib>

namespace trawl::induction {
namespace {

/// Whether Fourier-Motzkin elimination, with rounding, soon shows that these terms are not all at most 0. It keeps to
/// what has to do with the last.
bool are_contradictory(Exprs &exprs, Row bounds) {
  constexpr std::size_t most_bounds = 40;
  for (std::size_t unrelated = bounds.size() - 1; unrelated < bounds.size() && bounds.size() < most_bounds;) {
    const Expr atom = exprs.linear(bounds.back()).terms.at(0).first;
    std::vector<std::pair<Expr, std::int64_t>> above, below;
    Row rest;
    const std::size_t before = unrelated;
    for (std::size_t i = 0; i < bounds.size(); ++i) {
      const Linear parts = exprs.linear(bounds[i]);
      const auto found = std::ranges::find(parts.terms, atom, [](const auto &each) { return each.first; });
      if (found == parts.terms.end()) {
        rest.push_back(bounds[i]);
        continue;
      }
      (found->second > 0 ? above : below).emplace_back(bounds[i], std::abs(found->second));
      if (i < before) --unrelated;
    }
    exprs.spend(4 * bounds.size());
    for (const auto &[upper, a] : above)
      for (const auto &[lower, b] : below) {
        const Expr joined = exprs.at_most_zero(exprs.plus(exprs.plus(exprs.number(0), upper, b), lower, a));
        if (joined == Exprs::truth(false)) return true;
        if (joined != Exprs::truth(true)) rest.push_back(exprs.arguments(joined)[0]);
      }
    bounds = std::move(rest);
  }
  return false;
}

} // namespace

void Rewriter::assume(Expr literal) {
  Program &p = program_;
  p.spend(5);
  if (const Expr atom = p.negated(literal); atom != Expr::none) {
    facts_[atom] = Exprs::truth(false);
    return;
  }
  facts_[literal] = Exprs::truth(true);
  if (p.kind(literal) == Kind::at_most) bounds_.push_back(p.arguments(literal)[0]);
  if (p.kind(literal) != Kind::equal) return;
  if (const auto ways = p.solutions(literal); !ways.empty())
    facts_.insert(ways[0]);
  else if (const Expr term = p.arguments(literal)[0]; p.sort(term) == Sort::integer)
    bounds_.insert(bounds_.end(), {term, p.plus(p.number(0), term, -1)});
}

Expr Rewriter::normal(Expr expr) {
  // Nothing promises that the rules end.
  constexpr std::size_t deepest = 150, most_steps = 3000, largest = 2000;
  Program &p = program_;
  if (p.is_value(expr)) return expr;
  if (const auto found = normal_.find(expr); found != normal_.end()) return found->second;
  if (depth_ > deepest || ++steps_ > most_steps || p.size(expr) > largest) return expr;
  p.spend(8);
  ++depth_;
  Row parts(p.arguments(expr).begin(), p.arguments(expr).end());
  for (Expr &each : parts)
    if (p.kind(expr) != Kind::ite || !p.is_value(parts[0])) each = normal(each);
  Expr result = p.remade(expr, parts);
  if (result == expr) result = step(expr);
  if (result != expr) result = normal(result);
  --depth_;
  return normal_[expr] = result;
}

Expr Rewriter::step(Expr expr) {
  if (const auto found = facts_.find(expr); found != facts_.end()) return found->second;
  const Kind kind = program_.kind(expr);
  if (kind == Kind::at_most || kind == Kind::equal) return compared(expr);
  if (kind != Kind::call) return expr;
  const Expr result = unfolded(expr);
  return result != expr ? result : rewritten(expr);
}

Expr Rewriter::unfolded(Expr call) {
  Program &p = program_;
  const auto arguments = p.arguments(call);
  const Expr whole = p[p.index(call)].body;
  Expr body = whole;
  while (p.kind(body) == Kind::ite) {
    Expr condition = normal(p.instance(p.arguments(body)[0], arguments));
    if (!p.is_value(condition)) {
      while (p.kind(condition) == Kind::ite) condition = p.arguments(condition)[0];
      blocked_.insert_or_assign(call, Blocked{call, condition, body != whole});
      return call;
    }
    body = p.arguments(body)[condition == Exprs::truth(true) ? 1 : 2];
  }
  trace_.push_back({Use::Of::equation, p.index(call), {arguments.begin(), arguments.end()}});
  return p.instance(body, arguments);
}

Expr Rewriter::rewritten(Expr call) {
  constexpr std::size_t most_nested_conditions = 2;
  Program &p = program_;
  Row values;
  for (const Rewrite &rule : lemmas_.rewrites(p.index(call))) {
    if (!rule.conditions.empty() && conditions_ == most_nested_conditions) continue;
    values.assign(lemmas_[rule.lemma].claim.sorts.size(), Expr::none);
    if (!p.match(rule.left, call, values)) continue;
    const Expr result = p.instance(rule.right, values);
    if (!p.is_above(call, result)) continue;
    ++conditions_;
    const bool applies = std::ranges::all_of(rule.conditions, [&](Expr each) {
      const Expr condition = p.instance(each, values);
      return !p.contains(condition, call) && normal(condition) == Exprs::truth(true);
    });
    --conditions_;
    if (!applies) continue;
    trace_.push_back({Use::Of::lemma, rule.lemma, std::move(values)});
    return result;
  }
  return call;
}

bool Rewriter::is_at_most(std::int64_t sign, Expr term, std::int64_t bound) {
  Program &p = program_;
  if (bounds_.empty() && !p.contains(term, Kind::call)) return false;
  Row all = bounds_;
  all.push_back(p.plus(p.number(bound + 1), term, -sign));
  const std::size_t before = trace_.size();
  for (const Expr each : p.subterms(all)) {
    if (p.kind(each) != Kind::call) continue;
    for (const Rewrite &rule : lemmas_.bounds(p.index(each))) {
      Row values(lemmas_[rule.lemma].claim.sorts.size());
      if (!p.match(rule.left, each, values)) continue;
      const Expr known = p.instance(rule.right, values);
      if (p.is_value(known)) continue;
      all.insert(all.begin(), known);
      trace_.push_back({Use::Of::lemma, rule.lemma, std::move(values)});
    }
  }
  if (are_contradictory(p, std::move(all))) return true;
  trace_.resize(before);
  return false;
}

Expr Rewriter::compared(Expr atom) {
  const Expr term = program_.arguments(atom)[0];
  if (program_.sort(term) != Sort::integer) return atom;
  const bool is_equation = program_.kind(atom) == Kind::equal;
  if (is_at_most(-1, term, -1) || (is_equation && is_at_most(1, term, -1))) return Exprs::truth(false);
  return is_at_most(1, term, 0) && (!is_equation || is_at_most(-1, term, 0)) ? Exprs::truth(true) : atom;
}

Expr Rewriter::literal(Expr formula) {
  Program &p = program_;
  const Expr result = normal(formula), atom = p.negated(result);
  if (p.kind(result) == Kind::at_most && is_at_most(-1, p.arguments(result)[0], 0))
    return p.equal(p.arguments(result)[0], p.number(0));
  if (atom != Expr::none && p.kind(atom) == Kind::equal && p.sort(p.arguments(atom)[0]) == Sort::integer)
    for (const int sign : {1, -1})
      if (is_at_most(sign, p.arguments(atom)[0], 0))
        return p.at_most_zero(p.plus(p.number(1), p.arguments(atom)[0], sign));
  return result;
}

void Rewriter::collect(Expr result, std::vector<Blocked> &blocked) {
  for (const Expr each : program_.subterms(result))
    if (const auto found = blocked_.find(each); found != blocked_.end()) blocked.push_back(found->second);
}

} // namespace trawl::induction
