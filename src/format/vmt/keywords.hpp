// The words that VMT-LIB adds to SMT-LIB.
#pragma once

#include "src/syntax/machine.hpp"

#include <algorithm>
#include <string_view>

namespace trawl::vmt {

enum class Annotation : std::uint8_t { next, init, trans, invariant, live, ltl, finite_ltl };

inline std::optional<Annotation> annotation_named(std::string_view keyword) {
  constexpr std::string_view keywords[] = {":next",          ":init",         ":trans",        ":invar-property",
                                           ":live-property", ":ltl-property", ":ltlf-property"};
  const auto *found = std::ranges::find(keywords, keyword);
  if (found == std::end(keywords)) return std::nullopt;
  return static_cast<Annotation>(found - std::begin(keywords));
}

struct Operator {
  std::string_view name;
  syntax::Temporal meaning;
  std::size_t operands;
};

inline constexpr Operator all_operators[] = {
    {"ltl.X", syntax::Temporal::next, 1},           {"ltl.F", syntax::Temporal::eventually, 1},
    {"ltl.G", syntax::Temporal::always, 1},         {"ltl.U", syntax::Temporal::until, 2},
    {"ltl.R", syntax::Temporal::release, 2},        {"ltl.V", syntax::Temporal::release, 2},
    {"ltl.W", syntax::Temporal::weak_until, 2},     {"ltl.Y", syntax::Temporal::yesterday, 1},
    {"ltl.Z", syntax::Temporal::weak_yesterday, 1}, {"ltl.O", syntax::Temporal::once, 1},
    {"ltl.H", syntax::Temporal::historically, 1},   {"ltl.S", syntax::Temporal::since, 2},
    {"ltl.T", syntax::Temporal::triggered, 2}};

/// Null if there is none.
inline const Operator *operator_named(std::string_view name) {
  const auto *found = std::ranges::find(all_operators, name, &Operator::name);
  return found == std::end(all_operators) ? nullptr : found;
}

} // namespace trawl::vmt
