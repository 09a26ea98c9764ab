#include "solver/base/statistics.hpp"

namespace trawl {

Counter &Statistics::find(Counters &table, std::string_view name) {
  const std::lock_guard lock(mutex_);
  const auto found = table.find(name);
  return found != table.end() ? found->second : table[std::string(name)];
}

void Statistics::note(const std::string &name, std::string text) {
  const std::lock_guard lock(mutex_);
  notes_[name] = std::move(text);
}

Statistics &Statistics::child(const std::string &name) {
  const std::lock_guard lock(mutex_);
  auto &child = children_[name];
  if (!child) child = std::make_unique<Statistics>();
  return *child;
}

void Statistics::collect(const std::string &prefix, Snapshot &into) const {
  const std::lock_guard lock(mutex_);
  for (const auto &[name, counter] : counters_) into.counts[prefix + name] = counter.value();
  for (const auto &[name, timer] : timers_) into.seconds[prefix + name] = static_cast<double>(timer.value()) * 1e-9;
  for (const auto &[name, text] : notes_) into.notes[prefix + name] = text;
  for (const auto &[name, child] : children_) child->collect(prefix + name + "/", into);
}

Statistics::Snapshot Statistics::snapshot() const {
  Snapshot result;
  collect("", result);
  return result;
}

} // namespace trawl
