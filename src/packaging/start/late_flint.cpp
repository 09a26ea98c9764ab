// Loads FLINT on first use, in place of solver/num/flint.cpp. With NTL and MPFR behind it, that takes longer than
// solving a small problem, and many need none of it. TRAWL_FLINT_PATH is the library that the build would have linked.
#include "solver/num/flint.hpp"

#include <dlfcn.h>

#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>

namespace trawl {
namespace {

std::optional<FlintAllocator> chosen_allocator;

void *required(void *result) {
  if (result == nullptr) throw std::runtime_error(std::string("cannot load FLINT: ") + ::dlerror());
  return result;
}

Flint load() {
  // By its name first, as the dynamic linker would.
  void *library = ::dlopen(std::strrchr(TRAWL_FLINT_PATH, '/') + 1, RTLD_LAZY);
  if (library == nullptr) library = required(::dlopen(TRAWL_FLINT_PATH, RTLD_LAZY));
#define TRAWL_FIND(name) reinterpret_cast<decltype(&::name)>(required(::dlsym(library, #name)))
#define TRAWL_ENTRY(name) TRAWL_FIND(name),
  if (const auto &own = chosen_allocator)
    TRAWL_FIND(__flint_set_memory_functions)(own->allocate, own->allocate_zeros, own->reallocate, own->free);
  return {TRAWL_FLINT_FUNCTIONS(TRAWL_ENTRY)};
#undef TRAWL_ENTRY
#undef TRAWL_FIND
}

} // namespace

const Flint &flint() {
  static const Flint table = load();
  return table;
}

void set_flint_allocator(const FlintAllocator &allocator) { chosen_allocator = allocator; }

} // namespace trawl
