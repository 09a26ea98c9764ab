// Edges, and what the passes record so that runs and invariants find their way back.
#pragma once

#include "src/chc/clause.hpp"
#include "src/chc/rules.hpp"

#include <variant>

namespace trawl::passes {

/// That the argument `target` of an edge's end takes the value of `source`. The target is at step 0.
struct Copy {
  Var target;
  Var source;
  friend auto operator<=>(const Copy &, const Copy &) = default;
};

/// Speaks of each premise's arguments at its `premise_step`, the target's at step 1, and existential locals at step 0.
/// Copies are kept apart because most arguments of large inputs are copied.
struct Effect {
  Formula constraint;
  /// Sorted. The constraint does not mention their targets.
  std::vector<Copy> copies;
};

/// An index into `History::origins`.
enum class OriginId : std::uint32_t {};

/// None: `false`.
using End = std::optional<PredicateId>;

struct Edge {
  /// The premises; none for a fact.
  std::vector<PredicateId> from;
  End to;
  Effect effect;
  /// From any reachable state, the origin leads to just those values of the target's remaining arguments that the
  /// effect allows. Passes that only rewrite the effect or remove arguments keep the origin.
  OriginId origin = {};

  /// Requires a variable of a premise.
  PredicateId owner(Var source) const { return from[-source.step()]; }
  bool loops() const { return to && std::ranges::count(from, *to) > 0; }
};

/// An index into `HornSystem::clauses`.
struct FromClause {
  std::size_t clause;
};

/// Two edges in a row.
struct Composed {
  OriginId first, second;
  /// The first derives this premise of the second, from so many that take its place.
  std::size_t premise, premises;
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
  /// The inputs of each premise.
  std::vector<std::vector<Var>> inputs;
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

} // namespace trawl::passes
