#include "src/engine/unroll/summaries.hpp"
#include "tests/engine/support.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

struct Rounds : System {
  /// `w` counts to 9, `x` is a parameter, and `y` follows it.
  std::optional<Formula> invariant(Formula update, Formula error) {
    define(all({terms.zero(w), terms.gt(x, 0), terms.zero(y)}),
           all({terms.lt(w, 9), steps(w, w + 1), steps(x, x), update}), error);
    return invariant_from_summaries(context, SafetyProblem(terms, system), Formula());
  }

  bool is_model(Formula states) {
    const Formula after = shifted(terms, states, 1);
    return implies(system.rules[0].constraint, after) && implies(all({states, system.rules[1].constraint}), after) &&
           implies(states, !system.rules[2].constraint);
  }
};

TEST_CASE_FIXTURE(Rounds, "summaries give the exact states of a few rounds") {
  const Formula update = terms.ite(terms.lt(y, x), steps(y, y + 2), steps(y, 0));
  const auto states = invariant(update, terms.gt(y, x + 1));
  REQUIRE(states);
  CHECK(is_model(*states));
  CHECK(implies(all({*states, terms.eq(w, 4), terms.eq(x, 3)}), terms.eq(y, 2)));
  CHECK_FALSE(invariant(update, terms.gt(y, x)));
}

TEST_CASE_FIXTURE(Rounds, "a variable that is no function of the parameters gets no summary") {
  const auto states = invariant(terms.gt(next(y), y), terms.gt(w, 9));
  REQUIRE(states);
  CHECK(is_model(*states));
  CHECK_FALSE(invariant(terms.gt(next(y), y), terms.lt(y, 0)));
}

TEST_CASE_FIXTURE(Rounds, "whatever summaries give for a random system is a model") {
  std::mt19937 random(7);
  const auto term = [&] {
    return std::vector<Linear>{x, y, w, 0}[random() % 4] + static_cast<std::int64_t>(random() % 3);
  };
  const auto condition = [&] {
    const Linear left = term(), right = term();
    return std::vector{terms.le(left, right), !terms.eq(left, right), terms.divides(2, left)}[random() % 3];
  };
  int found = 0;
  for (int i = 0; i < 40; ++i) {
    const std::vector<Formula> parts{condition(), steps(y, term()), steps(y, term()), condition()};
    const auto states = invariant(terms.ite(parts[0], parts[1], parts[2]), all({parts[3], terms.gt(y, x + 9)}));
    CHECK((!states || is_model(*states)));
    found += states ? 1 : 0;
  }
  CHECK(found >= 10);
}

} // namespace
} // namespace trawl::test
