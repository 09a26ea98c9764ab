#include "src/chc/witness.hpp"

namespace trawl {

GroundAtom GroundAtom::substituted(std::size_t counter, const Polynomial &value) const {
  GroundAtom result = *this;
  for (Polynomial &each : result.values) each = each.substituted(counter, value);
  return result;
}

std::size_t GroundAtom::hash() const {
  std::size_t result = index(predicate);
  for (const Polynomial &value : values) result = mix(result, value.value().hash());
  return result;
}

void collect_assertions(const Steps &steps, HashSet<std::size_t> &used) {
  for (const auto &step : steps) {
    if (const auto *repeat = std::get_if<Repeat>(&step))
      collect_assertions(repeat->steps, used);
    else
      used.insert(std::get<Inference>(step).assertion);
  }
}

std::optional<GroundAtom> last_fact(const Steps::value_type &step) {
  if (const auto *inference = std::get_if<Inference>(&step))
    return inference->predicate ? std::optional(GroundAtom{*inference->predicate, inference->values}) : std::nullopt;
  const auto &repeat = std::get<Repeat>(step);
  if (repeat.steps.empty() || repeat.counter >= Polynomial::max_counters) return std::nullopt;
  const std::optional<GroundAtom> fact = last_fact(repeat.steps.back());
  return fact ? std::optional(fact->substituted(repeat.counter, repeat.count - 1)) : std::nullopt;
}

} // namespace trawl
