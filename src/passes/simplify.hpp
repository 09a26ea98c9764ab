// From the input's clauses to what engines solve.
#pragma once

#include "src/passes/layout.hpp"

#include <iosfwd>

namespace trawl::passes {

/// A system that is safe exactly if the clauses are satisfiable, with all that witnesses need to get back.
struct Simplified {

  Graph graph;
  Layout layout;
};

/// Writes the sizes before and after to `log`, if there is one. Throws `Interrupted`.
Simplified simplify(const Context &context, const HornSystem &system, const SimplifyOptions &options,
                    std::ostream *log = nullptr);

} // namespace trawl::passes
