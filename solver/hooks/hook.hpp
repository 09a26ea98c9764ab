#pragma once

#include "solver/term/model.hpp"

#include <optional>

namespace trawl {

/// What a hook may see of a search that is under way.
class SearchView {
public:
  virtual ~SearchView() = default;
  /// The literals that the search has made true and needs, oldest first.
  virtual Cube literals() const = 0;
  /// Nothing if the search has not decided the formula, or does not know it.
  virtual std::optional<bool> truth(Formula formula) const = 0;
  /// All that is asserted, without the assumptions.
  virtual Formula assertions() const = 0;
};

/// Something that has happened in a search. It is told a little later, when a hook may safely throw.
struct News {
  enum class Is : std::uint8_t { conflict, learned, backtrack } is;
  /// The decisions that a backtrack leaves.
  std::size_t level;
  /// The true literals that a theory has found to contradict each other, or the cases of a learned clause.
  const std::function<std::vector<Formula>()> &literals;
};

/// Watches one solver, and may add lemmas while it searches. A lemma is asserted in the current frame, and the search
/// goes on from where it is. So a lemma that the assertions do not imply changes the answers. A hook may make terms and
/// read its solver's model, but must not change the solver.
class Hook {
public:
  virtual ~Hook() = default;
  /// After each, with the number of open frames.
  virtual void pushed(std::size_t /*frames*/) {}
  virtual void popped(std::size_t /*frames*/) {}
  virtual void hear(const News & /*news*/) {}
  /// Whenever the theories have nothing more to say about a partial assignment.
  virtual std::vector<Formula> propagate(const SearchView & /*search*/) { return {}; }
  /// On a model of all assertions: a lemma that it falsifies, or nothing to accept it.
  virtual std::optional<Formula> check(const SearchView & /*search*/, const Valuation & /*model*/) {
    return std::nullopt;
  }
};

} // namespace trawl
