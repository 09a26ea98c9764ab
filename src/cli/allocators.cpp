#include "src/cli/allocators.hpp"

#include "solver/num/flint.hpp"

#include <gmp.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>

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

bool is_unlimited(int resource) {
  rlimit limit{};
  return ::getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

/// Page faults are a tenth of a run. The heap grows at once, untouched, since the advice does not extend to what is
/// added to it later. Under a limit on addresses it grows only a little.
void advise_huge_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int page = 2 << 20, size = 12 * page;
  const int pad = is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA) ? 500 * page : 0;
  mallopt(M_MMAP_THRESHOLD, size + 2 * page);
  mallopt(M_TRIM_THRESHOLD, pad + 2 * size);
  mallopt(M_TOP_PAD, pad);
  void *block = std::aligned_alloc(page, size);
  if (block != nullptr) ::madvise(block, size + pad, MADV_HUGEPAGE);
  std::free(block);
  mallopt(M_TOP_PAD, 2 * page);
#endif
}

/// Otherwise each thread has a heap of its own, without huge pages.
void share_heap() {
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, 1);
#endif
}

} // namespace

void prepare_allocators(unsigned jobs, std::function<void()> end) {
  end_of_memory = std::move(end);
  std::set_new_handler(out_of_memory);
  mp_set_memory_functions(
      allocate, [](void *memory, std::size_t, std::size_t size) { return reallocate(memory, size); }, nullptr);
  set_flint_allocator({allocate, [](std::size_t count, std::size_t size) { return checked(std::calloc(count, size)); },
                       reallocate, std::free});
  advise_huge_pages();
  if (jobs == 1) share_heap();
}

} // namespace trawl::cli
