// Statistics as text.
#pragma once

#include "solver/base/statistics.hpp"

namespace trawl::cli {

/// A line for each entry, in the order of the names.
std::string as_table(const Statistics::Snapshot &statistics);
/// One line: an object with the members "counts", "seconds" and "notes".
std::string as_json(const Statistics::Snapshot &statistics);

} // namespace trawl::cli
