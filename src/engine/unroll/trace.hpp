// The paper's words for what a model of the unrolling says.
#pragma once

#include "solver/base/table.hpp"
#include "solver/term/model.hpp"

#include <optional>

namespace trawl {

/// An index into the relations; the input's transition formula comes first.
enum class RelationId : std::uint32_t { original = 0 };

/// A conjunctive variable projection of a relation.
struct Transition {
  RelationId relation;
  Formula formula;
  bool is_learned() const { return relation != RelationId::original; }
};
using Trace = std::vector<Transition>;

/// The steps `start` to `start + length - 1` of a trace, counted from 0.
struct Loop {
  Step start, length;
};

struct Relation {
  /// Over the pre- and post-variables and extra ones.
  Formula formula;
  /// The loop that induced it, and the case of that loop's composition which it contains.
  Trace loop = {};
  Formula body = {};
  bool transitive = true;
  bool withdrawn = false;
};
using Relations = Table<RelationId, Relation>;

/// Which transitions have followed each other on some trace.
class DependencyGraph {
public:
  void add(const Trace &trace);
  /// The shortest loop that is `wanted`, and of those the earliest. One learned transition is no loop.
  std::optional<Loop> find_loop(const Trace &trace, const std::function<bool(Loop)> &wanted) const;

private:
  HashSet<std::pair<Formula, Formula>> edges_;
};

inline Trace slice(const Trace &trace, Loop loop) {
  return {trace.begin() + loop.start, trace.begin() + loop.start + loop.length};
}
/// Equal for equal sequences of transitions.
std::size_t fingerprint(const Trace &trace, Loop loop);

} // namespace trawl
