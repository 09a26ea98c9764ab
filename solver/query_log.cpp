#include "solver/query_log.hpp"

#include "solver/term/print.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>
#include <ostream>

namespace trawl {
namespace {

std::string name_of(Var var) {
  return (var.is_bool() ? "b" : "x") + std::to_string(var.slot()) + "_" + std::to_string(var.step());
}

bool is_prefix(const std::vector<Formula> &part, const std::vector<Formula> &whole) {
  return part.size() <= whole.size() && std::equal(part.begin(), part.end(), whole.begin());
}

} // namespace

void QueryLog::open_frame() {
  out_ << (!written_.empty() ? "(push 1)\n" : integers_only_ ? "(set-logic QF_LIA)\n" : "(set-logic ALL)\n");
  written_.emplace_back();
  declared_in_.emplace_back();
}

void QueryLog::close_frame() {
  for (const Var var : declared_in_.back()) declared_.erase(var);
  declared_in_.pop_back();
  written_.pop_back();
  out_ << (written_.empty() ? "(reset)\n" : "(pop 1)\n");
}

void QueryLog::write_assertion(const Sorts &sorts, Formula formula) {
  for (const Var var : variables(formula)) {
    if (!declared_.insert(var).second) continue;
    declared_in_.back().push_back(var);
    out_ << "(declare-fun " << name_of(var) << " () " << sorts[var.sort()].name << ")\n";
  }
  out_ << "(assert " << to_smtlib(formula, name_of) << ")\n";
  written_.back().push_back(formula);
}

void QueryLog::check(const Sorts &sorts, const Stack &stack, std::span<const Formula> assumptions) {
  const std::lock_guard lock(mutex_);
  const auto is_linear = [](Formula part) { return !part.has_term() || part.is_plain_arithmetic(); };
  const auto is_integer = [&](Formula formula) { return std::ranges::all_of(nodes(formula), is_linear); };
  bool fits = std::ranges::all_of(assumptions, is_integer);
  for (std::size_t level = 0; level < stack.size() && integers_only_; ++level)
    if (level >= written_.size() || written_[level] != stack[level])
      fits = fits && std::ranges::all_of(stack[level], is_integer);
  if (!fits && std::exchange(integers_only_, false))
    while (!written_.empty()) close_frame();
  std::size_t kept = 0;
  while (kept < std::min(written_.size(), stack.size()) && is_prefix(written_[kept], stack[kept])) {
    ++kept;
    if (written_[kept - 1].size() < stack[kept - 1].size()) break;
  }
  while (written_.size() > kept) close_frame();
  for (std::size_t level = std::max<std::size_t>(kept, 1) - 1; level < stack.size(); ++level) {
    if (level == written_.size()) open_frame();
    while (written_[level].size() < stack[level].size()) write_assertion(sorts, stack[level][written_[level].size()]);
  }
  if (!assumptions.empty()) open_frame();
  for (const Formula assumption : assumptions) write_assertion(sorts, assumption);
  out_ << "(check-sat)\n";
  if (!assumptions.empty()) close_frame();
  out_.flush();
}

} // namespace trawl
