// Numbers as people write them on a command line.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace trawl::cli {

/// The value of a text such as "20", "020", "2e1", "20.0" or "0x14", if that is exactly a natural number below 2^64.
std::optional<std::uint64_t> whole_number(std::string_view text);

} // namespace trawl::cli
