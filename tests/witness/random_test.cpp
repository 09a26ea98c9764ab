#include "tests/oracle.hpp"
#include "tests/witness/random_horn.hpp"

#include <doctest/doctest.h>

using namespace trawl;
using namespace trawl::test;

namespace {

/// Returns the number of runs that gave an answer.
std::size_t solve_in_every_way(const std::string &text, Answer truth, std::uint64_t option_seed) {
  std::size_t answers = 0;
  for (std::size_t configuration = 0; configuration < configurations(); ++configuration) {
    const Trial trial = run_trial(text, configuration, option_seed * (configuration + 1));
    INFO(trial.flags, "\n", text);
    CHECK(trial.fault == "");
    if (trial.answer == Answer::unknown) continue;
    ++answers;
    if (truth != Answer::unknown) CHECK(trial.answer == truth);
  }
  return answers;
}

} // namespace

TEST_CASE("every engine agrees with a search of the states, and its witnesses hold") {
  constexpr std::uint64_t systems = 120;
  std::size_t answers = 0, safe = 0;
  for (std::uint64_t seed = 1; seed <= systems; ++seed) {
    const RandomHorn horn = random_horn(seed, States::bounded);
    answers += solve_in_every_way(horn.text, horn.truth, seed % 2 == 0 ? 0 : seed);
    safe += horn.truth == Answer::sat ? 1 : 0;
  }
  CHECK(answers > systems * configurations() * 3 / 4);
  CHECK(safe > systems / 4);
  CHECK(safe < systems * 3 / 4);
}

TEST_CASE("on unbounded systems, random options give checked witnesses and z3's answers" *
          doctest::skip(!is_installed("z3"))) {
  constexpr std::uint64_t systems = 25;
  std::size_t answers = 0, references = 0;
  for (std::uint64_t seed = 1; seed <= systems; ++seed) {
    const RandomHorn horn = random_horn(seed, States::unbounded);
    const Answer truth = ask_z3(horn.text);
    references += truth != Answer::unknown ? 1 : 0;
    answers += solve_in_every_way(horn.text, truth, seed);
  }
  CHECK(references > systems / 2);
  CHECK(answers > systems * configurations() / 2);
}
