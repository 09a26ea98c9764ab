#pragma once

#include "solver/term/print.hpp"
#include "src/smtlib/read/term_table.hpp"

namespace trawl::smtlib {

/// A sort of the input.
struct Type {
  /// None for a sort that we do not decide.
  std::optional<Sort> sort;
  /// Then its theory, for messages.
  const char *theory = nullptr;
};

/// What a term of the input means: a formula, another term, or something outside what we decide. The last spreads to
/// every term that contains it, unless that can abstract it, and matters only if it reaches an assertion.
class Meaning {
public:
  Meaning() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Meaning(Formula formula) : formula_(formula) {}
  Meaning(TermId term, Sort sort = Sort::integer) : sort_(sort), index_(static_cast<std::uint32_t>(term)) {}
  // NOLINTEND(google-explicit-constructor)
  static Meaning outside(std::uint32_t reason) {
    Meaning value;
    value.sort_.reset();
    value.index_ = reason;
    return value;
  }

  bool is_bool() const { return sort_ == Sort::boolean; }
  bool is_term() const { return sort_ && !is_bool(); }
  bool is_outside() const { return !sort_; }
  /// Requires that it is not outside.
  Sort sort() const { return sort_.value(); }
  /// Whether it may stand where `type` is expected. We do not track the sorts of other theories.
  bool fits(const Type &type) const { return !sort_ || !type.sort || sort_ == type.sort; }

  Formula formula() const { return formula_; }
  TermId term() const { return static_cast<TermId>(index_); }
  std::uint32_t reason() const { return index_; }

  std::size_t hash() const { return mix(formula_.id(), index_); }
  friend bool operator==(const Meaning &, const Meaning &) = default;

private:
  Formula formula_;
  std::optional<Sort> sort_ = Sort::boolean;
  std::uint32_t index_ = 0;
};

} // namespace trawl::smtlib
