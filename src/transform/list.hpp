// All transformations. Each is defined in a file of this folder, and has a line here.
#pragma once

#include "src/transform/transformation.hpp"

#include <array>

// clang-format off
/// In the order in which they are applied.
#define TRAWL_TRANSFORMATIONS_OF_CLAUSES(EACH) \
  EACH(ranges) \
  EACH(records) \
  EACH(ledgers) \
  EACH(counters)

/// In the order of their first turns.
#define TRAWL_TRANSFORMATIONS_OF_RULES(EACH) \
  EACH(linearise) \
  EACH(cells) \
  EACH(shared_cells) \
  EACH(folds) \
  EACH(locations) \
  EACH(split_by_counters) \
  EACH(split_by_phases) \
  EACH(polynomials) \
  EACH(residues) \
  EACH(multiples)
// clang-format on

namespace trawl::transform {

#define TRAWL_DECLARE_OF_CLAUSES(name) extern const OfClauses name;
#define TRAWL_DECLARE_OF_RULES(name) extern const OfRules name;
#define TRAWL_ADDRESS_OF(name) &(name),

TRAWL_TRANSFORMATIONS_OF_CLAUSES(TRAWL_DECLARE_OF_CLAUSES)
TRAWL_TRANSFORMATIONS_OF_RULES(TRAWL_DECLARE_OF_RULES)

inline constexpr std::array of_clauses{TRAWL_TRANSFORMATIONS_OF_CLAUSES(TRAWL_ADDRESS_OF)};
inline constexpr std::array of_rules{TRAWL_TRANSFORMATIONS_OF_RULES(TRAWL_ADDRESS_OF)};

/// In no list: it comes before the others in a second attempt, after a counterexample that depends on a gap.
extern const OfClauses without_gaps;

} // namespace trawl::transform
