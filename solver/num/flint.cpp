#include "solver/num/flint.hpp"

namespace trawl {

const Flint &flint() {
#define TRAWL_ADDRESS(name) &::name,
  static constexpr Flint table{TRAWL_FLINT_FUNCTIONS(TRAWL_ADDRESS)};
#undef TRAWL_ADDRESS
  return table;
}

void set_flint_allocator(const FlintAllocator &allocator) {
  __flint_set_memory_functions(allocator.allocate, allocator.allocate_zeros, allocator.reallocate, allocator.free);
}

} // namespace trawl
