// The executable's `operator new`. The solver and CaDiCaL free small blocks by the thousand and soon ask for as many
// again, and glibc's own cache holds only seven of a size. The library leaves the choice of allocator to its host, and
// sanitizers bring their own.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

#include <malloc.h>

#include <array>
#include <cstdlib>
#include <new>
#include <utility>

namespace {

/// A block of rank `r` has room for at least `bytes_of(r)`, which are the sizes that glibc hands out.
constexpr std::size_t grain = 16, spare = 8, ranks = 32;
constexpr std::size_t bytes_of(std::size_t rank) { return rank * grain + spare; }
constexpr std::size_t rank_for(std::size_t bytes) { return bytes <= spare ? 1 : (bytes - spare - 1) / grain + 1; }

/// The free blocks of one thread. They come from `malloc`, so any thread may free them.
class FreeBlocks {
public:
  void *take(std::size_t rank) {
    Link *block = lists_[rank];
    if (block == nullptr) return nullptr;
    lists_[rank] = block->next;
    room_ += bytes_of(rank);
    return block;
  }

  void give(void *block, std::size_t rank) {
    if (rank >= ranks || room_ < bytes_of(rank)) return std::free(block);
    room_ -= bytes_of(rank);
    lists_[rank] = new (block) Link{lists_[rank]};
  }

  /// It keeps no blocks before `open`, or after `close`.
  void open() { room_ = most_bytes; }
  void close() {
    for (std::size_t rank = 0; rank < ranks; ++rank)
      while (void *block = take(rank)) std::free(block);
    room_ = 0;
  }

private:
  static constexpr std::size_t most_bytes = 1 << 20;
  struct Link {
    Link *next;
  };

  std::array<Link *, ranks> lists_{};
  std::size_t room_ = 0;
};

// It has no destructor, which would cost a test at every use.
constinit thread_local FreeBlocks free_blocks;

struct OpenForThisThread {
  OpenForThisThread() { free_blocks.open(); }
  ~OpenForThisThread() { free_blocks.close(); }
};

[[gnu::noinline]] void *from_heap(std::size_t bytes) {
  thread_local const OpenForThisThread open;
  while (true) {
    if (void *block = std::malloc(bytes)) return block;
    const std::new_handler handler = std::get_new_handler();
    if (handler == nullptr) throw std::bad_alloc();
    handler();
  }
}

} // namespace

void *operator new(std::size_t bytes) {
  const std::size_t rank = rank_for(bytes);
  if (rank >= ranks) return from_heap(bytes);
  void *block = free_blocks.take(rank);
  return block != nullptr ? block : from_heap(bytes_of(rank));
}

void operator delete(void *block, std::size_t bytes) noexcept {
  if (block != nullptr) free_blocks.give(block, rank_for(bytes));
}

void operator delete(void *block) noexcept {
  if (block != nullptr) free_blocks.give(block, (malloc_usable_size(block) - spare) / grain);
}

#endif
