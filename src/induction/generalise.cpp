#include "src/induction/generalise.hpp"

#include <algorithm>
#include <functional>

namespace trawl::induction {
namespace {

class Generaliser {
public:
  Generaliser(Program &program, Tester &tester) : program_(program), tester_(tester) {}

  /// Goes on with these literals if they pass the tests.
  bool accept(Row literals) {
    if (!tester_.passes(claim_of(program_, literals).first)) return false;
    literals_ = std::move(literals);
    return true;
  }

  Guess run() {
    drop_literals();
    strip_contexts();
    if (name_terms()) drop_literals();
    auto [claim, variables] = claim_of(program_, literals_);
    for (auto name = names_.rbegin(); name != names_.rend(); ++name)
      variables = program_.replaced(std::move(variables), {*name});
    return {std::move(claim), std::move(variables)};
  }

private:
  void drop_literals() {
    std::ranges::stable_sort(literals_, {}, [&](Expr each) { return program_.size(each); });
    for (std::size_t i = literals_.size(); i-- > 0;) {
      Row fewer = literals_;
      fewer.erase(fewer.begin() + std::ptrdiff_t(i));
      accept(std::move(fewer));
    }
  }

  /// From `f(a, c) != f(b, c)` to `a != b`.
  void strip_contexts() {
    Program &p = program_;
    for (std::size_t i = 0; i < literals_.size();) {
      const Expr atom = p.negated(literals_[i]);
      Row inner = literals_, differences;
      if (atom != Expr::none && p.kind(atom) == Kind::equal) {
        const Expr a = p.arguments(atom)[0], b = p.arguments(atom)[1];
        if (p.kind(a) == Kind::call && p.kind(b) == Kind::call && p.tag(a) == p.tag(b))
          for (std::size_t k = 0; k < p.arguments(a).size(); ++k)
            if (p.arguments(a)[k] != p.arguments(b)[k])
              differences.push_back(p.equal(p.arguments(a)[k], p.arguments(b)[k]));
      }
      if (differences.size() == 1) inner[i] = p.negation(differences[0]);
      if (differences.size() != 1 || !accept(std::move(inner))) ++i;
    }
  }

  bool name_terms() {
    Program &p = program_;
    Row terms = p.subterms(literals_);
    std::erase_if(terms, [&](Expr each) {
      const Kind kind = p.kind(each);
      return (kind != Kind::call && kind != Kind::construct && kind != Kind::sum) || p.sort(each) == Sort::boolean ||
             (p.is_value(each) && !p.sorts[p.sort(each)].is_recursive);
    });
    std::ranges::stable_sort(terms, std::greater(), [&](Expr each) { return p.size(each); });
    for (const Expr term : terms) {
      const Expr name = p.variable(p.sort(term));
      if (Row named = p.replaced(literals_, {{term, name}}); named != literals_ && accept(std::move(named)))
        names_.emplace_back(name, term);
    }
    return !names_.empty();
  }

  Program &program_;
  Tester &tester_;
  Row literals_;
  std::vector<std::pair<Expr, Expr>> names_;
};

/// The other literals, after an equation is used in each way but the one that simplification has taken.
std::vector<Row> fertilised(Program &p, Row literals, std::size_t which) {
  const Expr equation = literals[which];
  literals.erase(literals.begin() + std::ptrdiff_t(which));
  auto ways = p.solutions(equation);
  // A term may also give way to one that contains it, as `x` does to `reverse(reverse(x))`.
  if (ways.size() == 1 && p.kind(ways[0].second) != Kind::number) ways.emplace_back(ways[0].second, ways[0].first);
  std::vector<Row> results;
  for (std::size_t i = 1; i < ways.size(); ++i) {
    const auto [from, to] = ways[i];
    Exprs::Replacements replacements;
    for (const Expr part : p.subterms(to)) replacements[part] = part;
    replacements[from] = to;
    if (Row changed = p.replaced(literals, std::move(replacements)); changed != literals)
      results.push_back(std::move(changed));
  }
  return results;
}

} // namespace

std::vector<Guess> generalisations(Program &program, Tester &tester, const Row &literals) {
  std::vector<Guess> found;
  const auto add = [&](Row start) {
    Generaliser generaliser(program, tester);
    if (!generaliser.accept(std::move(start))) return;
    Guess guess = generaliser.run();
    if (std::ranges::count(found, guess.claim, &Guess::claim) == 0) found.push_back(std::move(guess));
  };
  add(literals);
  for (std::size_t i = 0; !found.empty() && i < literals.size(); ++i)
    for (Row &each : fertilised(program, literals, i)) add(std::move(each));
  std::ranges::stable_sort(found, {}, [&](const Guess &each) { return program.size(each.claim.literals); });
  return found;
}

} // namespace trawl::induction
