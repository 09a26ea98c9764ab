#pragma once

#include <string_view>

namespace trawl::fuzz {

enum class Reading { accepted, refused, interrupted };

/// Runs any bytes as a script or a transition system, under small limits, and what follows the mark ";witness" as a
/// saved witness for it. Horn clauses are not solved. Throws `std::logic_error` if the reader breaks one of its
/// promises.
Reading read_bytes(std::string_view bytes);

} // namespace trawl::fuzz
