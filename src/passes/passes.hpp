// The passes over the graph. Each keeps the answer, records its way back, and says whether it changed anything.
// docs/simplification.md says why each is sound.
#pragma once

#include "src/passes/graph.hpp"

namespace trawl::passes {

/// What a pass works on.
struct Workspace {
  const Context &context;
  const SimplifyOptions &options;
  Graph &graph;
};

/// Adds an edge for each clause.
void import_clauses(const Workspace &work, const HornSystem &system);

/// Simplifies an effect, keeping its meaning, and finds its copies.
void tidy(const Workspace &work, Effect &effect);
/// The edge `second`, with the premises of `first` in place of the one that `first` derives.
Edge compose(const Workspace &work, const Edge &first, const Edge &second, std::size_t premise);
/// The edge that takes any one of two or more parallel edges.
Edge merge(const Workspace &work, std::vector<Edge> edges);

/// An argument to remove, and an invariant that defines it by arguments that stay or come earlier in the list, or true.
struct Removal {
  Var argument;
  Formula definition = {};
};
/// Turns the listed arguments of each predicate into locals of its edges.
bool remove_arguments(const Workspace &work, const std::vector<std::vector<Removal>> &removals);

/// Removes edges that are false, that no fact leads to, or that lead to no query.
bool prune(const Workspace &work);
/// Drops guards that every incoming edge ensures, where they alone read some argument.
bool drop_implied_guards(const Workspace &work);
/// Removes the arguments on which no guard depends.
bool slice(const Workspace &work);
/// Removes the arguments that every incoming edge leaves arbitrary.
bool free_inputs(const Workspace &work);
/// Removes the arguments that are constant, or differ from another by a constant.
bool propagate_constants(const Workspace &work);
/// Removes the arguments that every incoming edge defines in the same way by the others.
bool substitute_functions(const Workspace &work);
/// Chains, inlines and merges, while the constraints have at most `allowance` nodes together.
bool inline_predicates(const Workspace &work, std::size_t allowance);

} // namespace trawl::passes
