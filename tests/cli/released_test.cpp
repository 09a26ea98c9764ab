#include "tests/cli/process.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>

namespace trawl::test {
namespace {

TEST_CASE("the witnesses that version 0.2.0 printed are still read, and valid") {
  int samples = 0;
  for (const auto &entry :
       std::filesystem::directory_iterator(std::string(std::getenv("TRAWL_SOURCE")) + "/tests/cli/released/format-2")) {
    if (entry.path().extension() != ".witness") continue;
    const std::string witness = entry.path(), problem = std::filesystem::path(witness).replace_extension(".smt2");
    CAPTURE(witness);
    CHECK(run({"--check-witness", witness, problem}).out ==
          (contains(read_file(witness), "(derivation") ? "valid derivation\n" : "valid model\n"));
    ++samples;
  }
  CHECK(samples >= 14);
}

} // namespace
} // namespace trawl::test
