// The output of `--list-options`.
#pragma once

#include "src/pipeline/configuration.hpp"

namespace trawl::cli {

/// A line for each: `NAME=VALUE  help [range]`.
std::string option_list(const std::vector<OptionLine> &options);

/// A filter is "all"; or a component, such as "lia", which picks the names that begin with it and a dot; or else any
/// part of a name, a help or a heading, in either case.
bool picks_any(const std::vector<OptionLine> &options, const std::string &filter);
/// The lines that the filter picks, under headings that begin with "#". Throws `std::invalid_argument` if there are
/// none.
std::string options_by_topic(const std::vector<OptionLine> &options, const std::string &filter);

} // namespace trawl::cli
