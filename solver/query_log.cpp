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

enum : unsigned { integers = 1, reals = 2, others = 4 };

unsigned theories_of(std::span<const Formula> formulas) {
  unsigned found = 0;
  for (const Formula formula : formulas)
    for (const Formula node : nodes(formula))
      for_each_var(node, [&](Var var) {
        if (node.applied() != nullptr || var.is_compound())
          found |= others;
        else if (!var.is_bool())
          found |= var.is_real() ? reals : integers;
      });
  return found;
}

const char *logic_for(unsigned theories) {
  if (theories <= integers) return "QF_LIA";
  return theories == reals ? "QF_LRA" : theories == (integers | reals) ? "QF_LIRA" : "ALL";
}

bool is_prefix(const std::vector<Formula> &part, const std::vector<Formula> &whole) {
  return part.size() <= whole.size() && std::equal(part.begin(), part.end(), whole.begin());
}

} // namespace

void QueryScript::open_frame() {
  if (written_.empty())
    out_ << "(set-logic " << logic_for(theories_) << ")\n";
  else
    out_ << "(push 1)\n";
  written_.emplace_back();
  declared_in_.emplace_back();
}

void QueryScript::close_frame() {
  for (const Var var : declared_in_.back()) declared_.erase(var);
  declared_in_.pop_back();
  written_.pop_back();
  out_ << (written_.empty() ? "(reset)\n" : "(pop 1)\n");
}

void QueryScript::write_assertion(const Sorts &sorts, Formula formula) {
  for (const Var var : variables(formula)) {
    if (!declared_.insert(var).second) continue;
    declared_in_.back().push_back(var);
    out_ << "(declare-fun " << name_of(var) << " () " << sorts[var.sort()].name << ")\n";
  }
  out_ << "(assert " << to_smtlib(formula, name_of) << ")\n";
  written_.back().push_back(formula);
}

void QueryScript::check(const Sorts &sorts, const Stack &stack, std::span<const Formula> assumptions) {
  const std::string_view logic = logic_for(theories_);
  theories_ |= theories_of(assumptions);
  for (std::size_t level = 0; level < stack.size() && theories_ < others; ++level) {
    const bool goes_on = level < written_.size() && is_prefix(written_[level], stack[level]);
    theories_ |= theories_of(std::span(stack[level]).subspan(goes_on ? written_[level].size() : 0));
  }
  while (logic != logic_for(theories_) && !written_.empty()) close_frame();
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
}

std::size_t QueryLog::open() {
  const std::lock_guard lock(mutex_);
  return solvers_++;
}

void QueryLog::check(std::size_t solver, const Sorts &sorts, const QueryScript::Stack &stack,
                     std::span<const Formula> assumptions) {
  const std::lock_guard lock(mutex_);
  if (!finished_) open_[solver].script.check(sorts, stack, assumptions);
}

void QueryLog::write(const Stretch &stretch) {
  out_ << (std::exchange(is_empty_, false) ? "" : "(reset)\n") << stretch.text.view() << std::flush;
}

void QueryLog::close(std::size_t solver) {
  const std::lock_guard lock(mutex_);
  if (const auto stretch = open_.extract(solver)) write(stretch.mapped());
}

void QueryLog::finish() {
  const std::lock_guard lock(mutex_);
  for (const auto &[solver, stretch] : std::exchange(open_, {})) write(stretch);
  finished_ = true;
}

} // namespace trawl
