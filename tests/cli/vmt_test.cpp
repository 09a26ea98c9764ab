#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

std::string countdown_path() { return std::string(std::getenv("TRAWL_SOURCE")) + "/tests/vmt/inputs/countdown.vmt"; }

TEST_CASE("VMT-LIB is recognised in a file, under gzip and on a pipe, unless --format says otherwise") {
  const std::string path = countdown_path(), all = "safe\nunsafe\nsafe\nunsafe\n";
  CHECK(run({path}).out == all);
  CHECK(shell("gzip -c " + path + " | $TRAWL") == all);
  CHECK(run({"--format", "smtlib", path}).out.empty());
  CHECK(run({}, read_file(path) + "(assert (< x 0)) (check-sat)").out == "sat\n");
  CHECK(run({"--format", "vmt"}, read_file(path) + "(check-sat)").out == all);
}

TEST_CASE("--property picks one by its index") {
  CHECK(run({"--property", "3", countdown_path()}).out == "unsafe\n");
  CHECK(contains(run({"--property", "4", countdown_path()}).out, "there is no property 4"));
  CHECK(run({"--property", "-1", countdown_path()}).status == 2);
  CHECK(run({"--property", "0", "--format", "ari", countdown_path()}).status == 2);
}

TEST_CASE("--check-witness takes the witnesses of all properties") {
  const Scratch scratch;
  const std::string path = countdown_path(), saved = run({"--witness", "--check", path}).out;
  CHECK(run({"--check-witness", scratch.write("right", saved), path}).out ==
        "valid proof of property 0\nvalid counterexample of property 1\n"
        "valid proof of property 2\nvalid counterexample of property 3\n");
  const Ending wrong = run({"--check-witness", scratch.write("wrong", "(proof 3 (ranks x))" + saved), path});
  CHECK(wrong.out.starts_with("invalid proof of property 3: "));
  CHECK(wrong.status == 1);
}

} // namespace
} // namespace trawl::test
