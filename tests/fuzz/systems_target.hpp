#pragma once

#include "solver/base/context.hpp"
#include "src/format/limits.hpp"

#include <optional>
#include <string_view>

namespace trawl::fuzz {

/// Each reads a transition system, in the ARI format or in VMT-LIB, and decides it within a small effort. They let
/// `InputError` and `Interrupted` through. They throw `std::logic_error` at an internal error, and if the kernel takes
/// a saved witness that contradicts the answer.
void decide_ari(const Context &context, std::string_view problem, std::optional<std::string_view> witness,
                const format::Limits &limits);
void decide_vmt(const Context &context, std::string_view problem, std::optional<std::string_view> witness,
                const format::Limits &limits);

} // namespace trawl::fuzz
