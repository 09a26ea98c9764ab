#include "src/engine/invariants/analysis.hpp"
#include "src/engine/invariants/frozen.hpp"
#include "src/engine/pdr/guidance.hpp"
#include "src/engine/portfolio/scheduler.hpp"
#include "src/engine/portfolio/verify.hpp"
#include "tests/engine/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {

TEST_CASE_FIXTURE(System, "every engine proves a bounded counter safe and finds a shallow counterexample") {
  engine.invariants = false;
  for (const std::string &kind : engine_names(built_in_engines())) {
    const auto transforms = [&](const EngineEntry &entry) {
      return entry.family == kind && entry.traits.has(Trait::transforms);
    };
    if (std::ranges::any_of(built_in_engines(), transforms)) continue; // They need the whole pipeline.
    if (kind == "samples") continue;                                   // It needs arrays.
    CAPTURE(kind);
    const Formula step = all({terms.lt(x, 10), steps(x, x + 1)});
    define(terms.zero(x), step, terms.gt(x, 10));
    CHECK(proves_safety(kind));
    define(terms.zero(x), step, terms.eq(x, 7));
    CHECK(std::holds_alternative<Unsafe>(solve(kind)));
  }
}

TEST_CASE_FIXTURE(System, "k-induction proves a property that is inductive only over two steps") {
  engine.invariants = false;
  define(all({terms.zero(x), terms.zero(y)}), all({steps(x, y), steps(y, x + 1)}), terms.lt(x, 0));
  CHECK(proves_safety("kind"));
}

TEST_CASE_FIXTURE(System, "ABMC finds a counterexample that is too deep for BMC") {
  define(all({terms.zero(x), terms.zero(y)}),
         all({steps(x, x + 1), terms.ite(terms.lt(x, 50000), steps(y, y), steps(y, y + 1))}), terms.eq(y, 50000));
  CHECK(std::holds_alternative<Unsafe>(solve("abmc")));
  CHECK(std::holds_alternative<Unknown>(solve("bmc", 1, 3000000)));
}

TEST_CASE_FIXTURE(System, "PDR relates two counters by Farkas sums, or by subsuming a family of lemmas") {
  engine.invariants = false;
  define(all({terms.zero(x), terms.zero(y)}),
         any({all({steps(x, x + 1), steps(y, y + 1)}), all({steps(x, x - 1), steps(y, y - 1)})}),
         all({terms.le(x, 0), terms.gt(y, 0)}));
  engine.subsume = false;
  CHECK(proves_safety("pdr"));
  engine.subsume = true;
  engine.farkas = false;
  CHECK(proves_safety("pdr"));
}

TEST_CASE_FIXTURE(System, "the cube that subsumes a family of lemmas keeps the bounds that they share") {
  define(terms.zero(x), steps(x, x + 1), terms.lt(x, 0));
  Blackboard board;
  const Task task{context, system, engine, board};
  for (const int direction : {1, -1}) {
    const auto member = [&](int k) { return Cube{terms.ge(w, y + k), terms.ge(x + k, w)}; };
    Guidance guidance(task);
    CHECK(guidance.observe(LocationId{0}, member(0), member(0)).guesses.empty());
    const auto guesses = guidance.observe(LocationId{0}, member(direction), member(direction)).guesses;
    REQUIRE(guesses.size() == 1);
    const Formula hull =
        all({terms.ge(x, y), terms.ge(w, y + std::min(0, direction)), terms.ge(x + std::max(0, direction), w)});
    CHECK(implies(terms.conjunction(guesses[0]), hull));
    CHECK(implies(hull, terms.conjunction(guesses[0])));
  }
}

TEST_CASE_FIXTURE(System, "the cheap invariants include affine equalities, bounds and congruences") {
  define(all({terms.zero(x), terms.eq(y, 1), terms.eq(w, 2)}),
         all({terms.lt(x, 100), steps(x, x + 1), steps(y, y + 3), any({steps(w, w + 6), steps(w, w - 9)})}),
         any({!terms.eq(y, Linear(x) * 3 + 1), terms.gt(x, 100), terms.eq(w, 3000)}));
  Blackboard board;
  CHECK(std::holds_alternative<Safe>(find_invariants({context, system, engine, board})));
}

TEST_CASE_FIXTURE(System, "what a fact says of the arguments that no loop changes is an invariant, and nothing else") {
  const Formula parameters = any({terms.gt(y, w), terms.eq(y, 7)});
  define(all({terms.zero(x), parameters, any({terms.gt(x, y), terms.gt(x, w)})}),
         all({steps(x, x + 1), steps(y, y), steps(w, w)}), terms.lt(x, 0));
  const std::vector<Fact> facts = frozen_facts(context, system);
  REQUIRE(facts.size() == 1);
  CHECK(facts[0].formula == parameters);

  const LocationId location = facts[0].location;
  SUBCASE("another loop changes one") { system.rules.push_back({{location}, location, steps(y, y)}); }
  SUBCASE("another fact says less") { system.rules.push_back({{}, location, Formula()}); }
  CHECK(frozen_facts(context, system).empty());
}

TEST_CASE_FIXTURE(System, "a fresh solver refuses invariants that are not inductive, or too weak") {
  define(terms.zero(x), steps(x, x + 1), terms.lt(x, 0));
  Blackboard board;
  const Task task{context, system, engine, board};
  const auto verify = [&](Formula invariant) {
    verify_invariants(task, safe_by(system, {{LocationId{0}, invariant}}));
  };
  CHECK_NOTHROW(verify(terms.ge(x, 0)));
  CHECK_THROWS_WITH(verify(terms.zero(x)), "an invariant is not inductive");
  CHECK_THROWS_WITH(verify(terms.ge(x, -1)), "an invariant does not exclude a query");
  board.invariants.append({{LocationId{0}, terms.le(x, 7)}});
  CHECK_THROWS_WITH(verify_invariants(task, Safe{}), "an invariant is not inductive");
}

TEST_CASE("with one job, the same seed gives the same run") {
  const auto run = [] {
    System test;
    test.engine.invariants = false;
    test.define(test.terms.eq(test.x, 1),
                test.all({test.steps(test.x, Linear(test.x) * 3 + test.y), test.steps(test.y, test.y + 2)}),
                test.all({test.terms.eq(test.x, 1000001), test.terms.eq(test.y, 1000)}));
    test.solve("auto", 1, 10000000);
    return test.log.str();
  };
  CHECK(run() == run());
}

TEST_CASE_FIXTURE(System, "engines in parallel agree") {
  engine.invariants = false;
  for (int round = 0; round < 10; ++round) {
    define_running_example();
    CHECK(proves_safety("auto", 6));
    define(terms.zero(x), steps(x, x + 1), terms.eq(x, 30 + round));
    CHECK(std::holds_alternative<Unsafe>(solve("auto", 6)));
  }
}

TEST_CASE("workers take turns in proportion to their shares") {
  Budget budget;
  Scheduler scheduler(budget, 1, 0);
  std::uint64_t slow = 0;
  scheduler.add(3, [&](Budget &own) {
    for (int i = 0; i < 30000; ++i) own.spend(1000);
    scheduler.stop("done");
  });
  scheduler.add(1, [&](Budget &own) {
    try {
      while (true) own.spend(1000);
    } catch (const Interrupted &) {
      slow = own.spent();
    }
  });
  scheduler.run();
  CHECK(slow > 9000000);
  CHECK(slow < 11000000);
}

TEST_CASE("a charge in advance holds back the worker with the smaller share") {
  Budget budget;
  Scheduler scheduler(budget, 1, 0);
  std::uint64_t head_start = 0;
  scheduler.add(1, [&](Budget &) { head_start = budget.spent(); });
  scheduler.add(4, [&](Budget &own) {
    for (int i = 0; i < 10000; ++i) own.spend(1000);
  });
  scheduler.charge_in_advance(2000000);
  scheduler.run();
  CHECK(head_start >= 6000000);
  CHECK(head_start < 6500000);
}

namespace {

/// Notes the ticks that it has had when it is stopped.
auto toil(std::uint64_t &ticks) {
  return [&ticks](Budget &own) {
    try {
      while (true) own.spend(1000);
    } catch (const Interrupted &) {
      ticks = own.spent();
    }
  };
}

} // namespace

TEST_CASE("a worker that is slowed down gets fewer turns") {
  Budget budget;
  budget.limit_ticks(50000000);
  Scheduler scheduler(budget, 1, 0);
  std::uint64_t slow = 0, other = 0;
  scheduler.add(1, [&](Budget &own) {
    scheduler.slow_down(own, [] { return 4; });
    toil(slow)(own);
  });
  scheduler.add(1, toil(other));
  scheduler.run();
  CHECK(slow > 9000000);
  CHECK(slow < 11000000);
}

TEST_CASE("a reserve gets its share from the call on, and never runs if the others end before") {
  for (const std::uint64_t limit : {10000000, 60000000}) {
    Budget budget;
    Scheduler scheduler(budget, 1, 0);
    std::uint64_t reserve = 0;
    scheduler.add(3, [&](Budget &own) {
      while (budget.spent() < limit) own.spend(1000);
      if (limit > 20000000) scheduler.stop("done");
    });
    scheduler.add(0, toil(reserve));
    scheduler.call_reserves_after(20000000);
    scheduler.run();
    CHECK((reserve + 1000000) / 2000000 == (limit > 20000000 ? 5 : 0));
  }
}

TEST_CASE("near the memory limit the hungriest worker stops, and the other goes on") {
  Budget budget;
  Scheduler scheduler(budget, 1, 1);
  std::string reason;
  bool finished = false;
  scheduler.add(1, [&](Budget &own) {
    const std::vector<char> ballast(std::size_t{64} << 20, 1);
    try {
      for (std::size_t i = 0;; ++i) own.spend(ballast[i % ballast.size()] * std::uint64_t{1000});
    } catch (const Interrupted &limit) {
      reason = limit.what();
    }
  });
  scheduler.add(1, [&](Budget &own) {
    for (int i = 0; i < 5000; ++i) own.spend(1000);
    finished = true;
  });
  scheduler.run();
  CHECK(reason == "memory limit");
  CHECK(finished);
}

TEST_CASE("the last worker goes on near the memory limit, also if a reserve waits") {
  Budget budget;
  budget.limit_ticks(5000000);
  Scheduler scheduler(budget, 1, 1);
  std::uint64_t regular = 0, reserve = 0;
  scheduler.add(1, toil(regular));
  scheduler.add(0, toil(reserve));
  scheduler.run();
  CHECK(regular >= 5000000);
}

} // namespace trawl::test
