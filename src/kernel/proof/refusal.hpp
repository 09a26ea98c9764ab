#pragma once

#include <cstddef>
#include <stdexcept>

namespace trawl::kernel::proof {

/// Thrown for a step that does not follow, or a term that is not well formed. The kernel stays usable.
class Refusal : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

inline void require(bool condition, const char *otherwise) {
  if (!condition) throw Refusal(otherwise);
}

/// Every look-up by a number from outside goes through here.
template <class Items, class Number> const auto &item(const Items &items, Number number) {
  require(static_cast<std::size_t>(number) < items.size(), "a number refers to nothing");
  return items[static_cast<std::size_t>(number)];
}

} // namespace trawl::kernel::proof
