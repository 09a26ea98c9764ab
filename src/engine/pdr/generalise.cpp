#include "src/engine/pdr/generalise.hpp"

#include <algorithm>

namespace trawl {
namespace {

class Generaliser {
public:
  Generaliser(const Task &task, Frames &frames, LocationId location, Level level)
      : terms_(task.context.terms), frames_(frames), location_(location), level_(level) {}

  /// Tries each literal once, the first one first.
  void drop_literals(Cube &cube) {
    constexpr int most_failures = 24;
    int failures = 0;
    for (const Formula literal : Cube(cube)) {
      Cube smaller = cube;
      if (std::erase(smaller, literal) == 0 || adopt(cube, smaller)) continue;
      if (++failures == most_failures) return;
    }
  }

  /// The sums that the simplex found come last among the assumptions' cores, so the literals are dropped in their
  /// favour.
  void use_farkas_sums(Cube &cube, Cube sums) {
    constexpr std::size_t most_sums = 6;
    std::sort(sums.begin(), sums.end());
    sums.erase(std::unique(sums.begin(), sums.end()), sums.end());
    std::erase_if(sums, [&](Formula sum) { return std::ranges::count(cube, sum) > 0; });
    if (sums.empty() || sums.size() > most_sums || inequalities(cube).size() < 2) return;
    Cube combined = cube;
    std::erase_if(combined, [&](Formula literal) { return literal.is_inequality(); });
    Cube only_sums = combined;
    only_sums.insert(only_sums.end(), sums.begin(), sums.end());
    if (adopt(cube, only_sums)) return drop_sums(cube, sums);
    for (const Formula sum : sums) {
      // A sum stands for the inequalities whose variables it has, in the same direction.
      combined = cube;
      const Linear total = sum.excess();
      const std::size_t replaced = std::erase_if(combined, [&](Formula literal) {
        if (!literal.is_inequality()) return false;
        const Linear part = literal.excess();
        return std::ranges::any_of(part.monomials(), [&](const Monomial &m) {
          return total.coefficient(m.var).sign() == m.coefficient.sign();
        });
      });
      combined.push_back(sum);
      if (replaced >= 2 && replaced + 1 <= inequalities(cube).size()) adopt(cube, combined);
    }
  }

  /// A conflict that the solver has learned before leaves no sum; the plain one is the commonest.
  void add_pairs(Cube &cube) {
    constexpr std::size_t most_inequalities = 3;
    const Cube bounds = inequalities(cube);
    for (std::size_t i = 0; bounds.size() <= most_inequalities && i < bounds.size(); ++i)
      for (std::size_t j = 0; j < i; ++j) {
        const Formula sum =
            terms_.bound(bounds[i].excess() + bounds[j].excess(), bounds[i].is_strict() || bounds[j].is_strict());
        Cube combined = cube;
        std::erase_if(combined, [&](Formula literal) { return literal == bounds[i] || literal == bounds[j]; });
        combined.push_back(sum);
        if (sum.has_term() && adopt(cube, combined)) return add_pairs(cube);
      }
  }

private:
  static Cube inequalities(Cube cube) {
    std::erase_if(cube, [](Formula literal) { return !literal.is_inequality(); });
    return cube;
  }

  void drop_sums(Cube &cube, const Cube &sums) {
    for (const Formula sum : sums)
      if (Cube smaller = cube; inequalities(cube).size() > 1 && std::erase(smaller, sum) > 0) adopt(cube, smaller);
  }

  bool adopt(Cube &cube, const Cube &weaker) { return !frames_.find_entry(location_, weaker, level_, &cube); }

  TermStore &terms_;
  Frames &frames_;
  LocationId location_;
  Level level_;
};

} // namespace

Cube generalise(const Task &task, Frames &frames, LocationId location, Cube cube, Level level, bool with_sums) {
  const Stopwatch stopwatch(task.context.statistics.timer("pdr.generalise"));
  Generaliser generaliser(task, frames, location, level);
  generaliser.drop_literals(cube);
  if (with_sums) {
    generaliser.use_farkas_sums(cube, frames.take_sums());
    generaliser.add_pairs(cube);
  }
  return cube;
}

} // namespace trawl
