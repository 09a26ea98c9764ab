#include "tests/vmt/bench.hpp"

namespace trawl::test {
namespace {

std::string answers(const std::string &text) { return Properties(text).answers(); }

void leave_only(Properties &run, std::int64_t TerminationOptions::*share) {
  TerminationOptions &shares = run.configuration.termination;
  shares.ranks = shares.safety = shares.trl = shares.recurrence = shares.counting = shares.lassos = 0;
  shares.invariants = false;
  shares.*share = 1;
}

TEST_CASE("the example systems have the answers in their first lines") {
  for (const std::string name : {"countdown", "dead-end", "fair-worker", "no-lasso", "requests"}) {
    const std::string text = input_file("../../vmt/inputs/" + name + ".vmt");
    CHECK("; expect: " + answers(text) == text.substr(0, text.find('\n')));
  }
}

TEST_CASE("an input is fresh at each step, and one value within a step") {
  const std::string names = state("x") + "(declare-const i Int)";
  CHECK(answers(names + behaviour("(= x 0)", "(and (<= 0 i 1) (= x.next (+ x x x i)))", {"(distinct x 3) :invar"})) ==
        "unsafe");
  CHECK(answers(names +
                behaviour("(= x 0)", "(= x.next i)",
                          {"(ltl.G (=> (= i 5) (ltl.X (= x 5)))) :ltl", "(ltl.G (=> (= i 5) (ltl.X (= i 5)))) :ltl",
                           "(= x.next i) :live", "(= x i) :invar"})) == "safe unsafe safe unsafe");
  CHECK(answers(names + behaviour("(and (= x 0) (= i 7))", "(= x.next i)",
                                  {"(ltl.X (= x 7)) :ltl", "(ltl.X (ltl.X (= x 7))) :ltl"})) == "safe unsafe");
}

TEST_CASE("an uninterpreted function never changes") {
  CHECK(answers(state("x") + "(declare-fun f (Int Int) Int)(declare-fun good (Int) Bool)" +
                behaviour("(and (= x (f 0 1)) (good x))", "(= x.next (f 0 1))",
                          {"(good x) :invar", "(good 3) :invar", "(good x) :live"})) == "safe unsafe safe");
}

TEST_CASE("a real rank must fall by a fixed amount") {
  const std::string x = state("x", "Real");
  CHECK(answers(x + behaviour("true", "(= x.next (- x 0.25))", {"(< x 0.0) :live"})) == "safe");
  CHECK(answers(x + behaviour("(> x 0.0)", "(= x.next (/ x 2.0))", {"(<= x 0.0) :live"})) == "unsafe");
}

TEST_CASE("the state may have words, arrays and datatypes") {
  CHECK(answers(state("w", "(_ BitVec 3)") + behaviour("(= w #b000)", "(= w.next (bvadd w #b010))",
                                                       {"(distinct w #b011) :invar", "(distinct w #b110) :live",
                                                        "(ltl.G (ltl.F (= w #b100))) :ltl"})) == "safe unsafe safe");
  CHECK(answers(state("a", "(Array Int Int)") +
                behaviour("(= (select a 0) 0)", "(= a.next (store a 0 (- 1 (select a 0))))",
                          {"(<= 0 (select a 0) 1) :invar", "(= (select a 0) 0) :live", "(< (select a 0) 2) :live"})) ==
        "safe unsafe safe");
  CHECK(answers("(declare-datatype Light ((red) (green)))" + state("l", "Light") +
                behaviour("(= l red)", "(= l.next (ite (= l red) green red))",
                          {"(= l red) :invar", "(= l red) :live", "(ltl.G (ltl.F (= l green))) :ltl"})) ==
        "unsafe unsafe safe");
}

TEST_CASE("a system may have no variables, no initial state, or no step") {
  CHECK(answers(behaviour("true", "true", {"true :invar", "false :invar", "true :live", "false :live"})) ==
        "safe unsafe safe unsafe");
  CHECK(answers(state("x") + behaviour("false", "true", {"false :invar", "false :live", "false :ltl"})) ==
        "safe safe safe");
  CHECK(answers(state("x") + behaviour("true", "false", {"false :invar", "false :live", "false :ltl"})) ==
        "unsafe safe safe");
}

const std::string nested_loops =
    state("pc") + state("i") + state("j") +
    behaviour(
        "(= pc 0)",
        "(or (and (= pc 0) (> i 0) (= pc.next 1) (= i.next i))"
        "    (and (= pc 1) (exists ((k Int)) (and (> k 0) (= j.next (- j k)))) (> j 0) (= pc.next 1) (= i.next i))"
        "    (and (= pc 1) (<= j 0) (= pc.next 2) (= i.next (- i 1)))"
        "    (and (= pc 2) (= pc.next 0) (= i.next i)))",
        {"false :live"});

TEST_CASE("a program counter becomes locations") {
  Properties run(nested_loops);
  CHECK(run.answers() == "safe");
  CHECK(run.statistics.snapshot().counts.at("live.locations") == 3);
}

TEST_CASE("a proof by summaries goes back to the system's own variables") {
  Properties run(nested_loops);
  leave_only(run, &TerminationOptions::safety);
  REQUIRE(run.answers() == "safe");
  CHECK(run.witnesses[0].find("(summary ") != std::string::npos);
}

TEST_CASE("counting proves, and the search for lassos refutes") {
  const std::string x = state("x");
  Properties bounded(x + behaviour("(= x 0)", "(= x.next (ite (< x 5) (+ x 1) x))", {"(> x 2) :live"}));
  leave_only(bounded, &TerminationOptions::counting);
  CHECK(bounded.answers() == "safe");
  Properties cycling(x + behaviour("(= x 0)", "(= x.next (ite (< x 3) (+ x 1) 1))", {"(< x 3) :live"}));
  leave_only(cycling, &TerminationOptions::lassos);
  REQUIRE(cycling.answers() == "unsafe");
  CHECK(cycling.witnesses[0].ends_with("(loop\n    (state (x 1))\n    (state (x 2))\n    (state (x 3))))\n"));
}

TEST_CASE("a long path is written with a repeat") {
  Properties run(state("i") +
                 behaviour("(= i 0)", "(= i.next (+ i 1))", {"(< i 1000000000) :invar", "(< i 1000000000) :live"}));
  REQUIRE(run.answers() == "unsafe unsafe");
  for (const std::string &witness : run.witnesses) CHECK(witness.find("(repeat ") != std::string::npos);
}

struct Recorder final : session::Responder {
  void respond(std::string_view lines, bool /*settles*/) override { out += lines; }
  void remark(std::string_view line) override { remarks += line; }
  std::string out, remarks;
};

TEST_CASE("at a limit, each property still has its line") {
  Properties run(state("x") + behaviour("(> x 0)", "(= x.next (ite (= (mod x 2) 0) (div x 2) (+ x x x 1)))",
                                        {"(> x 0) :invar", "(ltl.F (= x 1)) :ltl", "(> x 0) :live"}));
  run.budget.limit_ticks(3000000);
  Recorder recorder;
  session::respond_to_properties(run.context, run.input_terms, run.system, run.configuration, false, recorder);
  CHECK(recorder.out == "safe\nunknown\nunknown\n");
  CHECK(recorder.remarks.starts_with("unknown: property 1: tick limit"));
}

} // namespace
} // namespace trawl::test
