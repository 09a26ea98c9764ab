#include "solver/theory/arith/stones.hpp"

#include <map>
#include <set>

namespace trawl {

void SteppingStones::order_variables() {
  constexpr std::size_t most_neighbours = 24;
  const std::size_t count = simplex_.column_count();
  ordered_columns_ = count - own_.size();
  std::vector<HashSet<std::uint32_t>> neighbours(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::vector<Monomial> &parts = simplex_.sum(Column{i}).monomials();
    if (parts.size() > most_neighbours || own_.contains(Column{i})) continue;
    budget_.charge(parts.size() * parts.size());
    for (const Monomial &a : parts)
      for (const Monomial &b : parts)
        if (a.var != b.var) neighbours[a.var.slot()].insert(b.var.slot());
  }
  std::set<std::pair<std::size_t, std::uint32_t>> queue;
  for (std::uint32_t i = 0; i < count; ++i)
    if (simplex_.is_variable(Column{i})) queue.emplace(neighbours[i].size(), i);
  places_.assign(count, unordered);
  for (std::uint32_t place = 0; !queue.empty() && queue.begin()->first <= most_neighbours; ++place) {
    const std::uint32_t next = queue.extract(queue.begin()).value().second;
    places_[next] = place;
    for (const std::uint32_t each : neighbours[next]) {
      budget_.charge(10 + neighbours[next].size());
      queue.erase({neighbours[each].size(), each});
      neighbours[each].insert(neighbours[next].begin(), neighbours[next].end());
      neighbours[each].erase(each);
      neighbours[each].erase(next);
      queue.emplace(neighbours[each].size(), each);
    }
  }
}

// Most partial sums come only once, or always in the same way. An atom would not shorten any proof then.
bool SteppingStones::recurs(const Inequality &sum, const std::vector<Lit> &reasons) {
  constexpr std::size_t least_ways = 3, most_variables = 6, most_histories = 1 << 18;
  const Linear &excess = sum.excess;
  if (excess.is_constant() || excess.monomials().size() > most_variables || reasons.size() < 2) return false;
  Linear reduced = excess;
  reduced.divide(gcd(excess.content(), excess.constant()));
  std::size_t way = 0;
  for (const Lit reason : reasons) way += mix(0, code(reason));
  if (histories_.size() == most_histories) histories_.clear();
  History &history = histories_[mix(reduced.hash(), sum.strict ? 1 : 0)];
  if (history.ways < least_ways && std::exchange(history.last_reasons, way) != way) ++history.ways;
  return history.ways == least_ways;
}

std::vector<Lit> SteppingStones::shorten(const std::vector<std::pair<Lit, Inequality>> &bounds, const Lay &lay) {
  // The order is made anew when the formula has grown by a quarter.
  if (simplex_.column_count() - own_.size() > ordered_columns_ + ordered_columns_ / 4) order_variables();
  struct Part {
    Inequality sum;
    std::vector<Lit> reasons;
  };
  const auto first_place = [&](const Inequality &sum) {
    std::uint32_t least = unordered;
    for (const Monomial &each : sum.excess.monomials())
      if (each.var.slot() < places_.size()) least = std::min(least, places_[each.var.slot()]);
    return least;
  };
  // Each bucket has the bounds whose first variable is the same, which cancels in their sum.
  std::map<std::uint32_t, Part> buckets;
  const auto put = [&](std::uint32_t place, const Inequality &sum, std::span<const Lit> reasons) {
    budget_.charge(10 + 2 * sum.excess.monomials().size());
    Part &bucket = buckets[place];
    bucket.sum.excess += sum.excess;
    bucket.sum.strict = bucket.sum.strict || sum.strict;
    bucket.reasons.insert(bucket.reasons.end(), reasons.begin(), reasons.end());
  };
  for (const auto &[reason, bound] : bounds) put(first_place(bound), bound, {&reason, 1});
  while (buckets.size() > 1) {
    const auto node = buckets.extract(buckets.begin());
    Part &part = node.mapped();
    if (recurs(part.sum, part.reasons))
      if (const Lit stone = lay(part.sum, part.reasons); stone != Lit::none) part.reasons = {stone};
    // The variable stays if a conflict leaves out its permanent bounds.
    const std::uint32_t place = first_place(part.sum);
    put(place > node.key() ? place : unordered, part.sum, part.reasons);
  }
  return std::move(buckets.begin()->second.reasons);
}

} // namespace trawl
