#pragma once

#include "src/kernel/verdict.hpp"

#include <set>

namespace trawl::kernel {

/// Says which numbers are values of a sort. Evaluation and lowering take that for granted, so whatever comes from the
/// search is checked here first.
class Universe {
public:
  /// How many elements of an uninterpreted sort may be named. A model chooses them. But a contradiction must hold
  /// however many there are, and only one is sure to exist.
  enum class Elements : std::uint8_t { one, any };

  Universe(const Terms &terms, Elements elements) : terms_(terms), elements_(elements) {}

  bool has(Sort sort, const Value &value);
  bool has_constants_of(Term term);

private:
  using Item = std::pair<Sort, Value>;

  /// Looks at the top of a value, and leaves its parts in `todo`.
  bool fits(const Item &item, std::vector<Item> &todo) const;

  const Terms &terms_;
  Elements elements_;
  /// The values with parts that have passed.
  std::set<Item> known_;
};

} // namespace trawl::kernel
