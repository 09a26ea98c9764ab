#pragma once

#include <functional>

namespace trawl::cli {

/// Settings for the whole process, which the library leaves to its host. The heap starts out on huge pages where the
/// system has them. When an allocation fails, in C++, GMP or FLINT, `end` is called, and must not return: neither GMP
/// nor FLINT nor CaDiCaL can be unwound through.
void prepare_allocators(unsigned jobs, std::function<void()> end);

} // namespace trawl::cli
