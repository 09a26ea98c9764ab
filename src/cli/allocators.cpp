#include "src/cli/allocators.hpp"

#include <flint/flint.h>
#include <gmp.h>
#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace trawl::cli {
namespace {

// The allocators' handlers have no argument to carry it.
std::function<void()> end_of_memory;

[[noreturn]] void out_of_memory() {

  end_of_memory();
  std::abort();
}

void *checked(void *memory) {
  if (memory == nullptr) out_of_memory();
  return memory;
}

void *allocate(std::size_t size) { return checked(std::malloc(size + (size == 0 ? 1 : 0))); }
void *reallocate(void *memory, std::size_t size) { return checked(std::realloc(memory, size + (size == 0 ? 1 : 0))); }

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

void prepare_allocators(std::function<void()> end) {

  end_of_memory = std::move(end);

  std::set_new_handler(out_of_memory);
  mp_set_memory_functions(
      allocate, [](void *memory, std::size_t, std::size_t size) { return reallocate(memory, size); }, nullptr);
  __flint_set_memory_functions(
      allocate, [](std::size_t count, std::size_t size) { return checked(std::calloc(count, size)); }, reallocate,
      std::free);
  advise_huge_pages();
}

} // namespace trawl::cli
