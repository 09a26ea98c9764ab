#include "docs/examples/branching_rule.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Solving : Fixture {
  /// More pigeons than holes, which takes a long search.
  Formula pigeons(int holes) {
    std::vector<Formula> parts;
    std::vector<Var> places;
    for (int i = 0; i <= holes; ++i) {
      const Var place = integer();
      parts.insert(parts.end(), {terms.ge(place, 1), terms.le(place, holes)});
      for (const Var other : places) parts.push_back(!terms.eq(place, other));
      places.push_back(place);
    }
    return all(parts);
  }

  Solver solver{context};
  Linear x = integer(), y = integer(), z = integer();
};

} // namespace

TEST_CASE_FIXTURE(Solving, "unbounded problems without an integer point end") {
  CHECK(!satisfiable(all({terms.eq(x, y * 2), terms.eq(x, z * 2 + 1)})));
  // A triangle without integer points, stretched along a line.
  const Linear u = x - z, v = y - z;
  CHECK(!satisfiable(all({terms.ge(u * 3 + v, 1), terms.ge(v * 3 - u, 1), terms.le(u * 3 + v * 2, 1)})));
  CHECK(!satisfiable(all({terms.divides(6, x + 1), terms.divides(4, x + y * 2)})));
}

TEST_CASE("random systems with a planted integer point are satisfiable") {
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Fixture test;
    Generator random(test.terms, seed);
    Model point;
    for (int i = 0; i < 10; ++i) point.set(random.integers.emplace_back(test.integer()), random.between(-50, 50));
    std::vector<Formula> parts;
    for (int i = 0; i < 9; ++i) {
      const Linear sum = random.term() * random.between(1, 9) + random.term();
      const Linear offset = sum - Evaluator(point)(sum);
      parts.push_back(test.terms.le(offset, random.between(0, 2)));
      if (!random.one_in(3)) parts.push_back(test.terms.ge(offset, -random.between(0, 2)));
    }
    CHECK(test.satisfiable(test.all(parts)));
  }
}

TEST_CASE_FIXTURE(Solving, "a core names only the assumptions at fault") {
  const std::vector<Formula> assumptions{terms.ge(z, 0), terms.gt(x, y), terms.gt(y, x)};
  REQUIRE(!solver.satisfiable(assumptions));
  CHECK(solver.core() == std::vector{assumptions[1], assumptions[2]});
}

TEST_CASE_FIXTURE(Solving, "a Farkas sum combines the assumed inequalities of a conflict") {
  solver.record_farkas_sums();
  solver.add(terms.le(x, y * 2));
  REQUIRE(!solver.satisfiable(std::vector{terms.ge(x, 9), terms.le(y, 1)}));
  CHECK(solver.farkas_sums() == std::vector{terms.ge(x - y * 2, 7)});
}

TEST_CASE_FIXTURE(Solving, "a guarded assertion holds only where its guard does") {
  const Formula guard = boolean();
  solver.add_guarded(guard.var(), terms.gt(x, 0));
  solver.add(terms.lt(x, 0));
  CHECK(!solver.satisfiable(guard));
  REQUIRE(solver.satisfiable());
  CHECK(solver.value(guard.var()) == 0);
}

TEST_CASE_FIXTURE(Solving, "a relation is instantiated by offset") {
  const Var counter = integer();
  solver.add(terms.zero(counter));
  for (Step step = 0; step < 5; ++step) solver.add(terms.eq(counter.at(1), counter + 2), step);
  REQUIRE(solver.satisfiable());
  CHECK(solver.model(5)(counter) == 10);
}

TEST_CASE_FIXTURE(Solving, "a limit interrupts a check and leaves the solver usable") {
  solver.push();
  solver.add(pigeons(14));
  Answer answer = Answer::sat;
  budget.attempt(100000, [&] { answer = solver.check(); });
  CHECK(answer == Answer::unknown);
  CHECK(budget.spent() < 200000);
  solver.pop();
  solver.add(terms.eq(x, 3));
  CHECK(solver.check() == Answer::sat);
}

TEST_CASE_FIXTURE(Solving, "the work for a round does not grow with the frames popped before it") {
  const auto rounds = [&](int count) {
    const std::uint64_t start = budget.spent();
    for (int i = 0; i < count; ++i) {
      solver.push();
      const Linear fresh = integer();
      solver.add(all({terms.gt(fresh, x), any({terms.eq(fresh, y), terms.lt(fresh, z)})}));
      REQUIRE(solver.satisfiable());
      solver.pop();
    }
    return (budget.spent() - start) / count;
  };
  const std::uint64_t early = rounds(1000);
  CHECK(rounds(9000) < 2 * early);
}

TEST_CASE_FIXTURE(Solving, "a chain of branches that each add 0 or 1 is refuted without trying every path") {
  Linear sum = x;
  for (int i = 0; i < 60; ++i) {
    const Linear next = integer();
    solver.add(terms.ite(boolean(), terms.eq(next, sum), terms.eq(next, sum + 1)));
    sum = next;
  }
  CHECK(!solver.satisfiable(terms.gt(sum, x + 60)));
  CHECK(statistics.counter("lia.conflicts").value() < 10000);
}

TEST_CASE_FIXTURE(Solving, "hooks see frames, choose disjuncts and pivots, and reject models") {
  std::vector<std::size_t> depths;
  std::size_t pivots = 0;
  solver.hooks().push = solver.hooks().pop = [&](std::size_t depth) { depths.push_back(depth); };
  solver.hooks().decide = [&](std::span<const Formula> open) { return std::ranges::max_element(open) - open.begin(); };
  solver.hooks().pivot = [&](std::span<const PivotCandidate>) { return ++pivots, 0; };
  solver.push();
  const Formula first = terms.eq(x + y, 5), last = terms.eq(x + z, 7);
  solver.add(any({first, last}));
  REQUIRE(solver.satisfiable());
  CHECK(Evaluator(solver.model())(last));
  CHECK(pivots > 0);
  solver.hooks().assignment = [&](const Valuation &model) {
    return Evaluator(model)(last) ? std::optional(!last) : std::nullopt;
  };
  REQUIRE(solver.satisfiable());
  CHECK(Evaluator(solver.model())(all({first, !last})));
  solver.pop();
  CHECK(depths == std::vector<std::size_t>{1, 0});
}

TEST_CASE("the tutorial's branching rule is used, and changes no answer") {
  Hooks hooks;
  const tutorial::Measurement usual = tutorial::measure(hooks);
  std::uint64_t calls = 0;
  hooks.branch = [&](std::span<const BranchCandidate> candidates) {
    return ++calls, tutorial::most_fractional(candidates);
  };
  const tutorial::Measurement ours = tutorial::measure(hooks);
  MESSAGE("nodes: ", usual.nodes, " by default, ", ours.nodes, " with the most fractional variable");
  CHECK(ours.answer == usual.answer);
  CHECK(ours.nodes > 0);
  CHECK(calls >= ours.nodes);
}

TEST_CASE_FIXTURE(Fixture, "options are set by name, and an unknown name suggests the nearest") {
  OptionTable table;
  options.declare(table);
  table.set("simplex.pivot", "bland");
  CHECK(options.pivot == SolverOptions::pivot_choice::bland);
  CHECK_THROWS_WITH(table.set("pivto", "bland"), "unknown option 'pivto'; did you mean 'simplex.pivot'?");
  CHECK_THROWS_WITH(table.set("lia.cuts", "0"), "option 'lia.cuts' takes 1..100, not '0'");
}

} // namespace trawl::test
