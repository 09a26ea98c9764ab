#include "tests/oracle.hpp"
#include "tests/witness/bench.hpp"
#include "tests/witness/random_horn.hpp"

#include <random>

namespace trawl::test {
namespace {

std::string configure(Bench &bench, std::size_t configuration) {
  const std::vector<std::string> engines = engine_names(built_in_engines());
  if (configuration < engines.size()) {
    bench.configuration.use_engine(engines[configuration]);
    return "--engine " + engines[configuration];
  }
  const std::string preset = configuration == engines.size() ? "paper" : "loat";
  bench.configuration.use_preset(preset);
  return "--preset " + preset;
}

std::string draw_options(Bench &bench, std::uint64_t seed) {
  const OptionTable table = bench.configuration.table();
  std::mt19937_64 random(seed);
  std::string flags;
  for (const Option &option : table.options()) {
    if (random() % 3 != 0) continue;
    // Up to twice the default, since the ranges reach far beyond what is useful.
    const std::int64_t high = std::min(option.high, std::max(2 * option.get(), option.low + 8));
    option.set(option.low + static_cast<std::int64_t>(random() % (high - option.low + 1)));
    bench.configuration.set(option.name, option.value());
    flags += " --set " + option.name + "=" + option.value();
  }
  return flags;
}

void forget_assignments(Steps &steps) {
  for (auto &step : steps) {
    if (auto *repeat = std::get_if<Repeat>(&step))
      forget_assignments(repeat->steps);
    else
      std::get<Inference>(step).clause.reset();
  }
}

std::string solve_and_check(Bench &bench, Answer &answer) {
  constexpr std::uint64_t ticks = 10000000;
  Solution solution;
  bench.budget.attempt(ticks, [&] { solution = bench.solve(); });
  answer = solution.answer();
  for (const auto &[name, count] : bench.statistics.snapshot().counts)
    if (name.ends_with("witness.rejected") && count > 0) return "a witness was rejected: " + solution.reason();
  if (answer != Answer::unsat) return {};
  Derivation printed = std::get<Derivation>(solution.witness(bench.context));
  forget_assignments(printed.steps);
  if (const auto fault = bench.fault(printed)) return *fault;
  const std::string text = bench.text(printed);
  return bench.fault(bench.read(text)).value_or("");
}

} // namespace

std::size_t configurations() { return engine_names(built_in_engines()).size() + 2; }

Trial run_trial(const std::string &text, std::size_t configuration, std::uint64_t option_seed) {
  Bench bench(text);
  Trial trial;
  trial.flags = "--jobs 1 --check " + configure(bench, configuration);
  if (option_seed != 0) trial.flags += draw_options(bench, option_seed);
  bench.configuration.set("trl.self-check", "true");
  trial.flags += " --set trl.self-check=true";
  // Only a safety net: the limit is in ticks.
  bench.budget.set_deadline(Budget::Clock::now() + std::chrono::seconds(20));
  try {
    trial.fault = solve_and_check(bench, trial.answer);
  } catch (const std::exception &error) {
    trial.fault = std::string("exception: ") + error.what();
  }
  return trial;
}

Answer ask_z3(const std::string &text) {
  const std::string answer = ask("z3 -T:2", text);
  return answer == "sat\n" ? Answer::sat : answer == "unsat\n" ? Answer::unsat : Answer::unknown;
}

} // namespace trawl::test
