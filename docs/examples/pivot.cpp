// A pivot rule: repair the worst violation first, by the entry with the greatest coefficient for its column's length.
#include "parts.hpp"

#include <algorithm>
#include <cmath>

using namespace trawl::extend;

namespace {

class SteepRule final : public PivotRule {
public:
  explicit SteepRule(const Scope &scope) : scope_(scope), weight_(static_cast<double>(scope.option("steep.weight"))) {}

  std::size_t leaving(std::span<const Column> violated) override {
    const auto distance = [](const Column &column) {
      const Number &bound = column.lower && column.value < *column.lower ? *column.lower : *column.upper;
      return std::abs(column.value.approximate() - bound.approximate());
    };
    return std::ranges::max_element(violated, {}, distance) - violated.begin();
  }

  std::size_t entering(const Column & /*leaving*/, std::span<const Entry> entries) override {
    scope_.count("steep.choices");
    const auto merit = [&](const Entry &entry) {
      return std::abs(entry.coefficient.approximate()) / (1 + weight_ * static_cast<double>(entry.column.rows));
    };
    return std::ranges::max_element(entries, {}, merit) - entries.begin();
  }

private:
  Scope scope_;
  double weight_;
};

} // namespace

void add_steep_pivots(Extensions &extensions) {
  extensions.add_option("steep.weight", 1, 0, 100, "how much a long column counts against an entry");
  extensions.add_pivot_rule("steep", [](const Scope &scope) { return std::make_unique<SteepRule>(scope); });
}
