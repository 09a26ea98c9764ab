#pragma once

#include <cstdint>

namespace trawl {

/// A sort, by its number. Equal sorts have equal numbers.
enum class Sort : std::uint16_t { integer, boolean };

constexpr int sort_bits = 11;

} // namespace trawl
