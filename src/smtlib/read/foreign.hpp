// The theories that we know of and do not decide.
#pragma once

#include <string_view>

namespace trawl::smtlib {

enum class Usage { alone, applied };

/// The theory that a function or a sort of this name belongs to, or null.
const char *foreign_theory(std::string_view function, Usage usage);
const char *foreign_sort(std::string_view name);

} // namespace trawl::smtlib
