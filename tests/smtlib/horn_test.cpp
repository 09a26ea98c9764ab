#include "solver/term/traverse.hpp"
#include "tests/smtlib/transcript.hpp"

#include <random>

namespace trawl::test {
namespace {

const std::string declarations = "(declare-fun P (Int) Bool)(declare-fun Q (Int) Bool)\n";

/// The predicates of each clause, as in "P Q -> false; -> P; ".
std::string shape(const HornSystem &system) {
  std::vector<std::string> clauses;
  const auto name = [&](const Application &atom) { return system.predicates[index(atom.predicate)].name; };
  for (const Clause &clause : system.clauses) {
    std::string &text = clauses.emplace_back();
    for (const Application &atom : clause.body) text += name(atom) + " ";
    text += "-> " + (clause.head ? name(*clause.head) : "false") + "; ";
  }
  std::sort(clauses.begin(), clauses.end());
  std::string all;
  for (const std::string &clause : clauses) all += clause;
  return all;
}

std::string shape(const std::string &formula) {
  return shape(Reader().horn(declarations + "(assert (forall ((x Int) (y Int)) " + formula + "))"));
}

TEST_CASE("each way of writing a clause gives that clause") {
  for (const char *form :
       {"(=> (and (P x) (> y x)) (Q y))", "(=> (P x) (> y x) (Q y))", "(or (Q y) (<= y x) (not (P x)))",
        "(not (and (P x) (> y x) (not (Q y))))", "(=> (P x) (forall ((z Int)) (=> (> z x) (Q z))))",
        "(=> (exists ((z Int)) (and (P z) (> y z))) (Q y))",
        "(let ((body (! (P x) :named b))) (! (=> (and body body (P x)) (Q y)) :pattern ((P x))))",
        "(=> (or (and (P x) (> y 0)) (and (P x) (< y 0))) (Q y))", "(ite (P x) (Q y) true)"}) {
    CAPTURE(form);
    CHECK(shape(form) == "P -> Q; ");
  }
}

TEST_CASE("one assertion may state several clauses, or none") {
  CHECK(shape("(=> (P x) (and (Q x) (P y) (> x 0)))") == "P -> P; P -> Q; P -> false; ");
  CHECK(shape("(=> (or (P x) (Q x) (= x 0)) (Q y))") == "-> Q; P -> Q; Q -> Q; ");
  CHECK(shape("(= (P x) (> x 0))") == "-> P; P -> false; ");
  CHECK(shape("(=> (and (P x) (P y)) (Q x))") == "P P -> Q; ");
  CHECK(shape("(=> (P x) (P x))").empty());
}

TEST_CASE("a body that is exponential as a tree stays one clause") {
  const std::string step = "(let ((b (or (and b (> x y)) (and b (< x 0))))) (let ((x (+ x 1))) ";
  CHECK(shape("(let ((b (P x))) " + repeated(step, 2000) + "(=> b (Q y))" + repeated(")", 4001)) == "P -> Q; ");
}

TEST_CASE("quantifiers and conjunctions of clauses may nest deeply") {
  constexpr std::size_t depth = 20000;
  const Reader reader;
  const HornSystem system = reader.horn(declarations + "(assert " + repeated("(forall ((x Int)) (and (P x) ", depth) +
                                        "true" + repeated("))", depth) + ")");
  CHECK(system.clauses.size() == depth);
}

TEST_CASE("a binder hides another of the same name, and each call of a macro has its own") {
  const Reader reader;
  const HornSystem system =
      reader.horn(declarations + "(define-fun above ((n Int)) Bool (exists ((x Int)) (> x n)))"
                                 "(assert (forall ((x Int)) (=> (and (above x) (above (- x))) (P x))))");
  CHECK(variables(system.clauses.at(0).constraint).size() == 3);
}

TEST_CASE("clauses know their assertion and line, and variables their names") {
  const Transcript run(declarations +
                       "(push)(assert (P 0))(pop)\n(assert (forall ((|my x| Int)) (Q |my x|)))(check-sat)");
  REQUIRE(run.systems.at(0).clauses.size() == 1);
  const Clause &clause = run.systems[0].clauses[0];
  CHECK(clause.assertion == 2);
  CHECK(clause.line == 3);
  CHECK(run.reader.terms.name(clause.head->arguments.at(0)) == "my x");
}

TEST_CASE("what lies outside the fragment is unknown, with the construct and its line") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(assert (exists ((x Int)) (P x)))", "exists in the head"},
      {"(assert (= (Q 0) (forall ((x Int)) (P x))))", "exists in the head"},
      {"(assert (P (ite (Q 0) 1 0)))", "a predicate inside"},
      {"(assert (or (P 0) (Q 0)))", "a clause that is not Horn"},
  };
  for (const auto &each : cases) {
    const Transcript run("(set-logic HORN)" + declarations + each.first + "\n(check-sat)");
    CAPTURE(each.first);
    CAPTURE(run.remarks);
    CHECK(run.out == "unknown\n");
    CHECK(contains(run.remarks, "f:2:"));
    CHECK(contains(run.remarks, each.second));
  }
}

const std::string rules = "(declare-rel R (Int))(declare-rel E ())(declare-var x Int)(rule (R 0) start)"
                          "(rule (=> (and (R x) (> x 0)) E))";

TEST_CASE("a query is a clause for its own check, and is sat if it is derivable") {
  const Transcript run(rules + "(query E)(query R)(query (and (R x) E) :print-certificate true)", {}, Answer::unsat);
  CHECK(run.out == "sat\nsat\nsat\n(derivation)\n");
  CHECK(shape(run.systems.at(0)) == "-> R; E -> false; R -> E; ");
  CHECK(shape(run.systems.at(1)) == "-> R; R -> E; R -> false; ");
  CHECK(Transcript(rules + "(query E)", {}, Answer::sat).out == "unsat\n");
}

TEST_CASE("a premise may stand under negations that cancel") {
  for (const std::string body : {"(not (or (not (R x)) (> x 0)))", "(not (=> (R x) (> x 0)))", "(= (R x) true)"})
    CHECK(shape(Transcript(rules + "(rule (=> " + body + " (R 1)))(query E)").systems.at(0)) ==
          "-> R; E -> false; R -> E; R -> R; ");
}

TEST_CASE("rules whose meaning differs from that of Horn clauses are unknown") {
  for (const char *rest :
       {"(query (and (R x) (not E)))", "(rule (=> (not E) (R 1)))(query E)", "(check-sat)",
        "(rule (=> E false))(query E)", "(assert (> 1 0))(query E)", "(declare-const b Bool)(rule (=> b E))(query E)",
        "(rule (=> (and (R x) (not E)) (> x 5)))(query E)", "(rule (=> (=> E (> x 0)) false))(query E)",
        "(rule (=> (= E (> x 0)) (> x 5)))(query E)", "(rule (=> (= E false) (> x 5)))(query E)",
        "(rule (=> (ite E (> x 0) true) (> x 5)))(query E)"})
    CHECK(Transcript(rules + rest).out == "unknown\n");
}

/// A formula over the variables a, b, c and the predicates p, q, r. Bit `8 * predicates + variables` of the table tells
/// whether it holds.
struct Proposition {
  std::string text;
  std::uint64_t table;
};

Proposition random_proposition(std::mt19937 &random, unsigned depth) {
  if (depth == 0) {
    const unsigned letter = random() % 6;
    Proposition atom{std::string(1, "abcpqr"[letter]), 0};
    for (unsigned row = 0; row < 64; ++row) atom.table |= std::uint64_t{row >> letter & 1} << row;
    return atom;
  }
  const auto [s, u] = random_proposition(random, depth - 1);
  const auto [t, v] = random_proposition(random, random() % depth);
  const auto [c, w] = random_proposition(random, 0);
  switch (random() % 6) {
  case 0: return {"(and " + s + " " + t + ")", u & v};
  case 1: return {"(or " + s + " " + t + ")", u | v};
  case 2: return {"(not " + s + ")", ~u};
  case 3: return {"(= " + s + " " + t + ")", ~(u ^ v)};
  case 4: return {"(ite " + c + " " + s + " " + t + ")", (w & u) | (~w & v)};
  default: return {"(=> " + s + " " + t + ")", ~u | v};
  }
}

TEST_CASE("the clauses of a random formula are equivalent to it") {
  std::mt19937 random(1);
  int horn = 0;
  for (int round = 0; round < 1000; ++round) {
    const Proposition formula = random_proposition(random, 4);
    const Transcript run("(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)"
                         "(assert (forall ((a Bool) (b Bool) (c Bool)) " +
                         formula.text + "))(check-sat)");
    if (run.systems.empty()) continue;
    ++horn;
    std::uint64_t table = 0;
    for (unsigned row = 0; row < 64; ++row) {
      Evaluator evaluate([&](Var var) { return Integer(row >> (run.reader.terms.name(var)[0] - 'a') & 1); });
      const auto holds = [&](const Application &atom) { return (row >> (3 + index(atom.predicate)) & 1) != 0; };
      const auto satisfied = [&](const Clause &clause) {
        return !evaluate(clause.constraint) || !std::all_of(clause.body.begin(), clause.body.end(), holds) ||
               (clause.head && holds(*clause.head));
      };
      const std::vector<Clause> &clauses = run.systems[0].clauses;
      if (std::all_of(clauses.begin(), clauses.end(), satisfied)) table |= std::uint64_t{1} << row;
    }
    CAPTURE(formula.text);
    CHECK(table == formula.table);
  }
  CHECK(horn > 300);
}

} // namespace
} // namespace trawl::test
