#include "solver/term/traverse.hpp"
#include "src/passes/simplify.hpp"
#include "tests/witness/bench.hpp"

#include <doctest/doctest.h>

#include <algorithm>

using namespace trawl;
using namespace trawl::test;

namespace {

using Flags = std::vector<bool SimplifyOptions::*>;
using O = SimplifyOptions;

SimplifyOptions paper_passes() {
  Configuration preset;
  preset.use_preset("paper");
  return preset.solve.simplify;
}

SimplifyOptions only(const Flags &flags) {
  SimplifyOptions options = paper_passes();
  options.prune = options.chain = false;
  for (const auto flag : flags) options.*flag = true;
  return options;
}

/// Clauses as "body -> head", over the integers x, y, z, u, v and the Booleans a, b.
std::string horn(const std::string &declarations, const std::vector<std::string> &clauses) {
  std::string text = declarations;
  for (const std::string &clause : clauses) {
    const std::size_t arrow = clause.find("->");
    text += "\n(assert (forall ((x Int) (y Int) (z Int) (u Int) (v Int) (a Bool) (b Bool)) (=> (and true " +
            clause.substr(0, arrow) + ")" + clause.substr(arrow + 2) + ")))";
  }
  return text;
}

std::string declare(const std::string &names, const std::string &sorts) {
  std::string text;
  for (const char name : names) text += std::string("(declare-fun ") + name + " (" + sorts + ") Bool)";
  return text;
}

struct Example {
  std::string declarations;
  std::vector<std::string> clauses;
  /// The bodies of two queries.
  std::string never, reached;

  std::string with(const std::string &query) const {
    std::vector<std::string> all = clauses;
    all.push_back(query + " -> false");
    return horn(declarations, all);
  }
};

/// Checks both answers and their witnesses under these passes. Returns "LOCATIONS/RULES/STATE VARIABLES".
std::string sizes(const Example &example, const SimplifyOptions &options) {
  for (const Answer expected : {Answer::sat, Answer::unsat}) {
    Bench bench(example.with(expected == Answer::sat ? example.never : example.reached));
    bench.options.simplify = options;
    const Solution solution = bench.solve();
    INFO(solution.reason());
    CHECK(solution.answer() == expected);
  }
  const Bench bench(example.with(example.never));
  const RuleSystem system = passes::simplify(bench.context, bench.system, options).layout.system;
  return std::to_string(system.locations.size()) + "/" + std::to_string(system.rules.size()) + "/" +
         std::to_string(system.state.size());
}

const Example diamond{declare("PQRS", "Int Int"),
                      {"(>= y 0) -> (P 0 y)", "(P x y) (< x 5) -> (Q x y)", "(P x y) (>= x 5) -> (R x y)",
                       "(Q x y) -> (S (+ x 1) y)", "(R x y) -> (S (+ x y) y)", "(S x y) (< x 50) -> (P x y)"},
                      "(P x y) (< x 0)",
                      "(P x y) (= x 9)"};

} // namespace

TEST_CASE("unreachable and useless predicates are removed, as are false clauses") {
  const Example example{declare("PQRS", "Int"),
                        {"-> (P 0)", "(P x) -> (P (+ x 1))", "(Q x) -> (P x)", "(P x) -> (R x)",
                         "(P x) (< x x) -> (S x)", "(S x) -> (P (- 1))"},
                        "(P x) (< x 0)",
                        "(P 3)"};
  CHECK(sizes(example, only({&O::prune})) == "1/3/1");
}

TEST_CASE("the paper's preset chains paths, and neither merges nor inlines") {
  CHECK(sizes(diamond, paper_passes()) == "2/5/2");
}

TEST_CASE("inlining and merging leave the loop's head with one rule for each pair of ends") {
  CHECK(sizes(diamond, only({&O::inlining})) == "1/4/2");
  CHECK(sizes(diamond, only({&O::inlining, &O::merge})) == "1/3/2");
}

TEST_CASE("a copy that all merged clauses make stays outside their disjunction") {
  Bench bench(diamond.with(diamond.never));
  const RuleSystem system = passes::simplify(bench.context, bench.system, {}).layout.system;
  const Rule &loop =
      *std::ranges::find_if(system.rules, [](const Rule &rule) { return !rule.from.empty() && rule.to; });
  const Var y = system.locations.at(0).arguments.at(1);
  CHECK(bench.terms.name(y) == "y");
  CHECK(std::ranges::count(conjuncts(loop.constraint), bench.terms.eq(y, y.at(1))) == 1);
}

TEST_CASE("the head of an outer loop is inlined last, if at all") {
  const Example example{
      declare("PQ", "Int Int"),
      {"-> (P 0 0)", "(P x y) -> (Q x 0)", "(Q x y) (< y 3) -> (Q x (+ y 1))", "(Q x 3) -> (P (+ x 1) 3)"},
      "(P x y) (< x 0)",
      "(P 2 y)"};
  CHECK(sizes(example, only({&O::inlining, &O::merge})) == "2/5/2");
  CHECK(sizes(example, only({&O::inlining, &O::merge, &O::inline_heads})) == "1/3/2");
}

TEST_CASE("constant arguments and arguments at a constant distance are removed") {
  const Example example{declare("P", "Int Int Int Bool Bool"),
                        {"-> (P 0 4 7 true false)", "(P x y z a b) -> (P (+ x 1) (+ y 1) z b a)",
                         "(P x y z a b) (> z 7) -> (P x 0 0 a a)"},
                        "(P x y z a b) (< y z) (> x 5) a",
                        "(P x 7 z a b) b"};
  CHECK(sizes(example, only({&O::constants})).ends_with("/2"));
}

TEST_CASE("arguments outside the cone of influence are sliced, but not those that can block a step") {
  Example example{declare("P", "Int Int Int Bool"),
                  {"-> (P 0 1 0 true)", "(P x y z a) -> (P (+ x 1) (* 2 y) (ite a (div y 3) z) (> y z))"},
                  "(P x y z a) (< x 0)",
                  "(P 4 y z a)"};
  CHECK(sizes(example, only({&O::slice})) == "1/3/1");
  example.clauses[1] = "(P x y z a) (= (* 2 u) y) -> (P (+ x 1) u (+ z 1) a)";
  example.never = "(P 1 y z a)";
  example.reached = "(P 0 y z a)";
  CHECK(sizes(example, only({&O::slice})) == "1/3/2");
}

TEST_CASE("an argument that no body reads is sliced, although heads constrain it") {
  const Example example{
      declare("P", "Int Int"), {"-> (P 0 0)", "(P x y) (<= 1 u 2) -> (P (+ x u) u)"}, "(P x y) (< x 0)", "(P 5 y)"};
  CHECK(sizes(example, only({&O::slice})) == "1/3/1");
}

TEST_CASE("arguments that no head constrains become locals, round after round") {
  const Example example{declare("P", "Int Int Int"),
                        {"-> (P 0 u v)", "(P x y z) (<= 1 z 2) -> (P (+ x z) u y)"},
                        "(P x y z) (< x 0) (= y z)",
                        "(P 5 8 9)"};
  CHECK(sizes(example, only({&O::inputs})) == "1/3/1");
}

TEST_CASE("an argument that is one function of the others in every head is substituted") {
  const Example example{
      declare("P", "Int Int Bool"),
      {"(<= 0 x 1) (<= 2 y 3) (= a (< x y)) -> (P x y a)", "(P x y a) a (< x u) (< y v) (= b (< u v)) -> (P u v b)"},
      "(P x y a) (not a) (< x y)",
      "(P x y a) (not a)"};
  CHECK(sizes(example, only({&O::functions})) == "1/3/2");
}

TEST_CASE("a guard that every head ensures is dropped, so that its arguments can be sliced") {
  const Example example{declare("P", "Int Int"),
                        {"(< 0 y) -> (P 0 y)", "(P x y) (< x y) (< (+ x 1) u) -> (P (+ x 1) u)"},
                        "(P x y) (< x 0)",
                        "(P 3 y)"};
  CHECK(sizes(example, only({&O::slice})) == "1/3/2");
  CHECK(sizes(example, only({&O::slice, &O::implied})) == "1/3/1");
}

TEST_CASE("copied arguments share a state variable, wherever they stand") {
  Bench bench(horn(declare("PQ", "Int Int"), {"-> (P 0 1)", "(P x y) -> (Q y x)", "(Q x y) (= x y) -> false"}));
  const auto locations = passes::simplify(bench.context, bench.system, only({&O::share})).layout.system.locations;
  CHECK(locations.at(0).arguments == std::vector{locations.at(1).arguments[1], locations.at(1).arguments[0]});
}

TEST_CASE("bodies with several predicates are made linear by inlining those without recursion") {
  const Example example{
      declare("PAB", "Int"),
      {"-> (A 1)", "-> (A 5)", "(A x) (A y) (< x y) -> (B (+ x y))", "-> (P 0)", "(B y) (P x) (A z) -> (P (+ x y z))"},
      "(P x) (A y) (< (+ x y) 0)",
      "(P 18)"};
  CHECK(sizes(example, {}) == "1/3/1");
}

TEST_CASE("every pass takes clauses with several premises") {
  // The arguments: a sum, a constant, a function of the sum, one that nothing reads, and an input.
  const Example example{declare("PQ", "Int Int Int Int Int"),
                        {"-> (P 1 7 2 0 v)", "(P x y z u v) -> (Q x y z (* 2 u) v)",
                         "(exists ((i Int) (j Int) (k Int) (l Int) (m Int) (n Int)) (and (P x y z u v) (Q i j k l m) "
                         "(= y j) (< v m) (= z (* 2 x)) (= n (+ x i)) (< n 20) (= y 7) (= a (= n 5)) (= b a))) -> (P "
                         "(+ x 1) y (+ x x 2) (+ u 1) 0)"},
                        "(P x y z u v) (< x 0)",
                        "(P 4 y z u v)"};
  CHECK(sizes(example, only({})) == "2/4/5");
  CHECK(sizes(example, only({&O::chain})) == "1/3/5");
  CHECK(sizes(example, only({&O::constants})) == "2/4/4");
  CHECK(sizes(example, only({&O::slice})) == "2/4/4");
  const Example inputs{declare("P", "Int Int"),
                       {"-> (P 1 u)", "(P x y) (P z v) (= y 3) (= v 4) -> (P (+ x z) u)"},
                       "(P x y) (< x 1)",
                       "(P 5 9)"};
  CHECK(sizes(inputs, only({&O::inputs})) == "1/3/1");
}

TEST_CASE("a predicate that one body has twice is inlined, and gets one meaning for both places") {
  const Example example{
      declare("AP", "Int"),
      {"(< 0 y 4) (= x (* 3 y)) -> (A x)", "-> (P 0)", "(A x) (P z) (A y) (< x y) -> (P (+ z y (- x)))"},
      "(P x) (distinct (mod x 3) 0)",
      "(P 9)"};
  CHECK(sizes(example, {}) == "1/3/1");
}

TEST_CASE("the work of chaining a path grows almost linearly, and so does its way back") {
  const auto ticks = [](int length) {
    std::string declarations;
    std::vector<std::string> clauses{"(> x 0) -> (P0 x)", "(P" + std::to_string(length) + " x) -> false"};
    for (int i = 0; i <= length; ++i) declarations += "(declare-fun P" + std::to_string(i) + " (Int) Bool)";
    for (int i = 0; i < length; ++i)
      clauses.push_back("(P" + std::to_string(i) + " x) (distinct x 0) -> (P" + std::to_string(i + 1) + " (+ x 1))");
    Bench bench(horn(declarations, clauses));
    const std::uint64_t before = bench.budget.spent();
    CHECK(bench.solve().answer() == Answer::unsat);
    return bench.budget.spent() - before;
  };
  CHECK(ticks(2000) < 15 * ticks(250));
}
