#pragma once

#include "src/engine/core/task.hpp"

namespace trawl {

/// The engine under other options, given as `NAME=VALUE` with spaces between. Those that the user has set stay.
Engine with_options(Engine engine, std::string settings);

} // namespace trawl
