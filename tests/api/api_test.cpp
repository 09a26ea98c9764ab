#include <trawl/horn.hpp>
#include <trawl/smt.hpp>

#include <doctest/doctest.h>

#include <limits>
#include <ostream>
#include <stdexcept>

namespace trawl::api {
namespace {

bool equivalent(const Context &context, const Term &a, const Term &b) {
  return SmtSolver(context).check({a != b}) == Answer::unsat;
}

TEST_CASE("constants are exact, and need no context") {
  constexpr std::int64_t largest = std::numeric_limits<std::int64_t>::max();
  CHECK(Term(largest).to_int64() == largest);
  CHECK((Term(largest) + 1).to_string() == "9223372036854775808");
  CHECK_THROWS_AS((Term(largest) + 1).to_int64(), std::out_of_range);
  CHECK((Term::integer("-18446744073709551616") < 0 && divides(3, Term(6))).to_bool());
}

TEST_CASE("misuse throws, and leaves the objects usable") {
  Context context, other;
  const Term x = context.variable("x"), b = context.variable("b", Sort::boolean);
  CHECK_THROWS_AS(x * b, std::invalid_argument);
  CHECK_THROWS_AS(x + b, std::invalid_argument);
  CHECK_THROWS_AS(divides(0, x), std::invalid_argument);
  CHECK_THROWS_AS(x + other.variable("y"), std::invalid_argument);
  CHECK_THROWS_AS(context.set("engine", "magic"), std::invalid_argument);
  CHECK_THROWS_AS(SmtSolver(other).add(b), std::invalid_argument);
  SmtSolver solver(context);
  CHECK_THROWS_AS(solver.pop(), std::invalid_argument);
  CHECK_THROWS_AS(solver.model(), std::invalid_argument);
  CHECK(solver.check({b}) == Answer::sat);
  HornSolver horn(context);
  const Predicate p = horn.declare("p", {Sort::integer});
  CHECK_THROWS_AS(horn.declare("p", {}), std::invalid_argument);
  CHECK_THROWS_AS(horn.add_rule({}, true, p(b)), std::invalid_argument);
  CHECK_THROWS_AS(horn.witness(), std::invalid_argument);
  CHECK(horn.add_rule({}, true, p(x)) == 1);
}

TEST_CASE("terms and models outlive their context and solver") {
  const auto [x, model] = [] {
    Context context;
    const Term variable = context.variable("my x");
    SmtSolver solver(context);
    solver.add(3 * variable == 12);
    REQUIRE(solver.check() == Answer::sat);
    return std::pair(variable, solver.model());
  }();
  CHECK(x.to_string() == "|my x|");
  CHECK(model.value(x + 1).to_int64() == 5);
}

TEST_CASE("with the option check, the kernel confirms both answers") {
  Context context;
  context.set("check", "true");
  const Term x = context.variable("x");
  SmtSolver solver(context);
  solver.add(3 * x >= 12);
  CHECK(solver.check() == Answer::sat);
  CHECK(solver.check({x < 4}) == Answer::unsat);
  CHECK(context.statistics().at("check.confirmed") == 2);
}

TEST_CASE("projections eliminate the variables that are not kept") {
  Context context;
  const Term x = context.variable("x"), y = context.variable("y");
  const Term formula = x == 2 * y && (y > 3 || y < 0);
  CHECK(equivalent(context, qe(formula, {x}), divides(2, x) && (x > 6 || x < 0)));
  SmtSolver solver(context);
  REQUIRE(solver.check({formula, x > 0}) == Answer::sat);
  CHECK(equivalent(context, mbp(formula, solver.model(), {x}), divides(2, x) && x > 6));
  CHECK_THROWS_AS(mbp(!formula, solver.model(), {x}), std::invalid_argument);
  CHECK_THROWS_AS(qe(formula, {x + 1}), std::invalid_argument);
}

TEST_CASE("interpolants speak of shared variables only") {
  Context context, other;
  const Term x = context.variable("x"), y = context.variable("y"), z = context.variable("z");
  CHECK(equivalent(context, interpolate(x == 2 * y, x == 2 * z + 1).value(), divides(2, x)));
  CHECK_FALSE(interpolate(x > y, x > z).has_value());
  const std::vector<Term> sequence = interpolate_sequence({x >= 0, y == x + 1, y <= 0}).value();
  REQUIRE(sequence.size() == 2);
  CHECK(equivalent(context, sequence[0], x >= 0));
  CHECK(equivalent(context, sequence[1], y >= 1));
  CHECK_FALSE(interpolate(false, true).value().to_bool());
  CHECK_FALSE(interpolate_sequence({}).has_value());
  CHECK_THROWS_AS(interpolate(x, y > 0), std::invalid_argument);
  CHECK_THROWS_AS(interpolate(x > 0, other.variable("x") < 0), std::invalid_argument);
}

TEST_CASE("an interruption or a timeout ends one search") {
  Context context;
  SmtSolver solver(context);
  std::vector<Term> pigeons;
  Term crowded = true;
  for (int i = 0; i <= 30; ++i) {
    const Term pigeon = context.variable("p");
    for (const Term &other : pigeons) crowded = crowded && pigeon != other;
    solver.add(pigeon >= 1 && pigeon <= 30);
    pigeons.push_back(pigeon);
  }
  context.interrupt();
  CHECK(solver.check({crowded}) == Answer::unknown);
  context.set_timeout(0.02);
  CHECK(solver.check({crowded}) == Answer::unknown);
  context.set_timeout(0);
  CHECK(solver.check() == Answer::sat);
}

TEST_CASE("a model of clauses that were read is an invariant") {
  Context context;
  context.set("preset", "paper");
  HornSolver solver(context, "(declare-fun P (Int) Bool)(assert (P 0))"
                             "(assert (forall ((x Int)) (=> (P x) (P (+ x 2)))))");
  const Predicate p = solver.predicates().at(0);
  CHECK(solver.add_query({p(5)}, true) == 3);
  REQUIRE(solver.solve() == Answer::sat);
  const Term x = context.variable("x");
  CHECK(solver.interpretation(p(0)).to_bool());
  CHECK_FALSE(solver.interpretation(p(5)).to_bool());
  CHECK(equivalent(context, implies(solver.interpretation(p(x)), solver.interpretation(p(x + 2))), true));
  CHECK_FALSE(context.statistics().empty());
  CHECK_THROWS_WITH(HornSolver(context, "(assert y)"), "<input>:1:9: 'y' is not declared");
}

TEST_CASE("a compact derivation is unfolded on request") {
  Context context;
  const Term x = context.variable("x"), b = context.variable("b", Sort::boolean);
  HornSolver solver(context);
  const Predicate p = solver.declare("p", {Sort::integer, Sort::boolean});
  solver.add_rule({}, true, p(0, true));
  solver.add_rule({p(x, b)}, true, p(x + 1, b));
  solver.add_query({p(x, b)}, x == 20000);
  REQUIRE(solver.solve() == Answer::unsat);
  CHECK(solver.witness().find("(repeat ") != std::string::npos);
  CHECK_THROWS_AS(solver.derivation(1000), std::length_error);
  const std::vector<Inference> steps = solver.derivation();
  REQUIRE(steps.size() == 20002);
  CHECK(steps[12345].clause == 2);
  CHECK(steps[12345].fact->arguments[0].to_int64() == 12345);
  CHECK(steps[12345].fact->arguments[1].to_bool());
  CHECK_FALSE(steps.back().fact.has_value());
}

} // namespace
} // namespace trawl::api
