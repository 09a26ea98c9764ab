#pragma once

#include <string_view>

namespace trawl::fuzz {

enum class Reading { accepted, refused, interrupted };

/// Runs any bytes as a script, under small limits, and what follows the mark ";witness" as a saved witness for its
/// clauses. Horn clauses are not solved. Throws `std::logic_error` if the reader breaks one of its promises.
Reading read_bytes(std::string_view bytes);

} // namespace trawl::fuzz
