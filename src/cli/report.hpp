// Statistics as text.
#pragma once

#include "solver/base/statistics.hpp"

namespace trawl::cli {

/// A line for each entry, in the order of the names.
std::string as_table(const Statistics::Snapshot &statistics);
/// One line: an object with the members "counts", "seconds" and "notes".
std::string as_json(const Statistics::Snapshot &statistics);
/// One line, without its end.
std::string as_progress(const Statistics::Snapshot &statistics, std::int64_t seconds);

} // namespace trawl::cli
