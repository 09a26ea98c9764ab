// What the solver's and the engines' tests share: a context, and random formulas.
#pragma once

#include "solver/base/options.hpp"
#include "solver/solver.hpp"
#include "solver/term/print.hpp"

#include <random>

namespace trawl::test {

struct Fixture {
  Fixture() { options.self_check = true; }

  Var integer(const char *name = "") { return terms.fresh(Sort::integer, name); }
  Formula boolean(const char *name = "") { return terms.variable(terms.fresh(Sort::boolean, name)); }
  Formula all(std::vector<Formula> parts) { return terms.conjunction(std::move(parts)); }
  Formula any(std::vector<Formula> parts) { return terms.disjunction(std::move(parts)); }
  bool satisfiable(Formula formula) { return Solver(context).satisfiable(formula); }
  bool implies(Formula a, Formula b) { return !satisfiable(all({a, !b})); }
  bool equivalent(Formula a, Formula b) { return implies(a, b) && implies(b, a); }

  TermStore terms;
  SolverOptions options;
  Budget budget;
  Statistics statistics;
  Context context{terms, options, budget, statistics};
};

class Generator {
public:
  Generator(TermStore &terms, std::uint32_t seed) : terms_(terms), random_(seed) {}

  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(random_() % (high - low + 1));
  }
  bool one_in(int n) { return between(1, n) == 1; }
  template <class T> const T &pick(const std::vector<T> &items) { return items[random_() % items.size()]; }

  Integer number(std::int64_t range) {
    if (!huge || !one_in(8)) return between(-range, range);
    return Integer(std::int64_t{1} << 61) * between(-4, 4) + between(-2, 2);
  }

  Linear term() {
    Linear sum = number(6);
    for (auto parts = between(1, 3); parts > 0; --parts)
      sum.add(pick(integers), one_in(3) ? number(5) : between(0, 1) * 2 - 1);
    return sum;
  }

  Formula literal() {
    const auto kind = between(0, 9);
    const Formula atom = kind < 2 && !booleans.empty() ? terms_.variable(pick(booleans))
                         : kind < 6                    ? terms_.at_most_zero(term())
                         : kind < 9                    ? terms_.zero(term())
                                                       : terms_.divides(between(2, 6), term());
    return atom ^ one_in(3);
  }

  Formula formula(int depth) {
    if (depth == 0 || one_in(5)) return literal();
    std::vector<Formula> parts;
    for (int i = 0; i < 3; ++i) parts.push_back(formula(depth - 1));
    switch (between(0, 7)) {
    case 0: return terms_.ite(parts[0], parts[1], parts[2]);
    case 1: return terms_.iff(parts[0], parts[1]);
    case 2:
    case 3:
    case 4: return terms_.conjunction({parts[0], parts[1]});
    default: return terms_.disjunction(parts);
    }
  }

  void randomise(SolverOptions &options) {
    OptionTable table;
    options.declare(table);
    options.declare_cadical(table);
    for (const Option &option : table.options())
      if (one_in(4)) option.set(between(option.low, std::min(option.high, option.low + 20)));
  }

  std::vector<Var> integers, booleans;
  /// Whether numbers around 2^63 occur.
  bool huge = false;

private:
  TermStore &terms_;
  std::mt19937 random_;
};

} // namespace trawl::test
