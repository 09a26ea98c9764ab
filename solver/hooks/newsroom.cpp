#include "solver/hooks/newsroom.hpp"

namespace trawl {

void Newsroom::note(News::Is is, std::span<const Lit> clause) {
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  items_.push_back({is, 0, literals_.size() - clause.size(), literals_.size()});
}

void Newsroom::deliver_all() {
  Item item{};
  const std::function<std::vector<Formula>()> literals = [&] {
    std::vector<Formula> result;
    for (std::size_t i = item.begin; i < item.end; ++i)
      if (const Formula meant = meaning_(literals_[i]); meant.kind() != Kind::truth)
        result.push_back(meant ^ (item.is == News::Is::conflict));
    return result;
  };
  while (delivered_ < items_.size()) {
    item = items_[delivered_++];
    listener_({item.is, item.level, literals});
  }
  items_.clear();
  literals_.clear();
  delivered_ = 0;
}

} // namespace trawl
