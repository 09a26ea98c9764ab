#pragma once

#include "solver/base/hash.hpp"

#include <compare>
#include <cstdint>

namespace trawl {

enum class Sort : std::uint8_t { integer, boolean };

/// A position in an unrolling, or a distance between two.
using Step = std::int32_t;

/// A slot at a step. Plain variables are at step 0, and x' is x at step 1, so that a relation is instantiated by adding
/// an offset, which keeps the order of variables.
class Var {
public:
  constexpr Var() = default;
  constexpr Var(std::uint32_t slot, Sort sort) : code_(std::int64_t{slot} << 1 | static_cast<std::int64_t>(sort)) {}

  constexpr std::uint32_t slot() const { return static_cast<std::uint32_t>(code_) >> 1; }
  constexpr Step step() const { return static_cast<Step>(code_ >> 32); }
  constexpr Sort sort() const { return static_cast<Sort>(code_ & 1); }
  constexpr bool is_bool() const { return sort() == Sort::boolean; }
  constexpr Var shifted(Step offset) const {
    Var result;
    result.code_ = code_ + offset * (std::int64_t{1} << 32);
    return result;
  }
  constexpr Var at(Step step) const { return shifted(step - this->step()); }

  constexpr std::size_t hash() const { return mix(0, code_); }
  friend constexpr auto operator<=>(Var, Var) = default;

private:
  std::int64_t code_ = 0;
};

} // namespace trawl
