#include "src/witness/write_out.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

/// Appends the inferences that `steps` stand for, and says whether there was room for them.
bool append(Budget &budget, Steps steps, Steps &out, Extent &room) {
  for (auto &step : steps) {
    if (const auto *inference = std::get_if<Inference>(&step)) {
      const std::size_t numbers = inference->values.size() + inference->assignment.size();
      if (room.steps == 0 || room.numbers < numbers) return false;
      room = {room.steps - 1, room.numbers - numbers};
      out.push_back(std::move(step));
      continue;
    }
    const Repeat &repeat = std::get<Repeat>(step);
    const Integer count = repeat.count.constant().floor();
    if (count * std::ssize(repeat.steps) > static_cast<std::int64_t>(room.steps)) return false;
    for (Integer i = 0; i < count; i += 1) {
      Steps iteration = repeat.steps;
      for_each_number(iteration, [&](Polynomial &number) {
        budget.spend(20);
        if (!number.is_constant()) number = number.substituted(repeat.counter, i);
      });
      if (!append(budget, std::move(iteration), out, room)) return false;
    }
  }
  return true;
}

} // namespace

bool write_out(Budget &budget, Derivation &derivation, Extent most) {
  if (std::ranges::none_of(derivation.steps, [](const auto &step) { return std::holds_alternative<Repeat>(step); }))
    return true;
  Steps plain;
  if (!append(budget, derivation.steps, plain, most)) return false;
  derivation.steps = std::move(plain);
  return true;
}

} // namespace trawl::witness
