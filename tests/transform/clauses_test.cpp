// The transformations of clauses, each alone and with both ways back.
#include "solver/term/traverse.hpp"
#include "src/transform/chain.hpp"
#include "src/transform/list.hpp"
#include "tests/transform/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Transformed : Limited {
  using Limited::Limited;

  bool apply(const transform::OfClauses &transformation) { return chain.append(context, transformation); }

  /// The answer for the new clauses, once its witness has gone back and passed the check against the source.
  Answer round_trip() const {
    Witness witness = witness_for(chain.clauses());
    if (const auto *model = std::get_if<Interpretation>(&witness))
      witness = chain.model_back(context, *model);
    else
      witness = std::get<Derivation>(chain.derivation_back(context, std::get<Derivation>(witness)));
    CHECK(fault(witness).value_or("") == "");
    return std::holds_alternative<Derivation>(witness) ? Answer::unsat : Answer::sat;
  }

  transform::Chain chain{system};
};

/// `Q(x) and ... => false` after the fact `Q(value)`, over words, with every bound written out.
struct Words : Transformed {
  Words(std::size_t width, std::int64_t value) : Transformed("") {
    system.predicates = {{"Q", {Sort::integer}, {terms.operations.sorts.bitvector(width)}}};
    system.clauses = {{{}, terms.eq(x, value), of(x), 1}};
  }

  static Application of(Var var) { return {PredicateId{0}, {var}}; }
  Formula within(Var var, std::size_t width) {
    const Integer half = power_of_two(width - 1);
    return terms.conjunction({terms.ge(var, -half), terms.lt(var, half)});
  }
  void add_query(std::vector<Formula> parts) {
    system.clauses.push_back({{of(x)}, terms.conjunction(std::move(parts)), {}, 2});
  }

  Var x = terms.fresh(Sort::integer), y = terms.fresh(Sort::integer);
};

TEST_CASE("the range of a word that is only copied goes, and both kinds of witness go back") {
  Words test(8, -128);
  test.system.clauses.push_back(
      {{Words::of(test.x)},
       test.terms.conjunction({test.within(test.x, 8), test.within(test.y, 8), test.terms.eq(test.x, test.y)}),
       Words::of(test.y),
       3});
  Answer expected = Answer::sat;
  SUBCASE("safe") { test.add_query({test.within(test.x, 8), test.terms.gt(test.x, 0)}); }
  SUBCASE("unsafe") {
    test.add_query({test.within(test.x, 8)});
    expected = Answer::unsat;
  }
  REQUIRE(test.apply(transform::ranges));
  CHECK(test.chain.clauses().clauses[1].constraint == test.terms.eq(test.x, test.y));
  CHECK(test.round_trip() == expected);
}

TEST_CASE("a word keeps its range if the clause reads it, or if no premise gives it") {
  Words test(8, 1);
  SUBCASE("read") { test.add_query({test.within(test.x, 8), test.terms.gt(test.x, 5)}); }
  SUBCASE("read through a copy") {
    test.add_query({test.within(test.x, 8), test.terms.eq(test.x, test.y), test.terms.divides(2, test.y)});
  }
  SUBCASE("not given") { test.add_query({test.within(test.y, 8)}); }
  CHECK_FALSE(test.apply(transform::ranges));
}

TEST_CASE("a narrow word in a wider place keeps its range, also through an equation") {
  for (const std::int64_t value : {128, -129}) {
    Words direct(16, value), equated(16, value);
    direct.add_query({direct.within(direct.x, 8)});
    equated.add_query(
        {equated.within(equated.x, 16), equated.within(equated.y, 8), equated.terms.eq(equated.x, equated.y)});
    for (Words *test : {&direct, &equated}) {
      CHECK_FALSE(test->apply(transform::ranges));
      CHECK(test->solve().answer() == Answer::sat);
    }
  }
}

TEST_CASE("a bound that leaves out only the least word, or only the greatest, stays") {
  Words low(8, -128), high(8, 127);
  low.add_query({low.terms.ge(low.x, -127)});
  high.add_query({high.terms.le(high.x, 126)});
  CHECK_FALSE(low.apply(transform::ranges));
  CHECK_FALSE(high.apply(transform::ranges));
}

std::string nested_records(const std::string &error) {
  const std::string vars = "(r Outer)";
  return "(declare-datatypes ((Inner 0) (Outer 0)) (((inner (n Int) (on Bool))) ((outer (in Inner) (m Int)))))"
         "(declare-fun P (Outer Outer) Bool)(assert (P (outer (inner 0 true) 0) (outer (inner 7 false) 8)))" +
         horn_clause(vars + "(s Outer)", "(P r s)", "(P (outer (inner (+ (n (in r)) 1) true) (+ (m r) 2)) s)") +
         horn_clause(vars + "(s Outer)", "(P r s) (= (m s) 8) " + error, "false");
}

TEST_CASE("records become their fields, and witnesses speak of records again") {
  for (const auto &[error, answer] : {std::pair("(> (n (in r)) (m r))", Answer::sat), {"(= (m r) 6)", Answer::unsat}}) {
    Transformed test(nested_records(error));
    REQUIRE(test.apply(transform::records));
    CHECK(test.chain.clauses().predicates[0].sorts.size() == 6);
    CHECK_FALSE(test.apply(transform::records));
    CHECK(test.round_trip() == answer);
  }
}

TEST_CASE("a predicate gets a copy for each value of its program counter, and the copies are joined again") {
  for (const auto &[error, answer] : {std::pair("(< x 5)", Answer::sat), {"(= x 9)", Answer::unsat}}) {
    const std::string vars = "(pc Int) (x Int)";
    Transformed test("(declare-fun P (Int Int) Bool)(assert (P 0 0))" +
                     horn_clause(vars, "(P pc x) (= pc 0) (< x 5)", "(P 0 (+ x 1))") +
                     horn_clause(vars, "(P pc x) (= pc 0) (>= x 5)", "(P 1 x)") +
                     horn_clause(vars, "(P pc x) (= pc 1)", "(P 1 (+ x 2))") +
                     horn_clause(vars, std::string("(P pc x) (= pc 1) ") + error, "false"));
    REQUIRE(test.apply(transform::counters));
    CHECK(test.chain.clauses().predicates.size() == 2);
    CHECK(test.round_trip() == answer);
  }
}

TEST_CASE("without their gaps, clauses keep just the steps that hold whatever the gaps are") {
  Transformed test("");
  TermStore &terms = test.terms;
  const Var gap = terms.fresh(Sort::integer), x = terms.fresh(Sort::integer), y = terms.fresh(Sort::integer);
  const Formula open = terms.gt(gap, y), small = terms.lt(x, 3), seven = terms.eq(x, 7);
  const auto restricted = [&](Formula constraint) {
    test.system.clauses = {{{}, constraint, {}, 1, 1, {{gap, "a gap"}}}};
    test.chain = transform::Chain(test.system);
    REQUIRE(test.apply(transform::without_gaps));
    return test.chain.clauses().clauses[0].constraint;
  };
  CHECK(restricted(open).is_false());
  CHECK(restricted(!open).is_false());
  CHECK(restricted(terms.iff(open, small)).is_false());
  CHECK(restricted(terms.implies(open, small)) == small);
  CHECK(restricted(terms.ite(small, open, seven)) == terms.conjunction({!small, seven}));
  // The derivation gets values for the two variables that the clause has lost.
  CHECK(restricted(terms.disjunction({open, seven})) == seven);
  CHECK_FALSE(test.chain.keeps_sat());
  CHECK(test.round_trip() == Answer::unsat);
}

TEST_CASE("a clause that passes a gap on has no step without it") {
  Words test(8, 0);
  test.system.clauses = {{{}, Formula(), Words::of(test.x), 1, 1, {{test.x, "a gap"}}}};
  REQUIRE(test.apply(transform::without_gaps));
  CHECK(test.chain.clauses().clauses[0].constraint.is_false());
}

} // namespace
} // namespace trawl::test
