#pragma once

#include <cstdint>

namespace trawl {

/// A propositional literal: twice its variable, from 1, plus its sign.
enum class Lit : std::uint32_t { none = 0 };

constexpr std::uint32_t code(Lit lit) { return static_cast<std::uint32_t>(lit); }
constexpr Lit operator^(Lit lit, bool flip) { return Lit{code(lit) ^ static_cast<std::uint32_t>(flip)}; }
constexpr Lit operator~(Lit lit) { return lit ^ true; }

} // namespace trawl
