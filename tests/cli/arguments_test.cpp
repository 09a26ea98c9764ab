#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cctype>
#include <sstream>

namespace trawl::test {
namespace {

const std::string even_steps = "(declare-fun P (Int Int) Bool)(assert (P 0 0))"
                               "(assert (forall ((x Int) (y Int)) (=> (P x y) (P (+ x 2) (+ y 1)))))"
                               "(assert (not (P 7 3)))(check-sat)";

bool lists(std::vector<std::string> arguments, const std::string &setting) {
  arguments.emplace_back("--list-options");
  return contains(run(arguments).out, "\n" + setting + " ");
}

TEST_CASE("an option of ours may be given as Z3's are") {
  CHECK(lists({"lia.cube=false"}, "lia.cube=false"));
  CHECK(lists({"simplify.slice=true", "--preset", "paper"}, "simplify.slice=true"));
  CHECK(lists({"--set", "lia.nodes=7", "lia.nodes=9"}, "lia.nodes=7"));
  CHECK(lists({"--seed", "7", "seed=9"}, "seed=7"));
  CHECK_FALSE(contains(run({"lia.cube=false", "-v"}, even_steps).err, "ignoring"));
  CHECK(run({"trl.exact=perhaps"}, even_steps).status == 2); // A retired option is ours too.
  const Ending wrong = run({"lia.cube=perhaps"}, even_steps);
  CHECK(wrong.status == 2);
  CHECK(contains(wrong.err, "false|true"));
}

TEST_CASE("the list of options has headings if it is filtered, and only options in a pipe") {
  const std::string plain = run({"--list-options"}).out, all = run({"--list-options=all"}).out;
  CHECK_FALSE(contains(plain, "\n#"));
  CHECK_FALSE(contains(plain, "\n\n"));
  CHECK(std::ranges::count(all, '[') == std::ranges::count(plain, '['));
  std::istringstream lines(all);
  // A component without a heading of its own shows by its name, in lower case.
  for (std::string line; std::getline(lines, line);)
    if (line.starts_with("# ")) CHECK_MESSAGE(std::isupper(line[2]) != 0, line);
  const std::string simplex = run({"--list-options=simplex"}).out;
  CHECK(simplex.starts_with("# The SMT solver: the simplex\nsimplex.pivot=sparse "));
  CHECK(std::ranges::count(simplex, '#') == 1);
  CHECK(run({"--list-options", "simplex"}).out == simplex);
  CHECK(contains(run({"--list-options=FARKAS"}).out, "\npdr.farkas=true "));
  CHECK(run({"--list-options=xyzzy"}).status == 2);
}

TEST_CASE("every option can be set to the value that is listed for it") {
  const std::string list = run({"--list-options"}).out;
  std::vector<std::string> arguments;
  std::istringstream lines(list);
  for (std::string line; std::getline(lines, line);) arguments.push_back(line.substr(0, line.find(' ')));
  arguments.emplace_back("--list-options");
  CHECK(run(arguments).out == list);
}

TEST_CASE("the help shows arguments as they are typed") {
  const std::string help = run({"--help"}).out;
  CHECK(contains(help, " [OPTIONS] [FILE]\n"));
  CHECK(contains(help, "--stats[=WORD] "));
  CHECK_FALSE(contains(help, "{"));
}

TEST_CASE("the share of an engine with several members is theirs together") {
  CHECK(lists({"portfolio.split=0"}, "portfolio.counters=0"));
  CHECK(lists({"portfolio.split=0"}, "portfolio.phases=0"));
  CHECK(lists({"portfolio.split=7"}, "portfolio.split=7"));
  CHECK(lists({"portfolio.split=0", "portfolio.phases=9"}, "portfolio.split=9"));
}

TEST_CASE("a whole number may be written in any way that is exact") {
  for (const std::string number : {"120", "0120", "+120", "12e1", "1.2E+2", "120.00", "1200e-1", ".12e3", "0x78"}) {
    CAPTURE(number);
    CHECK(lists({"--set", "lia.nodes=" + number}, "lia.nodes=120"));
  }
  CHECK(lists({"--seed", "1e9"}, "seed=1000000000"));
  CHECK(lists({"smt.random_seed=0.0e-7", "lia.nodes=09"}, "lia.nodes=9"));
  CHECK(run({"--ticks", "2e7", "--jobs", "08", "--memory", "4e3", "-t:6e5", "rlimit=1e6"}, even_steps).out == "sat\n");
  CHECK(run({"--ticks", "1e19"}, even_steps).out == "sat\n");
  CHECK(contains(run({"--jobs", "010", "-v", "--set", "invariants.first=false"}, even_steps).err, "10 cores"));
}

TEST_CASE("a number that is not whole, or too large, is wrong usage") {
  for (const std::string number :
       {"2.5", "1e-1", "1e", "e1", ".", "1.0.0", "-1", "1e20", "1e99999999999", "10000000000000000001", "inf"}) {
    CAPTURE(number);
    const Ending ending = run({"--ticks=" + number});
    CHECK(ending.status == 2);
    CHECK(contains(ending.err, "'" + number + "' is not a whole number of ticks"));
  }
  CHECK(run({"--set", "lia.nodes=1.00000000000000000001"}).status == 2);
  CHECK(run({"--set", "lia.nodes=-1e1"}).status == 2);
  CHECK(run({"rlimit=5e9"}).status == 2);
}

TEST_CASE("-v counts") {
  const auto told = [](std::vector<std::string> flags) {
    flags.insert(flags.end(), {"--preset", "paper"});
    return run(flags, even_steps).err.size();
  };
  CHECK(told({}) == 0);
  CHECK(told({"-v"}) > 0);
  CHECK(told({"-vv"}) > told({"-v"}) + 100);
  CHECK(told({"-v", "-v"}) > told({"-v"}) + 100);
}

} // namespace
} // namespace trawl::test
