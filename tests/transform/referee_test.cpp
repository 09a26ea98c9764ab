// The check of a witness before the answer, and what the portfolio does when it fails.
#include "src/engine/invariants/analysis.hpp"
#include "tests/transform/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

/// Counts from 0 in steps of 2, with the default's settings.
struct Evens : Limited {
  explicit Evens(const std::string &error)
      : Limited("(declare-fun P (Int) Bool)(assert (P 0))" + horn_clause("(x Int)", "(P x)", "(P (+ x 2))") +
                horn_clause("(x Int) (y Int)", "(P x) " + error, "false")) {
    options.check = false;
    options.settings.verbosity = 1;
    options.settings.log = &log;
  }

  /// An engine with the first turn, which says that every state is safe. `verification_of` does not look at its
  /// invariants, unless they are `cheap`.
  void add_liar(bool cheap = false) {
    const Engine lie = [cheap](const Task &task) {
      Safe safe = safe_by(task.system, {});
      safe.is_cheap_to_verify = cheap;
      return safe;
    };
    options.settings.registry.insert(options.settings.registry.begin(), {"liar", "liar", "a liar", lie, 100});
  }
  /// Counts the calls of the checker, which `decide` stands for.
  void check_by(const std::function<Finding(const Context &)> &decide) {
    options.checker = [this, decide](const Context &own, const Witness &) { return ++checks, decide(own); };
  }
  void check_for_ever() {
    check_by([](const Context &own) -> Finding {
      while (true) own.budget.spend(10000);
    });
  }
  Solution run() const { return trawl::solve(context, system, options); }
  bool has_logged(const std::string &text) const { return log.str().find(text) != std::string::npos; }

  std::ostringstream log;
  int checks = 0;
};

TEST_CASE("a lying engine is dropped, and another answers") {
  for (const bool demanded : {false, true})
    for (const unsigned jobs : {1, 4})
      for (const auto &[error, answer] : {std::pair("(= x 6)", Answer::unsat), {"(= x 7)", Answer::sat}}) {
        Evens test(error);
        test.add_liar();
        test.options.check = demanded;
        test.options.settings.jobs = jobs;
        test.options.settings.verbosity = 0;
        Solution solution = test.run();
        REQUIRE(solution.answer() == answer);
        CHECK(test.note("winner") != "liar");
        CHECK(test.count("check.confirmed") == (answer == Answer::sat ? 1 : 0));
        // With several jobs, another may have won before the liar spoke.
        if (jobs > 1) continue;
        CHECK(test.faults.starts_with("internal error in liar: the witness failed its check"));
        CHECK(test.count("check.refuted") == 1);
        CHECK_FALSE(test.fault(solution.witness(test.context)));
      }
}

TEST_CASE("a liar alone gives unknown, unless the check is off") {
  Evens test("(= x 6)");
  test.add_liar();
  test.configuration.use_engine("liar");
  std::vector<bool> standing;
  test.options.on_standing = [&](bool stands) { standing.push_back(stands); };
  CHECK(test.run().reason().starts_with("internal error in liar"));
  CHECK(standing == std::vector{true, false});
  test.configuration.set("portfolio.check", "false");
  CHECK(test.run().answer() == Answer::sat);
}

TEST_CASE("the model is built and checked once, and nothing is verified beside it") {
  for (const bool demanded : {false, true}) {
    Evens test("(= x 7)");
    test.options.check = demanded;
    test.check_by([](const Context &) { return Finding::confirmed(); });
    Solution solution = test.run();
    const std::uint64_t ticks = test.budget.spent();
    CHECK(std::holds_alternative<Interpretation>(solution.witness(test.context)));
    CHECK(test.budget.spent() == ticks);
    CHECK(test.checks == 1);
    CHECK(test.has_logged("check: the model is confirmed"));
    for (const auto &[name, seconds] : test.statistics.snapshot().seconds) CHECK_FALSE(name.ends_with("verify"));
  }
}

TEST_CASE("the verdict stands if the budget or a limit ends before the check does") {
  Evens test("(= x 7)");
  test.check_for_ever();
  SUBCASE("the budget") {}
  SUBCASE("ticks") { test.budget.limit_ticks(3000000); }
  SUBCASE("a stop") {
    test.check_by([&](const Context &own) {
      test.budget.stop("timeout");
      own.budget.poll();
      return Finding::refuted("too late");
    });
  }
  SUBCASE("memory") {
    test.check_by([](const Context &) -> Finding { throw std::bad_alloc(); });
  }
  CHECK(test.run().answer() == Answer::sat);
  CHECK(test.note("check") == "unfinished");
  CHECK(test.has_logged("the verdict stands"));
  CHECK(test.budget.spent() < (test.budget.stop_reason() != nullptr ? 4000000 : 50000000));
}

TEST_CASE("a model that will be asked for is built once, however small the budget of its check is") {
  for (const bool wanted : {false, true}) {
    Evens test("(= x 7)");
    int builds = 0;
    const Engine slow = [&](const Task &task) {
      return Safe{[&builds, proof = std::get<Safe>(find_invariants(task))](const Context &own) {
        ++builds;
        own.budget.spend(50000000);
        return proof.invariants(own);
      }};
    };
    test.options.settings.registry = {{"slow", "slow", "an engine whose model is dear", slow}};
    test.options.wants_model = wanted;
    CHECK_FALSE(test.fault(test.run().witness(test.context)));
    CHECK(builds == (wanted ? 1 : 2));
    CHECK(test.note("check") == (wanted ? "confirmed" : "unfinished"));
  }
}

TEST_CASE("after a check that does not end, the invariants at hand are still verified") {
  Evens test("(= x 6)");
  test.add_liar(true);
  test.configuration.use_engine("liar");
  test.check_for_ever();
  CHECK(test.run().reason() == "internal error in liar: an invariant does not exclude a query");
}

TEST_CASE("a check that is demanded must confirm the model") {
  Evens test("(= x 7)");
  test.check_by([](const Context &) { return Finding::undecided("too hard"); });
  CHECK(test.run().answer() == Answer::sat);
  CHECK(test.note("check") == "undecided");
  test.options.check = true;
  CHECK(test.run().reason() == "the model could not be checked: too hard");
  test.check_for_ever();
  test.budget.limit_ticks(3000000);
  CHECK(test.run().reason() == "tick limit");
  CHECK(test.faults.empty());
}

TEST_CASE("a model that simplification alone finds is checked too") {
  Evens test("(= x 7)");
  test.system.clauses.pop_back();
  test.check_by([](const Context &) { return Finding::refuted("no"); });
  CHECK(test.run().reason() == "internal error in simplification: the witness failed its check: no");
}

TEST_CASE("the presets leave the check off") {
  for (const char *preset : {"paper", "loat"}) {
    Evens test("(< x 0)");
    test.configuration.use_preset(preset);
    test.check_by([](const Context &) { return Finding::confirmed(); });
    CHECK(test.run().answer() == Answer::sat);
    CHECK(test.checks == 0);
  }
}

TEST_CASE("only a derivation that the checker confirms gives unsat, and the search ends if it confirms none") {
  Evens test("(= x 6)");
  test.check_by(
      [&](const Context &) { return test.checks < 3 ? Finding::undecided("not yet") : Finding::confirmed(); });
  CHECK(test.run().answer() == Answer::unsat);
  CHECK(test.checks == 3);
  CHECK(test.note("check") == "confirmed");
  test.check_by([](const Context &) { return Finding::undecided("never"); });
  CHECK(test.run().reason() == "never");
  CHECK(test.faults.empty());
  test.check_by([](const Context &) { return Finding::refuted("wrong"); });
  CHECK(test.run().reason() == "the witness failed its check: wrong");
  CHECK_FALSE(test.faults.empty());
}

TEST_CASE("after a counterexample that divides by zero, one that does not is found") {
  for (const char *engine : {"auto", "bmc", "pdr", "trl"}) {
    Evens test("(= (div 40 x) 5)");
    test.configuration.use_engine(engine);
    Solution solution = test.solve();
    REQUIRE(solution.answer() == Answer::unsat);
    CHECK(test.text(solution.witness(test.context)).find("(P 8)") != std::string::npos);
  }
}

TEST_CASE("the second attempt ends by itself, and its model does not count") {
  // No power of 2 is negative, which the portfolio proves, and BMC never does.
  for (const char *engine : {"auto", "bmc"}) {
    Limited test("(declare-fun P (Int) Bool)(assert (P 1))" + horn_clause("(x Int)", "(P x)", "(P (* x 2))") +
                 horn_clause("(x Int)", "(P x) (or (< x 0) (and (= x 1) (= (div 1 (- x 1)) 5)))", "false"));
    test.configuration.use_engine(engine);
    CHECK(test.solve().answer() == Answer::unknown);
    CHECK(test.count("check.retries") == 1);
    CHECK(test.budget.stop_reason() == nullptr);
  }
}

TEST_CASE("retired options are accepted with their old values, and noted") {
  Configuration configuration;
  configuration.set("trl.exact", "true");
  configuration.set("portfolio.pdr-local", "5");
  configuration.set("trl.signs", "false");
  CHECK(configuration.retirement_notes() ==
        std::vector<std::string>{"the option portfolio.pdr-local is retired, and has no effect",
                                 "the option trl.exact is retired, and has no effect"});
  CHECK_THROWS_AS(configuration.set("trl.prune", "5"), std::invalid_argument);
  const OptionTable table = configuration.table();
  CHECK(std::ranges::count(table.options(), "trl.exact", &Option::name) == 0);
}

} // namespace
} // namespace trawl::test
