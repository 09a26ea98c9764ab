// The one walk behind all implicants: through all parts of a conjunction, and the branches that a guide picks.
#pragma once

#include "solver/term/model.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <variant>

namespace trawl {

/// What guides share. Each adds `condition(ite, tag)`, and `disjunct(disjunction, tag)` for the place of a true child
/// or nothing if one is taken already. A tag is what a guide wants to be told again with each part.
template <class Tag = std::monostate> struct ImplicantGuide {
  /// Whether disjunctions wait until all that is forced is known, which often satisfies them.
  static constexpr bool postpones = false;

  Tag tag_of(Tag /*parent*/, std::size_t /*child*/) const { return {}; }
  Tag tag_of_condition(Tag /*ite*/) const { return {}; }
  /// Whether an `ite` goes into the implicant as it is.
  bool keeps_whole(Formula /*ite*/) const { return false; }
  bool first_visit(Formula part) { return part.is_literal() || seen.insert(part).second; }

  HashSet<Formula> seen;
};

/// Takes the first branch that a model satisfies, and each literal once.
struct ModelGuide : ImplicantGuide<> {
  explicit ModelGuide(const Valuation &model) : holds(std::cref(model)) {}

  bool first_visit(Formula part) { return seen.insert(part).second; }
  bool condition(Formula ite, std::monostate /*tag*/) { return holds(ite.children()[0]); }
  std::optional<std::size_t> disjunct(Formula disjunction, std::monostate /*tag*/) {
    const auto children = disjunction.children();
    const auto chosen = std::ranges::find_if_not(children, std::ref(holds));
    if (chosen == children.end()) throw std::logic_error("an implicant needs a model");
    return chosen - children.begin();
  }

  Evaluator holds;
};

template <class Guide, class Tag = std::monostate> Cube walk_implicant(Formula formula, Guide &guide, Tag root = {}) {
  Cube parts;
  std::vector<std::pair<Formula, Tag>> todo{{formula, root}}, postponed;
  const auto follow = [&](Formula part, Tag tag, std::size_t child) {
    todo.emplace_back(part.children()[child] ^ part.negated(), guide.tag_of(tag, child));
  };
  while (!todo.empty() || !postponed.empty()) {
    const bool resumed = todo.empty();
    auto &stack = resumed ? postponed : todo;
    const auto [part, tag] = stack.back();
    stack.pop_back();
    if (!resumed && !guide.first_visit(part)) continue;
    if (part.is_literal() || (part.kind() == Kind::ite && guide.keeps_whole(part))) {
      if (!part.is_true()) parts.push_back(part);
    } else if (part.is_and()) {
      for (std::size_t i = 0; i < part.children().size(); ++i) follow(part, tag, i);
    } else if (part.kind() == Kind::ite) {
      const bool condition = guide.condition(part, tag);
      todo.emplace_back(part.children()[0] ^ !condition, guide.tag_of_condition(tag));
      follow(part, tag, condition ? 1 : 2);
    } else if (Guide::postpones && !resumed) {
      postponed.emplace_back(part, tag);
    } else if (const std::optional<std::size_t> child = guide.disjunct(part, tag)) {
      follow(part, tag, *child);
    }
  }
  return parts;
}

} // namespace trawl
