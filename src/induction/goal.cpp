#include "src/induction/goal.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace trawl::induction {
namespace {

/// The variable that a literal defines, and its value.
std::optional<std::pair<Expr, Expr>> definition_in(Program &p, Expr literal) {
  if (p.kind(literal) == Kind::variable) return std::pair(literal, Exprs::truth(true));
  if (const Expr atom = p.negated(literal); atom != Expr::none && p.kind(atom) == Kind::variable)
    return std::pair(atom, Exprs::truth(false));
  const auto ways = p.solutions(literal);
  return !ways.empty() && p.kind(ways[0].first) == Kind::variable ? std::optional(ways[0]) : std::nullopt;
}

/// Takes conjunctions apart, and eliminates variables. Says whether a literal is false.
bool flatten(Program &p, Goal &goal) {
  Row &literals = goal.literals;
  for (std::size_t i = 0; i < literals.size();) {
    const Expr literal = literals[i];
    const auto parts = p.arguments(literal);
    if (literal == Exprs::truth(false)) return true;
    if (literal == Exprs::truth(true)) {
      literals.erase(literals.begin() + std::ptrdiff_t(i));
    } else if (p.kind(literal) == Kind::ite && p.negated(literal) == Expr::none &&
               (parts[1] == Exprs::truth(false) || parts[2] == Exprs::truth(false))) {
      const bool holds = parts[2] == Exprs::truth(false);
      literals[i] = holds ? parts[0] : p.negation(parts[0]);
      literals.push_back(parts[holds ? 1 : 2]);
    } else if (const auto definition = definition_in(p, literal)) {
      literals.erase(literals.begin() + std::ptrdiff_t(i));
      literals = p.replaced(std::move(literals), {*definition});
      goal.values = p.replaced(std::move(goal.values), {*definition});
      i = 0;
    } else {
      ++i;
    }
  }
  return false;
}

Expr subject_of(const Program &p, Expr condition) {
  return p.kind(condition) == Kind::test ? p.arguments(condition)[0] : condition;
}

/// What the innermost of some nested blocked calls waits for.
Expr cause_of(const Program &p, const Goal &goal, Expr term) {
  for (std::size_t i = 0; i < goal.blocked.size(); ++i)
    if (const auto found = std::ranges::find(goal.blocked, term, &Blocked::call); found != goal.blocked.end())
      term = subject_of(p, found->condition);
  return term;
}

} // namespace

bool simplify(Program &program, const Lemmas &lemmas, Trace &trace, Goal &goal) {
  constexpr std::size_t most_passes = 12;
  for (std::size_t pass = 0; !flatten(program, goal); ++pass) {
    if (pass == most_passes) return false;
    goal.blocked.clear();
    bool has_changed = false;
    for (Expr &literal : goal.literals) {
      program.spend(30);
      Rewriter rewriter(program, lemmas, trace);
      for (const Expr &other : goal.literals)
        if (&other != &literal) rewriter.assume(other);
      const Expr result = rewriter.literal(literal);
      if (result == Exprs::truth(false)) return true;
      has_changed = std::exchange(literal, result) != result || has_changed;
      if (!has_changed) rewriter.collect(result, goal.blocked);
    }
    if (!has_changed) return false;
  }
  return true;
}

Expr plain_split(Program &p, const Goal &goal) {
  for (const Blocked &each : goal.blocked) {
    const Function &function = p[p.index(each.call)];
    const Expr subject = subject_of(p, each.condition);
    const syntax::SortInfo &sort = p.sorts[p.sort(subject)];
    if (sort.is_recursive || (subject == each.condition && !function.is_structural)) continue;
    if (each.has_begun || !function.is_recursive || sort.constructors.size() == 1) return subject;
  }
  for (const Expr literal : goal.literals) {
    const Expr atom = p.negated(literal) != Expr::none ? p.negated(literal) : literal;
    if (!p.contains(atom, Kind::ite) && !p.contains(atom, Kind::test)) continue;
    for (const Expr each : p.subterms(atom)) {
      if (p.kind(each) == Kind::test) return p.arguments(each)[0];
      if (p.kind(each) == Kind::ite) return p.arguments(each)[0];
    }
  }
  return Expr::none;
}

Row deep_splits(Program &p, const Goal &goal) {
  Row found;
  const auto add = [&](Expr subject) {
    if (std::ranges::count(found, subject) == 0) found.push_back(subject);
  };
  Row calls;
  for (const Blocked &each : goal.blocked) {
    const Function &function = p[p.index(each.call)];
    if (!each.has_begun && function.is_recursive && function.is_structural) continue;
    add(cause_of(p, goal, each.call));
    calls.push_back(subject_of(p, each.condition));
  }
  for (const Expr literal : goal.literals) {
    const Expr atom = p.negated(literal) != Expr::none ? p.negated(literal) : literal;
    if (p.kind(atom) != Kind::equal || p.sort(p.arguments(atom)[0]) == Sort::integer) continue;
    for (std::size_t i = 0; i < 2; ++i) {
      const Expr side = p.arguments(atom)[i], other = p.arguments(atom)[1 - i];
      if (p.kind(side) == Kind::construct) continue;
      if (p.sorts[p.sort(side)].is_recursive) {
        if (p.kind(other) == Kind::construct) add(cause_of(p, goal, side));
      } else if (p.kind(other) != Kind::construct || p.kind(side) == Kind::variable) {
        add(side);
      }
    }
  }
  std::ranges::for_each(calls, add);
  return found;
}

Row induction_variables(Program &p, const Goal &goal) {
  Row wanted;
  for (const Blocked &each : goal.blocked) {
    const Expr subject = subject_of(p, each.condition);
    if (p.kind(subject) == Kind::variable && p.sorts[p.sort(subject)].is_recursive) wanted.push_back(subject);
    if (p[p.index(each.call)].is_structural) continue;
    for (const Expr argument : p.arguments(each.call))
      if (p.sort(argument) == Sort::integer)
        for (const auto &[atom, factor] : p.linear(argument).terms)
          if (p.kind(atom) == Kind::variable) wanted.insert(wanted.end(), 2, atom);
  }
  Row result;
  for (const Expr each : wanted)
    if (std::ranges::count(result, each) == 0) result.push_back(each);
  std::ranges::stable_sort(result, std::greater(), [&](Expr each) { return std::ranges::count(wanted, each); });
  return result;
}

} // namespace trawl::induction
