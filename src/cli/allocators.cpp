#include "src/cli/allocators.hpp"

#include <gmp.h>
#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace trawl::cli {
namespace {

void *checked(void *memory) { return memory != nullptr ? memory : throw std::bad_alloc(); }

/// Page faults are a large part of a run of some milliseconds. The block goes back to the heap untouched, and keeps
/// the advice.
void advise_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int page = 2 << 20, size = 12 * page;
  mallopt(M_MMAP_THRESHOLD, size + 2 * page);
  mallopt(M_TRIM_THRESHOLD, 2 * size);
  mallopt(M_TOP_PAD, 2 * page);
  void *block = std::aligned_alloc(page, size);
  if (block != nullptr) ::madvise(block, size, MADV_HUGEPAGE);
  std::free(block);
#endif
}

} // namespace

void prepare_allocators() {
  mp_set_memory_functions(
      [](std::size_t size) { return checked(std::malloc(size)); },
      [](void *memory, std::size_t, std::size_t size) { return checked(std::realloc(memory, size)); }, nullptr);
  advise_huge_pages();
}

} // namespace trawl::cli
