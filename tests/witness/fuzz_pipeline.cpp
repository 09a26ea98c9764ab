// Fuzzes the whole pipeline: random clauses under every engine with random options, each witness checked, each answer
// compared with a search of the states (odd seeds) or with z3 (even seeds).
#include "tests/oracle.hpp"
#include "tests/witness/random_horn.hpp"

#include <filesystem>
#include <fstream>
#include <iostream>

namespace {

using namespace trawl;
using namespace trawl::test;

struct Tally {
  std::uint64_t systems = 0, compared = 0, failures = 0, answers[3] = {};
};

void fuzz(std::uint64_t seed, const std::filesystem::path &folder, Tally &tally) {
  const RandomHorn horn = random_horn(seed, seed % 2 == 1 ? States::bounded : States::unbounded);
  // It is there to be found after a crash.
  std::ofstream(folder / "current.smt2") << "; seed " << seed << '\n' << horn.text;
  const Answer truth = horn.truth != Answer::unknown ? horn.truth : ask_z3(horn.text);
  ++tally.systems;
  for (std::size_t configuration = 0; configuration < configurations(); ++configuration) {
    const bool defaults = (seed / 2 + configuration) % 4 == 0;
    Trial trial = run_trial(horn.text, configuration, defaults ? 0 : 1 + seed * configurations() + configuration);
    ++tally.answers[static_cast<int>(trial.answer)];
    if (trial.answer != Answer::unknown && truth != Answer::unknown) {
      ++tally.compared;
      if (trial.answer != truth) trial.fault += " the answer differs from the reference";
    }
    if (trial.fault.empty()) continue;
    ++tally.failures;
    const auto path = folder / (std::to_string(seed) + "-" + std::to_string(configuration) + ".smt2");
    std::ofstream(path) << "; " << trial.fault << "\n; " << trial.flags << '\n' << horn.text;
    std::cout << path.string() << ": " << trial.fault << std::endl;
  }
  std::filesystem::remove(folder / "current.smt2");
}

} // namespace

int main(int count, char **arguments) try {
  if (count != 5) throw std::invalid_argument("four arguments are needed");
  const std::uint64_t first = std::stoull(arguments[1]), last = std::stoull(arguments[2]);
  const auto end = Budget::Clock::now() + std::chrono::seconds(std::stoul(arguments[3]));
  std::filesystem::create_directories(arguments[4]);
  if (!is_installed("z3")) std::cout << "skipped: z3 is not installed, so even seeds have no reference answer\n";
  Tally tally;
  for (std::uint64_t seed = first; seed <= last && Budget::Clock::now() < end; ++seed) fuzz(seed, arguments[4], tally);
  std::cout << tally.systems << " systems: " << tally.answers[0] << " sat, " << tally.answers[1] << " unsat, "
            << tally.answers[2] << " unknown; " << tally.compared << " compared, " << tally.failures << " failures\n";
  return tally.failures == 0 ? 0 : 1;
} catch (const std::exception &error) {
  std::cerr << error.what() << "\nusage: fuzz-pipeline FIRST_SEED LAST_SEED SECONDS FOLDER_FOR_FAILURES\n";
  return 2;
}
