#include "solver/hooks/hook.hpp"
#include "tests/solver/effort.hpp"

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
    test.options.self_check = seed % 3 != 0;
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

TEST_CASE_FIXTURE(Solving, "an interrupted check loses no assertion from which a variable was eliminated") {
  const Linear w = integer();
  for (std::uint64_t ticks = 1; ticks < 600; ticks += 5) {
    Solver script(context, Solver::Input::substitute);
    script.add(any({all({terms.eq(x, y + 1), terms.gt(y, 0)}), all({terms.gt(z, 0), terms.lt(z, y), terms.lt(y, 0)})}));
    script.push();
    script.add(all({terms.lt(x, 0), terms.eq(w, integer() + 1)}));
    budget.attempt(ticks, [&] { script.satisfiable(); });
    CHECK(!script.satisfiable());
  }
}

TEST_CASE_FIXTURE(Solving, "a frame can be popped after its search was interrupted while it was being replaced") {
  const Linear low = terms.fresh(Sort::real), high = terms.fresh(Sort::real);
  for (std::uint64_t ticks = 1; ticks < 12000; ticks += 200) {
    Solver own(context);
    own.push();
    own.add(all({terms.lt(0, low), terms.lt(low, high), terms.lt(high * 10000000, 1)}));
    budget.attempt(ticks, [&] { own.satisfiable(); });
    own.pop();
    CHECK(own.satisfiable(terms.gt(high, 1)));
  }
  CHECK(statistics.counter("solver.rescalings").value() > 0);
}

TEST_CASE_FIXTURE(Solving, "the work for a round does not grow with the frames popped before it") {
  const auto cost = [&](int count) {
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
  const std::uint64_t early = cost(1000);
  CHECK(cost(9000) < 2 * early);
}

TEST_CASE_FIXTURE(Solving, "a script's frames of a few literals leave nothing behind, and hold at a second check") {
  options.garbage = 50;
  Solver script(context, Solver::Input::substitute);
  script.add(terms.le(x + y, 10));
  for (int round = 0; round < 500; ++round) {
    const int least = 3 + round % 5;
    script.push();
    script.add(terms.ge(x, 5));
    script.add(terms.ge(y, least));
    for (int check = 0; check < (round == 499 ? 2 : 1); ++check) REQUIRE(script.satisfiable() == (least <= 5));
    script.pop();
  }
  CHECK(statistics.counter("solver.rebuilds").value() == 0);
  CHECK(script.satisfiable(terms.le(x, 0)));
}

TEST_CASE_FIXTURE(Solving, "the work for a step of an unrolling does not grow with the steps before it") {
  Linear last = x;
  solver.add(terms.eq(x, 0));
  const auto ticks_for_steps = [&] {
    const std::uint64_t before = budget.spent();
    for (int step = 0; step < 300; ++step) {
      const Linear next = integer();
      solver.add(terms.eq(next, last + 2));
      REQUIRE(!solver.satisfiable(terms.le(last = next, -1)));
    }
    return budget.spent() - before;
  };
  const std::uint64_t first = ticks_for_steps();
  CHECK(ticks_for_steps() < first * 3 / 2);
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

TEST_CASE_FIXTURE(Solving, "a hook sees frames, and its lemmas last as long as their frame") {
  struct Objector final : Hook {
    void pushed(std::size_t frames) override { depths.push_back(frames); }
    void popped(std::size_t frames) override { depths.push_back(frames); }
    std::optional<Formula> check(const SearchView & /*search*/, const Valuation &model) override {
      return Evaluator(model)(wanted) ? std::nullopt : std::optional(wanted);
    }
    std::vector<std::size_t> depths;
    Formula wanted;
  };
  const auto hook = std::make_shared<Objector>();
  solver.attach(hook);
  const Formula first = terms.eq(x + y, 5), last = terms.eq(x + z, 7);
  solver.add(any({first, last}));
  solver.push();
  hook->wanted = !first;
  REQUIRE(solver.satisfiable());
  CHECK(Evaluator(solver.model())(all({!first, last})));
  CHECK(!solver.satisfiable(first));
  hook->wanted = {};
  CHECK(!solver.satisfiable(first));
  solver.pop();
  CHECK(solver.satisfiable(first));
  CHECK(hook->depths == std::vector<std::size_t>{1, 0});
}

TEST_CASE("assertions that come as lemmas, in the middle of the search, give the answers of plain ones") {
  struct Lazy final : Hook {
    std::vector<Formula> propagate(const SearchView &search) override {
      return search.literals().size() % 5 == 4 ? std::vector{hidden[0]} : std::vector<Formula>();
    }
    std::optional<Formula> check(const SearchView & /*search*/, const Valuation &model) override {
      const auto broken = std::ranges::find_if_not(hidden, Evaluator(model));
      return broken == hidden.end() ? std::nullopt : std::optional(*broken);
    }
    std::vector<Formula> hidden;
  };
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Fixture test;
    Generator random(test.terms, seed);
    vary(test.options, random, seed);
    for (int i = 0; i < 4; ++i) random.integers.push_back(test.integer());
    for (int i = 0; i < 3; ++i) random.booleans.push_back(test.boolean().var());
    const auto hook = std::make_shared<Lazy>();
    for (int i = 0; i < 4; ++i) hook->hidden.push_back(random.formula(2));
    Solver solver(test.context);
    solver.attach(hook);
    for (int round = 0; round < 4; ++round) {
      const Formula given = random.formula(2), whole = test.all({given, test.all(hook->hidden)});
      solver.push();
      solver.add(given);
      const bool answer = solver.satisfiable();
      CHECK(answer == test.satisfiable(whole));
      if (answer) CHECK(Evaluator(solver.model())(whole));
      solver.pop();
    }
  }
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
