#pragma once

#include "src/kernel/proof/refusal.hpp"

#include <tsl/robin_map.h>

#include <cstdint>
#include <deque>

namespace trawl::kernel::proof {

/// Numbers nodes so that equal ones get one number. A reference to a node stays valid. Nothing but speed depends on the
/// nodes' `hash()`.
template <class Node> class Unique {
public:
  Unique() = default;
  Unique(const Unique &) = delete;
  Unique &operator=(const Unique &) = delete;

  std::uint32_t number(Node node) {
    if (const auto found = numbers_.find(&node); found != numbers_.end()) return found->second;
    require(nodes_.size() < INT32_MAX, "there are too many terms");
    const auto next = static_cast<std::uint32_t>(nodes_.size());
    numbers_.emplace(&nodes_.emplace_back(std::move(node)), next);
    return next;
  }
  const Node &operator[](std::uint32_t number) const { return item(nodes_, number); }
  std::size_t size() const { return nodes_.size(); }

private:
  struct Hash {
    std::size_t operator()(const Node *node) const { return node->hash(); }
  };
  struct Equal {
    bool operator()(const Node *a, const Node *b) const { return *a == *b; }
  };

  std::deque<Node> nodes_;
  tsl::robin_map<const Node *, std::uint32_t, Hash, Equal, std::allocator<const Node *>, true> numbers_;
};

} // namespace trawl::kernel::proof
