// Edges, and what the passes record so that runs and invariants find their way back.
#pragma once

#include "src/chc/clause.hpp"

#include <variant>

namespace trawl::chc {

/// That the argument `target` of an edge's end takes the value of `source`. Both are at step 0.
struct Copy {
  Var target;
  Var source;
  friend auto operator<=>(const Copy &, const Copy &) = default;
};

/// Speaks of the source's arguments at step 0, the target's at step 1, and existential locals at step 0. Copies are
/// kept apart because most arguments of large inputs are copied.
struct Relation {
  Formula constraint;
  /// Sorted. The constraint does not mention their targets.
  std::vector<Copy> copies;
};

/// An index into `History::origins`.
enum class OriginId : std::uint32_t {};

/// None: the start, or `false`.
using End = std::optional<PredicateId>;

struct Edge {
  End from, to;
  Relation relation;
  /// From any reachable state, the origin leads to just those values of the target's remaining arguments that the
  /// relation allows. Passes that only rewrite the relation or remove arguments keep the origin.
  OriginId origin = {};
};

/// An index into `Linearised::clauses`.
struct FromClause {
  std::size_t clause;
};

/// Two edges in a row.
struct Composed {
  OriginId first, second;
  /// Both constraints, before any simplification.
  Formula joined;
  /// For arguments between the two that the first does not copy, their variable in `joined`, at any step.
  std::vector<Copy> middle;
};

/// Any one of parallel edges.
struct Merged {
  std::vector<Edge> choices;
};

/// An edge as it was when inputs became locals. Their values in a state follow only from the step that leaves it.
struct BeforeInputs {
  Edge edge;
  /// The inputs of the source.
  std::vector<Var> inputs;
  /// The arguments of the target that remained.
  std::vector<Var> remaining;
};

using Origin = std::variant<FromClause, Composed, Merged, BeforeInputs>;

/// A predicate that was removed as unreachable (false) or useless (true).
struct Pruned {
  PredicateId predicate;
  bool meaning;
};

/// A predicate that was inlined, with its edges at the time.
struct Inlined {
  PredicateId predicate;
  std::vector<Edge> incoming, outgoing;
};

/// Arguments were removed because an invariant defines them.
struct Restricted {
  PredicateId predicate;
  Formula invariant;
};

struct History {
  OriginId add(Origin origin) {
    origins.push_back(std::move(origin));
    return static_cast<OriginId>(origins.size() - 1);
  }
  const Origin &origin(OriginId id) const { return origins[static_cast<std::size_t>(id)]; }

  /// The way back for runs.
  std::vector<Origin> origins;
  /// How many `BeforeInputs` lie on every path from an edge's origin down to a clause.
  std::size_t input_rounds = 0;
  /// The way back for invariants, to be undone last first.
  std::vector<std::variant<Pruned, Inlined, Restricted>> changes;
};

} // namespace trawl::chc
