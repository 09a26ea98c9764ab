#pragma once

#include <string>
#include <vector>

namespace trawl::cli {

/// Does what the arguments after the program's name ask for, and ends the process.
[[noreturn]] void run(std::vector<std::string> arguments);

} // namespace trawl::cli
