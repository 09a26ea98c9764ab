#pragma once

#include <cstdint>

namespace trawl {

/// A sort, by its number in a store's `Sorts`. Equal sorts have equal numbers. A `bit` is what a Boolean becomes inside
/// an array or a datatype: an enumeration of false and true.
enum class Sort : std::uint16_t { integer, boolean, real, bit };

constexpr int sort_bits = 11;

/// Whether it is an array or a datatype.
constexpr bool is_compound(Sort sort) { return sort >= Sort::bit; }

} // namespace trawl
