// Z3's command line, for tools that run `trawl` in its place.
#pragma once

#include <string>
#include <vector>

namespace trawl::cli {

/// Rewrites Z3's flags as ours.
void translate_z3_flags(std::vector<std::string> &arguments);

/// Whether a positional argument has the form `NAME=VALUE` of Z3's parameters, and is no file.
bool is_parameter(const std::string &argument);

} // namespace trawl::cli
