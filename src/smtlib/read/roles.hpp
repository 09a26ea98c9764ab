#pragma once

#include "solver/term/store.hpp"

namespace trawl::smtlib {

/// What a variable stands for if it is none of the input's own. Formulas cannot hold these things themselves.
enum class Role : std::uint8_t {
  none = 0,
  definition = 1,  ///< a term, by a constraint that gives it exactly one value
  application = 2, ///< a predicate applied to arguments
  quantifier = 4,  ///< a quantified formula
  gap = 8,         ///< a `Gap` of a clause
};

/// Makes variables with roles, and knows which formulas contain them.
class Roles {
public:
  explicit Roles(TermStore &terms) : terms_(terms) {}

  Var fresh(Sort sort, Role role, std::string_view name = {});
  Role of(Var var) const { return var.slot() < of_slot_.size() ? of_slot_[var.slot()] : Role::none; }
  /// Must follow `TermStore::truncate`.
  void forget_formulas() { below_.clear(); }
  /// Amortised constant time.
  bool occurs(Role role, Formula formula);

private:
  TermStore &terms_;
  std::vector<Role> of_slot_;
  /// The roles in use.
  std::uint8_t made_ = 0;
  /// By node number: the roles below the node, and a bit that says that they are known.
  std::vector<std::uint8_t> below_;
};

} // namespace trawl::smtlib
