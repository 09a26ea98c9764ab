#include "tests/solver/effort.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

/// A road of stages, each with a few routes that have a stop of their own. A search over the given atoms would have to
/// try each combination of routes.
struct Road : Fixture {
  Road(Sort sort, int stages, std::uint32_t seed) : random(terms, seed), start(terms.fresh(sort)), end(start) {
    for (int stage = 0; stage < stages; ++stage) {
      const Linear next = terms.fresh(sort);
      const std::int64_t least = random.between(-3, 3);
      const bool is_open = sort == Sort::real && random.one_in(stages);
      std::vector<Formula> routes;
      for (int route = 0; route < 4; ++route) {
        const Linear stop = terms.fresh(sort);
        const std::int64_t length = least + (route == 0 ? 0 : random.between(0, 3) / 3), first = random.between(-5, 5);
        const Integer factor = random.between(1, 3);
        const Linear rest = (next - (length - first)) * factor;
        routes.push_back(
            all({random.one_in(3) ? terms.eq(stop, (end + first) * factor) : terms.ge(stop, (end + first) * factor),
                 is_open ? terms.gt(rest, stop) : terms.ge(rest, stop)}));
      }
      solver.add(any(routes));
      end = next;
      shortest += least;
      is_attained = is_attained && !is_open;
    }
  }

  bool allows(Formula goal) { return solver.satisfiable(std::vector{goal}); }

  Generator random;
  Linear start, end;
  Solver solver{context};
  std::int64_t shortest = 0;
  bool is_attained = true;
};

} // namespace

TEST_CASE("stepping stones keep the exact length of a road, also where bounds are strict") {
  std::int64_t stones = 0;
  for (std::uint32_t seed = 0; seed < rounds(120); ++seed) {
    CAPTURE(seed);
    Road road(seed % 2 == 0 ? Sort::real : Sort::integer, 3 + static_cast<int>(seed % 5), seed);
    road.options.stones = 1;
    const Linear length = seed % 4 < 2 ? road.end - road.start : (road.end - road.start) * 3;
    const std::int64_t shortest = road.shortest * (seed % 4 < 2 ? 1 : 3);
    CHECK(!road.allows(road.terms.lt(length, shortest)));
    CHECK(road.allows(road.terms.le(length, shortest)) == road.is_attained);
    CHECK(road.allows(road.terms.le(length, shortest + 1)));
    stones += road.statistics.counter("lia.stones").value();
  }
  CHECK(stones > 100);
}

TEST_CASE("a road with a million million combinations takes few conflicts") {
  for (const Sort sort : {Sort::real, Sort::integer}) {
    Road road(sort, 20, 1);
    road.budget.limit_ticks(100000000);
    CHECK(!road.allows(road.terms.lt(road.end - road.start, road.shortest)));
    CHECK(road.statistics.counter("lia.conflicts").value() < 20000);
  }
}

} // namespace trawl::test
