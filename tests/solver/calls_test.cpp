// Random sequences of solver calls under random options, in the manner of CaDiCaL's tester Mobical (Artho, Biere and
// Seidl, TAP 2013). A failure is shrunk and printed.
#include "tests/oracle.hpp"
#include "tests/solver/effort.hpp"
#include "tests/solver/replay.hpp"

#include <doctest/doctest.h>

#include <deque>

namespace trawl::test {
namespace {

constexpr Mix mixes[] = {Mix::integers, Mix::reals,     Mix::numbers,         Mix::products,
                         Mix::arrays,   Mix::datatypes, Mix::real_containers, Mix::finite};

using Judge = std::function<std::string(const Trace &)>;

void report(Scenario &scenario, std::uint32_t seed, const Judge &fault_of) {
  const Trace least =
      shrink(scenario.terms, scenario.trace, [&](const Trace &each) { return !fault_of(each).empty(); });
  FAIL_CHECK("seed " << seed << ": " << fault_of(least) << "\n" << scenario.text(least));
}

/// Judges each model by evaluation, and each answer, core, implicant and elimination by the oracle.
void check_traces(Mix mix, std::uint32_t usual) {
  constexpr std::size_t calls = 16;
  const bool has_oracle = mix == Mix::finite || mix == Mix::products || is_installed("z3");
  Oracle oracle;
  std::uint32_t answered = 0;
  for (std::uint32_t first = 0; first < rounds(usual); first += usual) {
    std::deque<Scenario> scenarios;
    std::vector<Run> runs;
    for (std::uint32_t i = 0; i < usual; ++i) {
      Scenario &scenario = scenarios.emplace_back(mix, first + i, calls);
      runs.push_back(replay(scenario, scenario.trace));
      answered += std::ranges::any_of(runs.back().answers, [](Answer each) { return each != Answer::unknown; }) ? 1 : 0;
      oracle.add(scenario, has_oracle ? runs.back().claims : std::vector<Claim>());
    }
    const std::vector<std::string> wrong = oracle.judge();
    for (std::uint32_t i = 0; i < usual; ++i) {
      if (runs[i].fault.empty() && wrong[i].empty()) continue;
      CAPTURE(runs[i].fault);
      CAPTURE(wrong[i]);
      return report(scenarios[i], first + i, [&](const Trace &trace) {
        const Run run = replay(scenarios[i], trace);
        if (!runs[i].fault.empty()) return run.fault;
        Oracle single;
        single.add(scenarios[i], run.claims);
        return single.judge().front();
      });
    }
  }
  CHECK(answered > rounds(usual) / 2);
  if (!has_oracle || mix == Mix::products) return;
  CHECK(oracle.models > rounds(usual) / 2);
  CHECK(oracle.refutations > rounds(usual) / 2);
  CHECK(oracle.undecided < (oracle.models + oracle.refutations) / 5);
}

} // namespace

TEST_CASE("random calls on integers") { check_traces(Mix::integers, 60); }
TEST_CASE("random calls on reals with constants that nearly coincide") { check_traces(Mix::reals, 100); }
TEST_CASE("random calls on integers beside reals") { check_traces(Mix::numbers, 60); }
TEST_CASE("random calls on products") { check_traces(Mix::products, 30); }
TEST_CASE("random calls on arrays") { check_traces(Mix::arrays, 100); }
TEST_CASE("random calls on datatypes") { check_traces(Mix::datatypes, 40); }
TEST_CASE("random calls on reals inside arrays and datatypes") { check_traces(Mix::real_containers, 100); }
TEST_CASE("random calls on finite sorts, and on those of one value") { check_traces(Mix::finite, 150); }

TEST_CASE("after an interruption at any tick, the same solver goes on correctly") {
  constexpr std::size_t calls = 7;
  for (const Mix mix : mixes) {
    if (mix == Mix::products) continue; // A search that does not end has too many ticks.
    std::size_t interruptions = 0;
    const std::uint32_t seeds = rounds(mix == Mix::integers ? 12 : 2);
    for (std::uint32_t seed = 0; seed < seeds; ++seed) {
      Scenario scenario(mix, seed, calls);
      const Judge fault_of = [&](const Trace &trace) { return interrupt_everywhere(scenario, trace, interruptions); };
      if (!fault_of(scenario.trace).empty()) return report(scenario, seed, fault_of);
    }
    CHECK(interruptions > 10 * seeds);
  }
}

TEST_CASE("the self-check changes neither an answer nor a tick") {
  constexpr std::size_t calls = 6;
  for (const Mix mix : mixes)
    for (std::uint32_t seed = 0; seed < rounds(12); ++seed) {
      CAPTURE(static_cast<int>(mix));
      CAPTURE(seed);
      const auto run = [&](const char *checked) {
        Scenario scenario(mix, seed, calls);
        scenario.trace.settings["solver.self-check"] = checked;
        const Run result = replay(scenario, scenario.trace);
        return std::tuple(result.fault, result.answers, result.ticks);
      };
      CHECK(run("true") == run("false"));
    }
}

TEST_CASE("shrinking keeps only the settings, calls and parts of formulas that a failure needs") {
  Scenario scenario(Mix::integers, 1, 16);
  REQUIRE(!scenario.trace.settings.empty());
  const Formula culprit = scenario.terms.variable(scenario.terms.fresh(Sort::boolean, "culprit"));
  scenario.trace.input = Solver::Input::encode;
  scenario.trace.calls[5] = {Call::Kind::add, {scenario.terms.disjunction({scenario.made.cube(), culprit})}, 1};
  const auto fails = [&](const Trace &trace) { return scenario.text(trace).find("culprit") != std::string::npos; };
  CHECK(scenario.text(shrink(scenario.terms, scenario.trace, fails)) ==
        "input encode\ndeclare culprit Bool\nadd culprit\n");
}

} // namespace trawl::test
