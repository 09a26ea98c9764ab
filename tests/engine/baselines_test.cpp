#include "src/engine/unroll/evidence.hpp"
#include "tests/engine/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {

TEST_CASE_FIXTURE(System, "the engines that interpolate relate two counters") {
  engine.invariants = false;
  define(all({terms.zero(x), terms.zero(y)}), all({steps(x, x + 1), steps(y, y + 1)}), terms.gt(x, y));
  for (const std::string kind : {"imc", "pdkind", "tpa", "lawi", "pa"}) {
    CAPTURE(kind);
    CHECK(proves_safety(kind));
  }
}

TEST_CASE_FIXTURE(System, "the engines that interpolate take extra variables in facts, steps and queries") {
  engine.invariants = false;
  const Var input = integer("input");
  const Formula init = all({terms.ge(input, 0), terms.ge(x, input), terms.le(x, 1)});
  const Formula step = all({terms.ge(input, 1), terms.le(input, 2), steps(x, x + input)});
  for (const std::string kind : {"imc", "pdkind", "tpa", "lawi"}) {
    CAPTURE(kind);
    define(all({terms.ge(x, 0), terms.le(x, 1)}), step, all({terms.gt(input, 20), terms.eq(x, input)}));
    CHECK(std::holds_alternative<Unsafe>(solve(kind)));
    define(init, step, all({terms.lt(input, 0), terms.eq(x, input)}));
    CHECK(proves_safety(kind));
  }
}

TEST_CASE_FIXTURE(System, "TPA finds a counterexample of a thousand steps on few levels") {
  engine.invariants = false;
  define(terms.zero(x), steps(x, x + 1), terms.eq(x, 1000));
  CHECK(std::holds_alternative<Unsafe>(solve("tpa")));
  CHECK(statistics.snapshot().counts.at("tpa/tpa.levels") == 10);
}

TEST_CASE_FIXTURE(System, "states that are only 2-inductive become an inductive model, and wrong ones are refused") {
  define(all({terms.zero(x), terms.zero(y)}), all({steps(x, y), steps(y, x + 1)}), terms.lt(x, 0));
  Blackboard board;
  const Task task{context, system, engine, board};
  const Invariant found = safe_by_induction(task, terms.ge(x, 0)).invariants(context).at(0);
  CHECK(equivalent(found.formula ^ found.complemented, all({terms.ge(x, 0), terms.ge(y, 0)})));
  CHECK(safe_by_induction(task, all({terms.ge(x, 0), terms.ge(y, 0)})).is_cheap_to_verify);
  CHECK_THROWS_WITH(safe_by_induction(task, terms.ge(x, -1)), "an invariant does not exclude a query");
  CHECK_THROWS_WITH(safe_by_induction(task, terms.zero(x)), "a run leaves an invariant");
}

} // namespace trawl::test
