#include <trawl/termination.hpp>

#include <doctest/doctest.h>

#include <stdexcept>

namespace trawl::api {
namespace {

TEST_CASE("the library decides termination, and checks proofs") {
  const auto counting = [](const std::string &guard) {
    return "(fun f (-> Int Int)) (entrypoint f) (rule (f x) (f (- x 1)) :guard " + guard + ")";
  };
  const Context context;
  TerminationSolver ends(context, counting("(> x 0)")), endless(context, counting("(distinct x 0)"));
  CHECK_THROWS_AS(ends.witness(), std::invalid_argument);
  REQUIRE((ends.solve() == Terminates::yes));
  REQUIRE((endless.solve() == Terminates::no));
  CHECK(!ends.check(ends.witness()));
  CHECK(!endless.check(endless.witness()));
  CHECK(endless.check(ends.witness()).has_value());
  CHECK(ends.check("(ranks").value_or("").starts_with("<witness>:1:"));
  CHECK_THROWS_AS(TerminationSolver(context, counting("x")), std::invalid_argument);
}

} // namespace
} // namespace trawl::api
