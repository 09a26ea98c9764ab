// All calls of FLINT go through one table, so that a program can put off loading it. flint.cpp fills the table by
// linking, and the executable has src/packaging/start/late_flint.cpp in its place.
#pragma once

#include <gmp.h>

#include <flint/fmpz.h>
#include <flint/fmpz_lll.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>

#include <cstddef>

namespace trawl {

// clang-format off
#define TRAWL_FLINT_FUNCTIONS(X) \
  X(flint_cleanup) X(fmpz_fits_si) X(fmpz_get_mpz) X(fmpz_get_si) X(fmpz_set_mpz) \
  X(fmpz_lll) X(fmpz_lll_context_init_default) \
  X(fmpz_mat_clear) X(fmpz_mat_hnf) X(fmpz_mat_hnf_transform) X(fmpz_mat_init) X(fmpz_mat_nullspace) \
  X(fmpz_poly_clear) X(fmpz_poly_get_coeff_fmpz) X(fmpz_poly_init) X(fmpz_poly_product_roots_fmpz_vec)
// clang-format on

struct Flint {
#define TRAWL_MEMBER(name) decltype(&::name) name;
  TRAWL_FLINT_FUNCTIONS(TRAWL_MEMBER)
#undef TRAWL_MEMBER
};

/// Throws `std::runtime_error` if FLINT cannot be loaded.
const Flint &flint();

struct FlintAllocator {
  void *(*allocate)(std::size_t size);
  void *(*allocate_zeros)(std::size_t count, std::size_t size);
  void *(*reallocate)(void *memory, std::size_t size);
  void (*free)(void *memory);
};
/// For the whole process. Requires that FLINT has not been used yet.
void set_flint_allocator(const FlintAllocator &allocator);

} // namespace trawl
