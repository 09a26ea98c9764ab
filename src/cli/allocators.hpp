#pragma once

namespace trawl::cli {

/// Settings for the whole process, which the library leaves to its host: GMP throws `std::bad_alloc` where it would
/// abort, and the heap starts out on huge pages where the system has them.
void prepare_allocators();

} // namespace trawl::cli
