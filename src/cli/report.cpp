#include "src/cli/report.hpp"

#include <nlohmann/json.hpp>

namespace trawl::cli {

std::string as_table(const Statistics::Snapshot &statistics) {
  std::multimap<std::string, std::string> rows(statistics.notes.begin(), statistics.notes.end());
  for (const auto &[name, count] : statistics.counts) rows.emplace(name, std::to_string(count));
  for (const auto &[name, seconds] : statistics.seconds) rows.emplace(name, std::to_string(seconds) + " s");
  std::size_t width = 0;
  for (const auto &[name, value] : rows) width = std::max(width, name.size());
  std::string text;
  for (const auto &[name, value] : rows) text.append(name).append(width + 2 - name.size(), ' ').append(value) += '\n';
  return text;
}

std::string as_progress(const Statistics::Snapshot &statistics, std::int64_t seconds) {
  constexpr std::pair<std::string_view, const char *> shown[] = {
      {"solver.checks", " solver calls"}, {"pdr.lemmas", " lemmas"}, {"bmc.depth", " steps unrolled"}};
  std::string line = "trawl: " + std::to_string(seconds) + " s";
  for (const auto &[suffix, unit] : shown) {
    std::uint64_t total = 0;
    for (const auto &[name, count] : statistics.counts) total += name.ends_with(suffix) ? count : 0;
    if (total > 0) line += ", " + std::to_string(total) + unit;
  }
  return line;
}

std::string as_json(const Statistics::Snapshot &statistics) {
  const nlohmann::json object{
      {"counts", statistics.counts}, {"seconds", statistics.seconds}, {"notes", statistics.notes}};
  return object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

} // namespace trawl::cli
