// A short run of the fuzz target, with mutations that repeat.
#include "tests/fuzz/reader_target.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <sstream>
#include <vector>

namespace trawl::fuzz {
namespace {

std::vector<std::string> seeds() {
  const char *source = std::getenv("TRAWL_SOURCE");
  REQUIRE(source != nullptr);
  std::vector<std::string> texts;
  for (const char *folder : {"tests/fuzz/seeds", "tests/smtlib/inputs"}) {
    for (const auto &entry : std::filesystem::directory_iterator(std::filesystem::path(source) / folder)) {
      std::ostringstream text;
      text << std::ifstream(entry.path()).rdbuf();
      texts.push_back(text.str());
    }
  }
  std::sort(texts.begin(), texts.end());
  return texts;
}

/// The start and length of an atom or a list near a random place.
std::pair<std::size_t, std::size_t> random_part(const std::string &text, std::mt19937 &random) {
  const std::size_t start = text.find_last_of(" (\n", random() % text.size());
  if (start == std::string::npos) return {0, 0};
  if (text[start] != '(') return {start + 1, std::min(text.find_first_of(" ()\n", start + 1), text.size()) - start - 1};
  std::size_t end = start + 1;
  for (int depth = 1; depth > 0 && end < text.size(); ++end) depth += (text[end] == '(') - (text[end] == ')');
  return {start, end - start};
}

TEST_CASE("mutated scripts are read or refused, and break no promise of the reader") {
  const std::vector<std::string> texts = seeds();
  std::mt19937 random(1);
  std::map<Reading, int> outcomes;
  for (int round = 0; round < 5000; ++round) {
    std::string text = texts[random() % texts.size()];
    const std::string donor = random() % 2 == 0 ? text : texts[random() % texts.size()];
    const auto [start, length] = random_part(text, random);
    const auto [from, count] = random_part(donor, random);
    text.replace(start, length, donor, from, count);
    if (random() % 8 == 0 && !text.empty()) text[random() % text.size()] = static_cast<char>(random());
    CAPTURE(text);
    CHECK_NOTHROW(++outcomes[read_bytes(text)]);
  }
  CHECK(outcomes[Reading::accepted] > 500);
  CHECK(outcomes[Reading::refused] > 500);
}

} // namespace
} // namespace trawl::fuzz
