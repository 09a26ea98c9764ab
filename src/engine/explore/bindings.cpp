#include "src/engine/explore/bindings.hpp"

namespace trawl::explore {

Test::Test(Formula formula, const std::function<Cell(Var)> &cell_of)
    : literal(formula), is_equation(formula.is_equation() || !formula.has_term()) {
  if (formula.kind() == Kind::variable) {
    sum = {{{cell_of(formula.var()), 1}}, formula.negated() ? 0 : -1};
  } else if (formula.kind() == Kind::truth) {
    sum.constant = formula.is_true() ? 0 : 1;
  } else {
    for (const auto &[var, coefficient] : formula.linear().monomials())
      sum.parts.emplace_back(cell_of(var), coefficient);
    sum.constant = formula.linear().constant();
  }
}

bool Test::holds(const Integer &value) const {
  if (is_equation) return value.is_zero();
  if (literal.is_inequality()) return (value.sign() <= 0) != literal.negated();
  if (literal.kind() == Kind::divides) return mod(value, literal.modulus()).is_zero() != literal.negated();
  return !value.is_zero();
}

void Bindings::use(const std::vector<Var> &variables) {
  variables_ = &variables;
  while (values_.size() < variables.size()) {
    values_.push_back({static_cast<Cell>(values_.size()), 0});
    is_watched_.push_back(0);
  }
}

void Bindings::undo(Mark mark) {
  for (; bound_.size() > mark.bound; bound_.pop_back()) values_[bound_.back()] = {bound_.back(), 0};
  if (mark.open == 0 && !open_.empty()) std::ranges::fill(is_watched_, 0);
  open_.resize(mark.open);
  is_stale_ = false;
}

const Sum &Bindings::reduced(const Test &test) {
  auto &[parts, constant] = reduced_;
  parts.clear();
  constant = test.sum.constant;
  for (const auto &[cell, coefficient] : test.sum.parts) {
    const auto [free, offset] = value(cell);
    constant += coefficient * offset;
    if (free == zero_cell) continue;
    const auto same = std::ranges::find(parts, free, &std::pair<Cell, Integer>::first);
    if (same == parts.end())
      parts.emplace_back(free, coefficient);
    else if ((same->second += coefficient).is_zero())
      parts.erase(same);
  }
  return reduced_;
}

Bindings::Status Bindings::apply(const Test &test) {
  const auto &[parts, constant] = reduced(test);
  if (parts.empty()) return test.holds(constant) ? Status::holds : Status::fails;
  if (test.is_equation && parts.size() <= 2) {
    // The later cell is bound, so that those of the state before the step stay free.
    const auto &[cell, coefficient] = std::max(parts.front(), parts.back());
    const auto &[other, other_coefficient] = std::min(parts.front(), parts.back());
    const bool is_difference =
        (coefficient + other_coefficient).is_zero() && (*variables_)[cell].sort() == (*variables_)[other].sort();
    if ((parts.size() == 1 || is_difference) && (coefficient.is_unit() || mod(constant, coefficient).is_zero())) {
      const Integer offset = coefficient.is_unit() ? constant * coefficient : exact_div(constant, coefficient);
      bind(cell, {is_difference ? other : zero_cell, -offset});
      return Status::holds;
    }
  }
  for (const auto &part : parts) is_watched_[part.first] = 1;
  return Status::open;
}

bool Bindings::assume(const std::vector<Test> &tests) {
  for (const Test &test : tests) {
    const Status status = apply(test);
    if (status == Status::fails) return false;
    if (status == Status::open) open_.push_back(&test);
  }
  while (std::exchange(is_stale_, false))
    for (const Test *test : open_)
      if (apply(*test) == Status::fails) return false;
  return true;
}

} // namespace trawl::explore
