#include "solver/theory/arith/rules.hpp"

#include "solver/base/options.hpp"
#include "solver/theory/arith/simplex.hpp"

#include <algorithm>
#include <random>

namespace trawl {
namespace {

/// Keeps the tableau sparse: a pivot changes every row that has the entering column.
class SparseRule final : public PivotRule {
public:
  explicit SparseRule(std::int64_t seed) : random_(seed) {}

  std::size_t entering(const Simplex &simplex, const Tableau::Row & /*row*/,
                       std::span<const Tableau::Entry *const> entries) override {
    // A column without bounds cannot be pushed out of them, and a unit coefficient keeps values integer.
    constexpr std::size_t factor_for_bounds = 4, cost_of_fractions = 8;
    std::size_t best = 0, best_cost = SIZE_MAX, ties = 0;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const Column column = entries[i]->column;
      const std::size_t cost =
          simplex.tableau().uses(column).size() * (simplex.is_bounded(column) ? factor_for_bounds : 1) +
          (entries[i]->coefficient.is_unit() ? 0 : cost_of_fractions);
      if (cost > best_cost) continue;
      ties = cost < best_cost ? 1 : ties + 1;
      best_cost = cost;
      if (ties == 1 || random_() % ties == 0) best = i;
    }
    return best;
  }

private:
  std::minstd_rand random_;
};

class FirstRule : public BranchRule {
public:
  std::size_t choose(const Simplex & /*simplex*/, std::span<const Column> fractional) override {
    return std::ranges::min_element(fractional) - fractional.begin();
  }
};

/// A narrow range is soon exhausted.
class NarrowRule final : public FirstRule {
public:
  std::size_t choose(const Simplex &simplex, std::span<const Column> fractional) override {
    std::size_t best = FirstRule::choose(simplex, fractional);
    std::optional<Integer> narrowest;
    for (std::size_t i = 0; i < fractional.size(); ++i) {
      const Simplex::Bound *low = simplex.bound(fractional[i], lower_end),
                           *high = simplex.bound(fractional[i], upper_end);
      if (low == nullptr || high == nullptr || (narrowest && high->value - low->value >= *narrowest)) continue;
      narrowest = high->value - low->value;
      best = i;
    }
    return best;
  }
};

class RandomRule final : public BranchRule {
public:
  explicit RandomRule(std::uint64_t seed) : random_(seed) {}
  std::size_t choose(const Simplex & /*simplex*/, std::span<const Column> fractional) override {
    return random_() % fractional.size();
  }

private:
  std::minstd_rand random_;
};

} // namespace

std::size_t BlandRule::entering(const Simplex & /*simplex*/, const Tableau::Row & /*row*/,
                                std::span<const Tableau::Entry *const> entries) {
  return std::ranges::min_element(entries, {}, &Tableau::Entry::column) - entries.begin();
}

std::shared_ptr<PivotRule> make_pivot_rule(const Context &context) {
  if (const auto *make = replacement(context, &Parts::pivot)) return (*make)(context);
  switch (context.options.pivot) {
  case SolverOptions::pivot_choice::bland: return std::make_shared<BlandRule>();
  case SolverOptions::pivot_choice::sparse: break;
  }
  return std::make_shared<SparseRule>(context.options.seed + 1);
}

std::shared_ptr<BranchRule> make_branch_rule(const Context &context) {
  if (const auto *make = replacement(context, &Parts::branch)) return (*make)(context);
  switch (context.options.branch) {
  case SolverOptions::branch_choice::first: return std::make_shared<FirstRule>();
  case SolverOptions::branch_choice::random:
    return std::make_shared<RandomRule>(context.options.seed + context.budget.spent());
  case SolverOptions::branch_choice::narrow: break;
  }
  return std::make_shared<NarrowRule>();
}

} // namespace trawl
