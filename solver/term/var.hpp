#pragma once

#include "solver/base/hash.hpp"
#include "solver/term/sort.hpp"

#include <compare>
#include <cstdint>

namespace trawl {

/// A position in an unrolling, or a distance between two.
using Step = std::int32_t;

/// A slot at a step. Plain variables are at step 0, and x' is x at step 1, so that a relation is instantiated by adding
/// an offset, which keeps the order of variables. An *application*, such as a read of an array, is a variable too,
/// whose slot is in the table of `Operations`: shifting it shifts its arguments, and arithmetic takes it for an
/// unknown.
class Var {
public:
  static constexpr int slot_bits = 28, step_shift = slot_bits + sort_bits + 1;
  /// Steps lie within plus and minus twice this.
  static constexpr Step deepest = 1 << (62 - step_shift);

  constexpr Var() = default;
  constexpr Var(std::uint32_t slot, Sort sort)
      : code_(std::int64_t{slot} << (sort_bits + 1) | static_cast<std::int64_t>(sort)) {}

  static constexpr Var application(std::uint32_t slot, Sort sort) {
    Var result(slot, sort);
    result.code_ |= 1 << sort_bits;
    return result;
  }

  constexpr std::uint32_t slot() const { return code_ >> (sort_bits + 1) & ((1 << slot_bits) - 1); }
  constexpr Step step() const { return static_cast<Step>(code_ >> step_shift); }
  constexpr Sort sort() const { return static_cast<Sort>(code_ & ((1 << sort_bits) - 1)); }
  constexpr bool is_bool() const { return sort() == Sort::boolean; }
  constexpr bool is_integer() const { return sort() == Sort::integer; }

  constexpr bool is_real() const { return sort() == Sort::real; }
  constexpr bool is_compound() const { return trawl::is_compound(sort()); }
  constexpr bool is_application() const { return (code_ >> sort_bits & 1) != 0; }

  constexpr Var shifted(Step offset) const {
    Var result;
    result.code_ = code_ + offset * (std::int64_t{1} << step_shift);
    return result;
  }
  constexpr Var at(Step step) const { return shifted(step - this->step()); }

  constexpr std::size_t hash() const { return mix(0, step() * (std::int64_t{1} << 32) + (slot() << 1 | (code_ & 1))); }
  friend constexpr auto operator<=>(Var, Var) = default;

private:
  std::int64_t code_ = 0;
};

} // namespace trawl
