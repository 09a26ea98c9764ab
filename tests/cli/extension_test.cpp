// Runs the program of tests/extend.
#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

/// Standard output, and then standard error.
std::string extended(const std::string &arguments, const std::string &script) {
  const Scratch scratch;
  const std::string errors = scratch.path("errors");
  const std::string out = shell("$TRAWL_EXTENDED --jobs 1 --ticks 100000000 --set invariants.first=false " + arguments +
                                " " + scratch.write("input", script) + " 2>" + errors);
  return out + read_file(errors);
}

std::string evens(const std::string &start, const std::string &error) {
  return "(declare-fun P (Int) Bool)(assert (P " + start + "))(assert (forall ((x Int)) (=> (P x) (P (+ x 2)))))" +
         "(assert (forall ((x Int)) (=> (and (P x) " + error + ") false)))(check-sat)";
}

const std::string integers = "(set-logic QF_LIA)(declare-const x Int)(declare-const y Int)(declare-const z Int)";
const std::string checked = " --set extend.self-check=true ";

TEST_CASE("the parts of an extension are choices and switches among the options, and the last choice counts") {
  const std::string list = extended("--set project.sip=nothing --set project.sip=every --list-options", "");
  CHECK(contains(list, "project.sip=every "));
  CHECK(contains(list, "[all|branch|solver|null|every|nothing]"));
  CHECK(contains(list, "hook.watch=false"));
  CHECK(contains(list, "portfolio.guess=0"));
  CHECK(
      contains(extended("--set project.sip=every --set project.sip=branch --list-options", ""), "project.sip=branch "));
  CHECK(contains(extended("--set project.sip=every --preset paper --list-options", ""), "project.sip=every "));
}

TEST_CASE("an option that is no integer is set and listed as the others are") {
  CHECK(contains(extended("last.ratio=0.75 --list-options", ""), "\nlast.ratio=0.75 "));
  CHECK(contains(extended("--set last.ratio=2", ""), "option 'last.ratio' takes 0..1, not '2'"));
}

TEST_CASE("an engine logs under its name, and an inner portfolio under that of the engine that runs it") {
  CHECK(contains(extended("--engine guess -v", evens("0", "(< x 0)")), "\nguess: 1 guesses\n"));
  CHECK_FALSE(contains(extended("--engine guess", evens("0", "(< x 0)")), "guesses"));
  const std::string log = extended("--engine null -v", evens("0", "(= x 7)"));
  CHECK(log.starts_with("sat\ninput: 1 predicates"));
  CHECK(contains(log, "\nnull/input: 1 predicates"));
  CHECK(contains(log, "\nnull/trl: "));
}

TEST_CASE("rules choose, and one that chooses what is not there is named") {
  const std::string knapsack =
      integers + "(assert (and (>= x 0) (>= y 0) (>= z 0) (= (+ (* 31 x) (* 47 y) (* 53 z)) 209)))(check-sat)";
  const std::string options = "--set lia.patch=false --set lia.branch=last --stats";
  CHECK(contains(extended(options, knapsack), "last.branches"));
  CHECK_FALSE(contains(extended(options, knapsack), "last.integers"));
  CHECK(
      contains(extended(options + " --set last.beyond=1", knapsack), "the branching rule 'last' breaks its contract"));
  const std::string choice = integers + "(assert (or (= x 1) (= x 2) (= x 3)))(check-sat)(get-value (x))";
  CHECK(extended("--set search.phase=first", choice) == "sat\n((x 1))\n");
  CHECK(extended("--set search.phase=last", choice) == "sat\n((x 3))\n");
}

TEST_CASE("a hook reaches every engine's solvers, and a lemma that does not follow is named") {
  for (const std::string engine : {"trl", "pdr", "bmc", "kind", "abmc", "pa", "imc", "pdkind", "tpa", "lawi"}) {
    const std::string output =
        extended("--check --stats --set hook.watch=true --engine " + engine + checked, evens("0", "(<= 5 x 6)"));
    CHECK(output.starts_with("unsat\n"));
    CHECK(contains(output, engine + "/watch.propagations"));
  }
  CHECK(contains(extended("--stats --set hook.watch=true", integers + "(push 2)(pop 1)(check-sat)"), "watch.pushes"));
  const std::string lie =
      extended("--engine bmc --set hook.watch=true --set watch.lie=1" + checked, evens("0", "(= x 6)"));
  CHECK(lie.starts_with("unknown\n"));
  CHECK(contains(lie, "the hook 'watch' breaks its contract: the assertions do not imply its lemma"));
}

TEST_CASE("a model hook adds its lemmas to the current frame, within one check") {
  const std::string output =
      extended("--stats=json --set hook.primes=true", integers + "(push)(assert (<= 90 x 100))(check-sat)"
                                                                 "(get-value (x))(assert (distinct x 97))(check-sat)");
  CHECK(output.starts_with("sat\n((x 97))\nunsat\n"));
  CHECK(contains(output, "\"solver.checks\":2"));
}

TEST_CASE("projections are used, and the self-check names one that breaks its contract") {
  const std::string safe = evens("0", "(= x 7)");
  const std::string output = extended("--engine trl --check --stats --set project.sip=every" + checked, safe);
  CHECK(output.starts_with("sat\n"));
  CHECK(contains(output, "trl/every.calls"));
  const auto complaint = [&](const std::string &part) {
    return extended("--engine trl --set " + part + checked, safe);
  };
  CHECK(contains(complaint("project.sip=nothing"), "the sip 'nothing' breaks its contract: its result does not imply"));
  CHECK(contains(complaint("project.mbp=nothing"), "the mbp 'nothing' breaks its contract: its result does not imply"));
  CHECK(contains(complaint("trl.tp=once"), "the tp 'once' breaks its contract: its relation is not transitive"));
  CHECK(contains(complaint("trl.tp=never"), "the tp 'never' breaks its contract: its relation does not cover"));
}

TEST_CASE("the invariants of a pass are part of the model") {
  CHECK(extended("--engine bmc --check --set simplify.guess=true" + checked, evens("0", "(= x 4)")) == "unsat\n");
  CHECK(extended("--engine pdr --check --set simplify.guess=true" + checked, evens("0", "(< x 0)")) == "sat\n");
  CHECK(
      contains(extended("--set simplify.guess=true" + checked, evens("(- 2)", "(< x 0)")), "the pass 'guess' breaks"));
}

TEST_CASE("an engine of an extension is no reserve, and runs only if it is chosen") {
  CHECK_FALSE(contains(extended("--jobs 2 -v", evens("0", "(= x 7)")), " guess"));
  CHECK(contains(extended("--jobs 2 -v --set portfolio.guess=3", evens("0", "(= x 7)")), " guess=3"));
}

TEST_CASE("what an engine finds is verified") {
  CHECK(extended("--engine guess --check", evens("0", "(< x 0)")) == "sat\n");
  CHECK(extended("--engine count --witness", evens("0", "(= x 2)")) ==
        "unsat\n(derivation\n  (1 (P 0))\n  (2 (P 2))\n  (3 false))\n");
  CHECK(extended("--engine guess", evens("0", "(= x 2)")).starts_with("unknown\ntrawl: internal error in guess"));
  CHECK(contains(extended("--engine count", evens("0", "(= x 3)")), "the engine 'count' breaks its contract"));
}

} // namespace
} // namespace trawl::test
