// Z3's command line, for tools that run `trawl` in its place.
#pragma once

#include <string>
#include <vector>

namespace trawl::cli {

/// Rewrites Z3's flags as ours.
void translate_z3_flags(std::vector<std::string> &arguments);

/// Whether a positional argument is one of Z3's `NAME=VALUE`, and no file.
bool is_z3_parameter(const std::string &argument);

} // namespace trawl::cli
