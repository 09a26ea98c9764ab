// The transformations of rules, each alone and with both ways back.
#include "src/transform/list.hpp"
#include "src/witness/lift_model.hpp"
#include "src/witness/lift_run.hpp"
#include "tests/transform/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Reduced : Limited {
  Reduced(const transform::OfRules &reduction, const std::string &text) : Limited(text) {
    REQUIRE(reduction.objection(rules) == nullptr);
    take(reduction.apply(input));
  }

  void take(const transform::Outcome<RuleSystem> &outcome) {
    if (const auto *obstacle = std::get_if<transform::Obstacle>(&outcome)) throw std::runtime_error(obstacle->reason);
    result = std::get<1>(outcome);
  }

  /// The answer for the new clauses, once its witness has gone back and passed the check against the input; `unknown`
  /// if a derivation does not go back.
  Answer round_trip() {
    witness = witness_for(result->clauses());
    if (const auto *model = std::get_if<Interpretation>(&witness)) {
      CHECK(fault(witness::lift_model(context, simplified, result->model_back(context, *model))).value_or("") == "");
      return Answer::sat;
    }
    const auto back = result->derivation_back(context, std::get<Derivation>(witness));
    if (!std::holds_alternative<Counterexample>(back)) return Answer::unknown;
    CHECK(fault(witness::lift_run(context, system, simplified, std::get<Counterexample>(back))).value_or("") == "");
    return Answer::unsat;
  }
  void refine() { take(result->refined(input, std::get<Derivation>(witness))); }

  passes::Simplified simplified = passes::simplify(context, system, options.simplify, nullptr);
  const RuleSystem &rules = simplified.layout.system;
  transform::Input<RuleSystem> input{
      context, rules, std::vector<Formula>(rules.locations.size()),
      [this](const HornSystem &clauses) { return std::holds_alternative<Derivation>(witness_for(clauses)); }};
  std::shared_ptr<const transform::Result<RuleSystem>> result;
  Witness witness;
};

/// One loop over `x` and `y`, from 0 and 0.
std::string loop_of_two(const std::string &guard, const std::string &next, const std::string &error) {
  const std::string vars = "(x Int) (y Int)";
  return "(declare-fun P (Int Int) Bool)(assert (P 0 0))" + horn_clause(vars, "(P x y) " + guard, "(P " + next + ")") +
         horn_clause(vars, "(P x y) " + error, "false");
}

TEST_CASE("two premises become one, and a run becomes a tree again") {
  const auto text = [](const std::string &error) {
    return "(declare-fun P (Int) Bool)(declare-fun Q (Int) Bool)(assert (P 0))(assert (Q 1))" +
           horn_clause("(x Int)", "(P x)", "(P (+ x 2))") + horn_clause("(x Int)", "(Q x)", "(Q (+ x 3))") +
           horn_clause("(x Int) (y Int)", "(P x) (Q y) " + error, "false");
  };
  Reduced safe(transform::linearise, text("(< (+ x y) 1)"));
  for (const Clause &clause : safe.result->clauses().clauses) CHECK(clause.body.size() <= 1);
  CHECK(safe.round_trip() == Answer::sat);
  CHECK(Reduced(transform::linearise, text("(= x y 4)")).round_trip() == Answer::unsat);
}

TEST_CASE("two premises that depend on their head are not made linear") {
  const std::string text = "(declare-fun P (Int) Bool)(assert (P 1))" +
                           horn_clause("(x Int) (y Int)", "(P x) (P y)", "(P (+ x y))") +
                           horn_clause("(x Int)", "(P x) (< x 0)", "false");
  CHECK_THROWS_WITH(Reduced(transform::linearise, text), "two premises of a rule depend on its head");
}

TEST_CASE("a location is split by the values of a program counter") {
  const auto text = [](const std::string &error) {
    return loop_of_two("true", "(ite (= x 0) 1 0) (ite (= x 0) (+ y 3) (- y 2))", error);
  };
  Reduced safe(transform::split_by_counters, text("(= x 1) (< y 3)"));
  CHECK(safe.result->clauses().predicates.size() == 2);
  CHECK(safe.round_trip() == Answer::sat);
  CHECK(Reduced(transform::split_by_counters, text("(= x 1) (= y 6)")).round_trip() == Answer::unsat);
}

TEST_CASE("a loop is split into its phases") {
  const auto text = [](const std::string &error) {
    return loop_of_two("true", "(+ x 1) (ite (< x 50) y (+ y 1))", error);
  };
  Reduced safe(transform::split_by_phases, text("(= x 100) (distinct y 50)"));
  CHECK(safe.result->clauses().predicates.size() > 1);
  CHECK(safe.round_trip() == Answer::sat);
  CHECK(Reduced(transform::split_by_phases, text("(= y 50)")).round_trip() == Answer::unsat);
}

TEST_CASE("monomials make a polynomial invariant linear, in either degree") {
  const auto text = [](const std::string &error) { return loop_of_two("true", "(+ x 1) (+ y x)", error); };
  Reduced safe(transform::polynomials, text("(= x 1000) (distinct y 499500)"));
  CHECK(safe.result->clauses().predicates[0].sorts.size() == 5);
  CHECK(safe.round_trip() == Answer::sat);
  Reduced unsafe(transform::polynomials, text("(= y 6)"));
  CHECK(unsafe.round_trip() == Answer::unsat);
  unsafe.result = unsafe.result->rival(unsafe.input);
  CHECK(unsafe.result->clauses().predicates[0].sorts.size() == 9);
  CHECK(unsafe.round_trip() == Answer::unsat);
}

TEST_CASE("a run on the multiples of a unit is one of reals, but a model is none") {
  const auto text = [](const std::string &step, const std::string &error) {
    return "(declare-fun P (Real) Bool)(assert (P 0.0))" + horn_clause("(x Real) (y Real)", "(P x) " + step, "(P y)") +
           horn_clause("(x Real)", "(P x) " + error, "false");
  };
  CHECK(Reduced(transform::multiples, text("(= y (+ x 0.25))", "(= x 10.75)")).round_trip() == Answer::unsat);
  // Halving leaves the multiples of any unit, so that the integers are safe where the reals are not.
  const std::string halving = text("(= (* 2 y) (+ x 1))", "(< 0.9 x)");
  Reduced test(transform::multiples, halving);
  CHECK(std::holds_alternative<Interpretation>(test.witness_for(test.result->clauses())));
  CHECK(test.solve().answer() == Answer::unsat);
  CHECK(transform::multiples.keeps == transform::Keeps::unsat);
}

std::string filled_array(const std::string &error) {
  const std::string vars = "(a (Array Int Int)) (i Int)";
  return "(declare-fun P ((Array Int Int) Int) Bool)" + horn_clause(vars, "(= i 0)", "(P a i)") +
         horn_clause(vars, "(P a i)", "(P (store a i 7) (+ i 1))") +
         horn_clause(vars + "(j Int) (k Int)", "(P a i) (<= 0 j) (< j k) (< k i) " + error, "false");
}

TEST_CASE("cells give a quantified model, and a run with whole arrays") {
  for (const transform::OfRules *reduction : {&transform::cells, &transform::shared_cells}) {
    CHECK(Reduced(*reduction, filled_array("(distinct (select a k) 7)")).round_trip() == Answer::sat);
    CHECK(Reduced(*reduction, filled_array("(= i 20) (= (select a k) 7)")).round_trip() == Answer::unsat);
  }
}

TEST_CASE("a spurious derivation over cells does not go back, and more reads exclude it") {
  Reduced test(transform::cells, filled_array("(distinct (select a j) (select a k))"));
  REQUIRE(test.round_trip() == Answer::unknown);
  test.refine();
  CHECK(test.round_trip() == Answer::sat);
}

TEST_CASE("folds prove what the size says, and are refined where it says too little") {
  const auto text = [](const std::string &error) {
    const std::string vars = "(l L) (n Int)";
    return "(declare-datatypes ((L 0)) (((nil) (cons (hd Int) (tl L)))))(declare-fun P (L Int) Bool)(assert (P nil "
           "0))" +
           horn_clause(vars, "(P l n)", "(P (cons 1 l) (+ n 1))") +
           horn_clause(vars + "(h Int) (t L)", "(P l n) " + error, "false");
  };
  CHECK(Reduced(transform::folds, text("(= l (cons h t)) (= n 0)")).round_trip() == Answer::sat);
  Reduced finer(transform::folds, text("(= l (cons 2 nil))"));
  REQUIRE(finer.round_trip() == Answer::unknown);
  finer.refine();
  CHECK(finer.round_trip() == Answer::sat);
  // A real counterexample does not go back either, and no choice of folds excludes it.
  Reduced unsafe(transform::folds, text("(= l (cons 1 nil))"));
  REQUIRE(unsafe.round_trip() == Answer::unknown);
  CHECK_THROWS_WITH(unsafe.refine(), "the abstraction by folds is too coarse");
}

TEST_CASE("the reductions take the cheap invariants from the one engine that finds them") {
  Limited test(loop_of_two("true", "(+ x 1) (ite (< x 50) y (+ y 1))", "(= x 100) (distinct y 50)"));
  test.configuration.use_engine("split");
  CHECK(test.solve().answer() == Answer::sat);
  CHECK(test.count("invariants/invariants.found") > 0);
  CHECK(test.count("phases/invariants.found") + test.count("counters/invariants.found") == 0);
}

TEST_CASE("engines whose traits are futile on a reduction's clauses stay out of their portfolio") {
  Limited test(filled_array("(distinct (select a k) 7)"));
  for (const auto &[name, value] :
       {std::pair("invariants.first", "false"), {"portfolio.pdr", "0"}, {"portfolio.kind", "100"}})
    test.configuration.set(name, value);
  test.configuration.use_engine("cells");
  test.budget.limit_ticks(10000000);
  test.solve();
  CHECK(test.count("cells/trl/ticks") > 0);
  CHECK(test.count("cells/kind/ticks") == 0);
}

} // namespace
} // namespace trawl::test
