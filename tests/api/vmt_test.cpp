#include <trawl/vmt.hpp>

#include <doctest/doctest.h>

#include <stdexcept>

namespace trawl::api {
namespace {

TEST_CASE("the library decides the properties of a VMT-LIB system, and checks witnesses") {
  const Context context;
  VmtSolver solver(context, "(declare-const x Int) (declare-const y Int) (define-const s Int (! x :next y))"
                            "(define-const t Bool (! (< x y) :trans true))"
                            "(define-const p Bool (! (> x 0) :live-property 7 :invar-property 2))");
  CHECK((solver.properties() == std::vector<std::size_t>{2, 7}));
  CHECK_THROWS_AS(solver.solve(0), std::invalid_argument);
  REQUIRE((solver.solve(2) == Safety::unsafe));
  CHECK(!solver.check(solver.witness()));
  REQUIRE((solver.solve(7) == Safety::safe));
  CHECK(!solver.check(solver.witness()));
  CHECK(solver.check("(proof 7 (ranks x))").has_value());
  CHECK_THROWS_AS(VmtSolver(context, "(push)"), std::invalid_argument);
}

} // namespace
} // namespace trawl::api
