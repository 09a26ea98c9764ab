#pragma once

#include "solver/hooks/hook.hpp"
#include "solver/sat/literal.hpp"

namespace trawl {

/// Keeps the news of one search until they are delivered. They arise inside CaDiCaL's conflict analysis and its
/// backtracking, where a listener's exception would leave the search broken.
class Newsroom {
public:
  using Listener = std::function<void(const News &)>;

  /// `meaning` is `true` for a literal that listeners need not know, such as the guard of a frame.
  Newsroom(Listener listener, std::function<Formula(Lit)> meaning)
      : listener_(std::move(listener)), meaning_(std::move(meaning)) {}

  /// By the clause that excludes it.
  void conflicted(std::span<const Lit> clause) { note(News::Is::conflict, clause); }
  void learned(std::span<const Lit> clause) { note(News::Is::learned, clause); }
  void backtracked(std::size_t level) { items_.push_back({News::Is::backtrack, level, 0, 0}); }

  /// Oldest first, and each once, even if the listener throws.
  void deliver() {
    if (!items_.empty()) deliver_all();
  }

private:
  struct Item {
    News::Is is;
    std::size_t level, begin, end;
  };

  void note(News::Is is, std::span<const Lit> clause);
  void deliver_all();

  Listener listener_;
  std::function<Formula(Lit)> meaning_;
  std::vector<Item> items_;
  std::size_t delivered_ = 0;
  /// Those of all items.
  std::vector<Lit> literals_;
};

} // namespace trawl
