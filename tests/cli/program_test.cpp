#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <sstream>

namespace trawl::test {
namespace {

const std::string counter = "(declare-fun P (Int Bool) Bool)(assert (P 0 true))"
                            "(assert (forall ((x Int) (b Bool)) (=> (P x b) (P (+ x 2) b))))";
std::string reaches(const std::string &value) { return counter + "(assert (not (P " + value + " true)))(check-sat)"; }

/// The pigeonhole principle, far beyond the reach of resolution.
std::string hard_assertions() {
  std::string text = "(set-logic QF_LIA)", names;
  for (int i = 0; i <= 40; ++i) {
    const std::string name = " x" + std::to_string(i);
    text += "(declare-const" + name + " Int)(assert (<= 1" + name + " 40))";
    names += name;
  }
  return text + "(push)(assert (distinct" + names + "))";
}

TEST_CASE("each sample input is answered as its first line says") {
  int files = 0;
  for (const auto &entry :
       std::filesystem::directory_iterator(std::string(std::getenv("TRAWL_SOURCE")) + "/tests/smtlib/inputs")) {
    const std::string path = entry.path(), text = read_file(path);
    const std::string expected = text.substr(0, text.find('\n')).substr(std::string("; expect: ").size());
    const Ending ending = run({"--check", path});
    CAPTURE(path);
    CAPTURE(ending.out);
    ++files;
    CHECK(ending.status == (expected == "error" ? 1 : 0));
    if (expected == "error") {
      CHECK(ending.out.starts_with("(error \"" + path + ":"));
      CHECK(ending.out.find('\n') == ending.out.size() - 1);
      continue;
    }
    std::istringstream allowed(expected), given(ending.out);
    for (std::string choices, answer; allowed >> choices;) {
      REQUIRE(static_cast<bool>(given >> answer));
      CHECK(contains("|" + choices + "|", "|" + answer + "|"));
    }
  }
  CHECK(files > 20);
}

TEST_CASE("the witnesses that version 0.1.0 printed are still read, and valid") {
  for (const std::string name : {"model", "derivation", "repeat"}) {
    const std::string path = std::string(std::getenv("TRAWL_SOURCE")) + "/tests/cli/released/" + name;
    CHECK(run({"--check-witness", path + ".witness", path + ".smt2"}).out ==
          (name == "model" ? "valid model\n" : "valid derivation\n"));
  }
}

TEST_CASE("Z3's parameters stand anywhere, and those that mean nothing here are named under -v") {
  const Scratch scratch;
  const std::string file = scratch.write("a=b", reaches("5"));
  const Ending quiet = run({"-smt2", "rlimit=20000000", "-nw", "-v:0", file, "fp.spacer.mbqi=false"});
  CHECK(quiet.out == "sat\n");
  CHECK(quiet.err.empty());
  CHECK(contains(run({"fp.spacer.mbqi=false", "-v:1", file}).err, "ignoring Z3's parameter fp.spacer.mbqi=false"));
  CHECK(contains(run({"smt.random_seed=9", "--set", "lia.cube=false", "--list-options"}).out, "\nseed=9 "));
  CHECK(run({"rlimit=many", file}).status == 2);
  const std::string script = hard_assertions() + "(check-sat)(get-info :reason-unknown)(pop)";
  CHECK(run({"rlimit=4000"}, script + "(check-sat)").out == "unknown\n(:reason-unknown \"tick limit\")\nsat\n");
  CHECK(run({"timeout=20"}, script).out == "unknown\n(:reason-unknown \"timeout\")\n");
}

TEST_CASE("--ticks ends the whole run, at the same point each time") {
  const std::string endless = "(declare-fun P (Int Int) Bool)(assert (P 1 0))(assert (forall ((x Int) (y Int))"
                              "(=> (P x y) (P (+ x x x y) (+ y 2)))))(assert (not (P 1000001 1000)))";
  for (const std::string &problem : {hard_assertions(), endless}) {
    const auto ticks = [&] {
      const Ending ending = run({"--ticks", "3000000", "--jobs", "1", "--engine", "bmc", "--stats=json"},
                                problem + "(check-sat)(check-sat)");
      CHECK(ending.out == "unknown\n");
      CHECK(contains(ending.err, "unknown: tick limit"));
      const std::string key = "\"total.ticks\":";
      return std::stoull(ending.err.substr(ending.err.find(key) + key.size()));
    };
    const auto first = ticks();
    CHECK(first >= 3000000);
    CHECK(first < 4000000);
    CHECK(ticks() == first);
  }
}

TEST_CASE("Horn clauses have values and cores") {
  CHECK(run({}, reaches("5") + "(get-value ((P (+ 1 1) true) (P 5 (P 0 true))))").out ==
        "sat\n(((P (+ 1 1) true) true)\n ((P 5 (P 0 true)) false))\n");
  CHECK(run({}, "(declare-fun P (Int) Bool)(assert (! (P 1) :named one))(assert (! (P 2) :named two))"
                "(assert (! (not (P 2)) :named |no two|))(check-sat)(get-unsat-core)")
            .out == "unsat\n(two |no two|)\n");
}

TEST_CASE("interpolants are for scripts without predicates") {
  const std::string named = "(declare-const x Int)(assert (! (<= x 0) :named A))(assert (! (> x 0) :named B))";
  const std::string question = "(check-sat)(get-interpolants A B)";
  CHECK(run({}, "(set-option :produce-interpolants true)" + named + question).out == "unsat\n((<= x 0))\n");
  CHECK(run({}, reaches("4") + "(get-interpolants A B)").out.find("this logic has none") != std::string::npos);
}

TEST_CASE("a reason is given once, and a client that never reads any is not stalled") {
  const Scratch scratch;
  std::string same = "(set-logic QF_LIA)(declare-const x Int)", different = same;
  same += "(assert (= (^ x x) 2))";
  for (int i = 0; i < 3000; ++i) {
    same += "(check-sat)";
    different += "(push)(assert (= x (^ x 5)))(check-sat)(pop)\n";
  }
  CHECK(std::ranges::count(run({}, same).err, '\n') == 1);
  const std::string pipe = scratch.path("pipe");
  CHECK(shell("mkfifo " + pipe + "; timeout 60 $TRAWL " + scratch.write("different", different) + " 2<>" + pipe +
              " | wc -l") == "3000\n");
}

TEST_CASE("both output channels can be moved") {
  const Scratch scratch;
  const Ending ending =
      run({}, "(set-option :diagnostic-output-channel \"stdout\")(assert (= 0.5 (^ 2.0 0.5)))(check-sat)"
              "(set-option :regular-output-channel \"" +
                  scratch.path("out") +
                  "\")(echo \"a\")"
                  "(set-option :regular-output-channel \"stderr\")(echo \"b\")(reset)(echo \"c\")");
  CHECK(ending.out.starts_with("trawl: unknown: "));
  CHECK(ending.out.ends_with("\nunknown\n\"c\"\n"));
  CHECK(read_file(scratch.path("out")) == "\"a\"\n");
  CHECK(ending.err.starts_with("\"b\"\n"));
}

TEST_CASE("a damaged gzip file gives no verdict, as a file or as standard input") {
  const Scratch scratch;
  const std::string plain = scratch.write("plain", "(check-sat)(exit)" + std::string(200000, ' '));
  std::string packed = shell("gzip -c " + plain);
  CHECK(shell("$TRAWL <" + scratch.write("good", packed)) == "sat\n");
  packed[packed.size() - 6] ^= 1;
  const std::string path = scratch.write("bad", packed);
  CHECK(shell("$TRAWL " + path + "; echo $?") == "(error \"" + path + ": the gzip data is damaged\")\n1\n");
  CHECK(shell("$TRAWL <" + path) == "(error \"<stdin>: the gzip data is damaged\")\n");
}

#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__) // They need terabytes of address space.
TEST_CASE("running out of address space ends in unknown, in GMP too") {
  const Scratch scratch;
  std::string numbers = "(set-logic QF_LIA)(declare-const x Int)(define-const n0 Int 3)";
  for (int i = 1; i < 20; ++i)
    numbers += "(define-const n" + std::to_string(i) + " Int (* n" + std::to_string(i - 1) + " n" +
               std::to_string(i - 1) + "))";
  for (int i = 0; i < 3000; ++i) numbers += "(assert (> x (+ n19 " + std::to_string(i) + ")))";
  const std::string deep = "(declare-fun P (Int Int) Bool)(assert (P 1 0))(assert (forall ((x Int) (y Int))"
                           "(=> (P x y) (P (* 1000000007 x) (+ y 1)))))(assert (not (P 5 1000000)))";
  for (const std::string &problem : {numbers, deep})
    for (const std::string kilobytes : {"70000", "100000"}) {
      const std::string path = scratch.write("problem", problem + "(check-sat)");
      CHECK(shell("ulimit -v " + kilobytes + "; $TRAWL --engine bmc " + path + " 2>&1; echo $?") ==
            "unknown\ntrawl: unknown: out of memory\n0\n");
    }
}
#endif

TEST_CASE("wrong usage has status 2, and says what is wrong") {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"--frobnicate"}, "--frobnicate"},
      {{"--engine", "magic"}, "'magic'"},
      {{"--set", "simplex.pivit=bland"}, "did you mean 'simplex.pivot'"},
      {{"--set", "seed"}, "NAME=VALUE"},
      {{"--timeout", "nan"}, "seconds"},
      {{"--memory=-1"}, "megabytes"},
      {{"--stats=xml"}, "'xml'"},
      {{"--preset", "paper", "--engine", "pdr"}, "trl"},
      {{"one", "two"}, "two"},
  };
  for (const auto &each : cases) {
    const Ending ending = run(each.first);
    CAPTURE(ending.err);
    CHECK(ending.status == 2);
    CHECK(ending.out.empty());
    CHECK(contains(ending.err, each.second));
  }
}

TEST_CASE("--set overrides the preset, wherever it stands") {
  CHECK(contains(run({"--list-options", "--preset", "paper"}).out, "simplify.slice=false"));
  const std::string list = run({"--set", "simplify.slice=on", "--preset=paper", "--seed", "7", "--list-options"}).out;
  CHECK(contains(list, "simplify.slice=true"));
  CHECK(contains(list, "\nseed=7 "));
  CHECK(contains(run({"--list-options", "--preset", "paper"}).out, "project.sip=all"));
  CHECK(
      contains(run({"--list-options", "--set", "project.sip=branch", "--preset", "paper"}).out, "project.sip=branch"));
}

TEST_CASE("a file that cannot be read gets an error that names the cause") {
  const Scratch scratch;
  const auto fails_with = [](const std::string &path, const std::string &cause) {
    const Ending ending = run({path});
    return ending.status == 1 && ending.out.starts_with("(error \"") && contains(ending.out, cause);
  };
  CHECK(fails_with(scratch.path("missing"), "No such file"));
  CHECK(fails_with(scratch.path(""), "folder"));
  CHECK(fails_with(scratch.write("blank", ""), "is empty"));
}

TEST_CASE("over a pipe, with the flags of Z3, each command is answered at once") {
  Process process({"-in", "-smt2", "-t:600000", "-T:600"});
  process.send("(set-logic QF_LIA)(declare-const x Int)(assert (= (* 2 x) 6))(check-sat)");
  CHECK(process.read_line() == "sat\n");
  process.send("(get-value (x))");
  CHECK(process.read_line() == "((x 3))\n");
  process.send("(exit)");
  CHECK(process.wait().status == 0);
}

TEST_CASE("-model prints a model, and no derivation") {
  CHECK(contains(run({"-model"}, reaches("5")).out, "sat\n(\n  (define-fun P "));
  CHECK(run({"-model"}, reaches("4")).out == "unsat\n");
}

TEST_CASE("a printed witness passes --check-witness for its problem, and for no other") {
  const Scratch scratch;
  for (const std::string value : {"5", "4", "2000000000000"}) {
    const std::string saved = scratch.write("witness", run({"--witness"}, reaches(value)).out);
    const Ending same = run({"--check-witness", saved}, reaches(value));
    CHECK(same.out == (value == "5" ? "valid model\n" : "valid derivation\n"));
    CHECK(same.status == 0);
    const Ending other = run({"--check-witness", saved}, reaches("2"));
    CHECK(other.out.starts_with("invalid "));
    CHECK(other.status == 1);
  }
}

TEST_CASE("a derivation of up to 100,000 steps is printed without repeats") {
  const std::string plain = run({"--witness"}, reaches("40000")).out;
  CHECK(std::ranges::count(plain, '\n') == 20004);
  CHECK(plain.ends_with("(2 (P 40000 true))\n  (3 false))\n"));
  CHECK(run({"--witness"}, reaches("200000")).out.find("(repeat ") != std::string::npos);
}

TEST_CASE("a saved witness may be written by hand") {
  const Scratch scratch;
  const auto verdict = [&](const std::string &value, const std::string &witness) {
    return run({"--check-witness", scratch.write("witness", witness)}, reaches(value)).out;
  };
  CHECK(verdict("5", "(model (define-fun even ((n Int)) Bool (exists ((h Int)) (= n (* 2 h))))"
                     "(define-fun P ((n Int) (b Bool)) Bool (even n)))") == "valid model\n");
  CHECK(verdict("5", "((define-fun P ((n Int) (b Bool)) Bool (forall ((h Int)) (distinct n (+ h h 1)))))") ==
        "valid model\n");
  CHECK(verdict("5", "((define-fun P ((n Int) (b Bool)) Bool (= n (* 2 (div n 2)))))") == "valid model\n");
  CHECK(
      verdict("200",
              "(derivation (1 (P 0 true)) (repeat a 10 (repeat b 10 (2 (P (- (/ (* 40 a) 2) (* (- 2) b) (- 2)) true))))"
              "(3 false))") == "valid derivation\n");
  CHECK(contains(verdict("5", "sat\n()"), "witness:2:1: the model does not define P"));
  CHECK(contains(verdict("5", "((define-fun P ((n Int)) Bool true))"), "sorts"));
  CHECK(contains(verdict("4", "(derivation (1 (P i true)))"), "'i' is not the counter"));
}

TEST_CASE("--dump-queries writes a script that can be run") {
  const Scratch scratch;
  CHECK(run({"--preset", "paper", "--dump-queries", scratch.path("queries")}, reaches("5")).out == "sat\n");
  const Ending replay = run({scratch.path("queries")});
  CHECK(replay.status == 0);
  CHECK(contains(replay.out, "unsat\n"));
  CHECK_FALSE(contains(replay.out, "unknown"));

  const std::string input = scratch.write("input", reaches("5"));
  CHECK(run({"--dump-queries", input, input}).status == 1);
  CHECK(read_file(input) == reaches("5"));
}

TEST_CASE("--timeout ends a search, and a wait for input, with unknown and the statistics") {
  const Ending search = run({"--timeout", "0.2", "--stats=json"}, hard_assertions() + "(check-sat)(check-sat)");
  Process waiting({"--timeout", "0.05", "--stats=json"});
  for (const Ending &ending : {search, waiting.wait()}) {
    CHECK(ending.status == 0);
    CHECK(ending.out == "unknown\n");
    CHECK(contains(ending.err, "unknown: timeout\n{\"counts\":{"));
  }
}

TEST_CASE("after the timeout of one check, the script goes on") {
  const Ending ending = run(
      {"-t:20"}, hard_assertions() + "(check-sat)(get-info :reason-unknown)(pop)(set-option :timeout 0)(check-sat)");
  CHECK(ending.out == "unknown\n(:reason-unknown \"timeout\")\nsat\n");
}

TEST_CASE("--memory gives unknown") {
  const Ending ending = run({"--memory", "1"}, hard_assertions() + "(check-sat)");
  CHECK(ending.out == "unknown\n");
  CHECK(contains(ending.err, "memory"));
}

TEST_CASE("signals give unknown and the statistics") {
  for (const int signal : {SIGINT, SIGTERM, SIGXCPU}) {
    Process process({"--stats"});
    process.send(hard_assertions() + "(echo \"ready\")(check-sat)");
    REQUIRE(process.read_line() == "\"ready\"\n");
    process.signal(signal);
    const Ending ending = process.wait();
    CHECK(ending.status == 0);
    CHECK(ending.out == "unknown\n");
    CHECK(contains(ending.err, "total.cpu"));
  }
}

TEST_CASE("a signal between questions adds no answer") {
  Process process({});
  process.send("(check-sat)(echo \"ready\")");
  CHECK(process.read_line() == "sat\n");
  CHECK(process.read_line() == "\"ready\"\n");
  process.signal(SIGTERM);
  CHECK(process.wait().out.empty());
}

TEST_CASE("a closed pipe and a full disk are failures") {
  Process closed({}), full({}, "/dev/full");
  closed.close_output();
  for (Process *process : {&closed, &full}) {
    process->send("(check-sat)");
    const Ending ending = process->wait();
    CHECK(ending.status == 1);
    CHECK(contains(ending.err, "cannot write to standard output"));
  }
  CHECK(run({"--preset", "paper", "--dump-queries", "/dev/full"}, reaches("5")).status == 1);
}

} // namespace
} // namespace trawl::test
