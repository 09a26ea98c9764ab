// The simplex alone. Each of its answers is its own evidence: a point, or a Farkas combination.
#include "solver/theory/arith/grid.hpp"
#include "solver/theory/arith/real_shadow.hpp"
#include "solver/theory/arith/simplex.hpp"
#include "tests/solver/effort.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

/// Remembers the bounds that it has asserted. The reason of each is its place, from 1.
struct Bounds {
  struct Given {
    Column column;
    Side side;
    Integer value;
    std::size_t mark;
  };

  explicit Bounds(const Context &context) : simplex(context) {}

  Linear variable(bool real = false) { return as_var(simplex.add_variable(real)); }
  bool add(const Linear &sum, Side side, const Integer &value, bool permanent = false) {
    given.push_back({simplex.column_for(sum), side, value, simplex.mark()});
    return simplex.assert_bound(given.back().column, side, value, Lit{static_cast<std::uint32_t>(given.size())},
                                permanent);
  }
  bool settle(const Linear &sum, const Integer &value) {
    return add(sum, lower_end, value, true) && add(sum, upper_end, value, true);
  }
  void keep(std::size_t count) {
    if (count < given.size()) simplex.backtrack(given[count].mark);
    given.resize(count);
  }

  /// From the values of the variables alone.
  bool hold() const {
    return std::ranges::none_of(given, [&](const Given &each) {
      return beyond(each.side, simplex.value(simplex.form(each.column)), each.value);
    });
  }
  /// The weighted sum of the conflict's bounds, each as `term <= 0`.
  Linear combination() const {
    Linear total;
    for (const Premise &premise : simplex.conflict()) {
      const Given &used = given.at(code(premise.reason) - 1);
      REQUIRE(premise.weight > 0);
      total.add(simplex.form(used.column) - used.value, used.side == upper_end ? premise.weight : -premise.weight);
    }
    return total;
  }

  Simplex simplex;
  std::vector<Given> given;
};

struct OneSimplex : Fixture, Bounds {
  OneSimplex() : Bounds(context) {}
};

/// Sums of the variables, with their first coefficient positive.
std::vector<Linear> random_sums(Generator &random, const std::vector<Linear> &variables) {
  std::vector<Linear> sums = variables;
  while (sums.size() < 3 * variables.size()) {
    Linear sum;
    for (int i = 0; i < 3; ++i) sum += random.pick(variables) * random.between(-4, 4);
    if (!sum.is_constant()) sums.push_back(sum * sum.monomials().front().coefficient.sign());
  }
  return sums;
}

} // namespace

TEST_CASE("under random bounds, backtracks and interruptions, the simplex gives a point or a Farkas combination") {
  std::size_t points = 0, conflicts = 0;
  for (std::uint32_t seed = 0; seed < rounds(150); ++seed) {
    CAPTURE(seed);
    Fixture test;
    Generator random(test.terms, seed);
    vary(test.options, random, seed);
    Bounds bounds(test.context);
    const std::vector<Linear> variables{bounds.variable(), bounds.variable(), bounds.variable(), bounds.variable()};
    const std::vector<Linear> sums = random_sums(random, variables);
    // With one settled variable, a combination must be a constant once that has its value.
    const Linear settled_value = random.between(-3, 3);
    if (seed % 2 == 0) bounds.settle(variables[1], settled_value.constant());
    const auto permanent = std::ssize(bounds.given);
    for (int step = 0; step < 40; ++step) {
      const Linear &sum = random.pick(sums);
      const Side side = random.one_in(2) ? lower_end : upper_end;
      const bool fits = bounds.add(sum, side, random.between(-9, 9));
      if (fits && random.one_in(4)) {
        test.budget.attempt(random.between(1, 40), [&] { bounds.simplex.check(); });
        if (random.one_in(2)) bounds.keep(random.between(permanent, std::ssize(bounds.given)));
      }
      if (fits && bounds.simplex.check()) {
        ++points;
        REQUIRE(bounds.hold());
        continue;
      }
      const Linear total = bounds.combination().substituted(
          [&](Var var) { return permanent > 0 && var == variables[1].var() ? &settled_value : nullptr; });
      REQUIRE(total.is_constant());
      REQUIRE(total.constant() > 0);
      if (fits) REQUIRE(bounds.simplex.conflict_margin() == total.constant());
      conflicts += fits ? 1 : 0;
      bounds.keep(random.between(permanent, std::ssize(bounds.given) - 1));
    }
  }
  CHECK(points > rounds(3000));
  CHECK(conflicts > rounds(150));
}

TEST_CASE_FIXTURE(OneSimplex,
                  "a settled column leaves the conflicts, also under the self-check, and the margin stays exact") {
  const Linear x = variable(), y = variable();
  REQUIRE(settle(x * 5, 2));
  REQUIRE(simplex.check());
  REQUIRE(add(x - y, upper_end, 0));
  REQUIRE(add(y, upper_end, 0));
  REQUIRE(!simplex.check());
  CHECK(simplex.conflict().size() == 2);
  CHECK(simplex.conflict_margin() / simplex.conflict()[0].weight == Rational(2, 5));
}

TEST_CASE_FIXTURE(OneSimplex, "a conflict that only the unit of a strict bound causes is not given") {
  const Linear x = variable(true), y = variable(true);
  REQUIRE(add(x - y, lower_end, 1)); // x > y
  REQUIRE(add(y, lower_end, 0));
  SUBCASE("x = 0 contradicts that over the reals") {
    REQUIRE(add(x, upper_end, 0));
    CHECK(!simplex.check());
  }
  SUBCASE("x = 4/5 does not") {
    keep(0);
    REQUIRE(settle(x * 5, grid::spacing));
    REQUIRE(simplex.check());
    REQUIRE((add(x - y, lower_end, 1) && add(y, lower_end, 0)));
    CHECK_THROWS_AS(simplex.check(), grid::TooCoarse);
  }
}

TEST_CASE_FIXTURE(OneSimplex, "a row leaves the tableau with its bounds, and its sum keeps the right value") {
  const Linear x = variable(), y = variable();
  REQUIRE((add(x + y, upper_end, 100) && simplex.check()));
  const Column sum = given[0].column;
  CHECK(simplex.tableau().row_of(sum) != RowId::none);
  keep(0);
  for (int i = 1; i <= 20; ++i) REQUIRE((add(x, lower_end, i) && simplex.check()));
  CHECK(simplex.tableau().row_of(sum) == RowId::none);
  CHECK(simplex.value(sum) == Integer(20));
  REQUIRE((add(x + y, upper_end, 5) && simplex.check()));
  CHECK(hold());
}

TEST_CASE_FIXTURE(OneSimplex, "fitting moves the reals to suit a point of the integers, or keeps a solution") {
  const Linear n = variable(), r = variable(true);
  REQUIRE((add(n * 8 - r, lower_end, 0) && add(r, lower_end, 12) && simplex.check()));
  CHECK(simplex.fit({{as_column(n.var()), 3}}));
  CHECK(simplex.value(n) == Integer(3));
  CHECK(hold());
  CHECK(!simplex.fit({{as_column(n.var()), 1}}));
  CHECK(hold());
}

TEST_CASE_FIXTURE(OneSimplex, "the shadow of a real keeps strictness, and names the bounds that it comes from") {
  const Linear m = variable(), n = variable(), r = variable(true);
  REQUIRE((add(m * 4 - r, upper_end, -1) && add(n * 4 - r, lower_end, 0) && simplex.check())); // 4m < r <= 4n
  const std::vector<Consequence> shadow = real_shadow(budget, simplex, simplex.bounded_columns());
  REQUIRE(shadow.size() == 1);
  CHECK(shadow[0].term == m - n + 1);
  CHECK(shadow[0].relation == Consequence::Relation::at_most);
  CHECK(shadow[0].reasons == std::vector{Lit{1}, Lit{2}});
}

} // namespace trawl::test
