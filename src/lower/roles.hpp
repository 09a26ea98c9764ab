#pragma once

#include "solver/term/store.hpp"

namespace trawl::lower {

/// What a variable stands for if it is none of the input's own. Formulas cannot hold these things themselves.
enum class Role : std::uint8_t {
  definition = 1,  ///< a term, by a constraint that gives it its value
  application = 2, ///< a predicate applied to arguments
  quantifier = 4,  ///< a quantified formula
  gap = 8,         ///< what a Horn clause is not free to choose: see `Gap`
  doubt = 16,      ///< a term that may have another value than the solver gives the variable
};

/// Makes variables with roles, and knows which formulas contain them.
class Roles {
public:
  explicit Roles(TermStore &terms) : terms_(terms) {}

  Var fresh(Sort sort, Role role, std::string_view name = {});
  /// Requires that `occurs` has not seen the variable yet.
  void add(Role role, Var var);
  bool has(Role role, Var var) const { return (of(var) & static_cast<std::uint8_t>(role)) != 0; }
  bool is_plain(Var var) const { return of(var) == 0; }
  /// Whether some variable has the role.
  bool is_used(Role role) const { return (made_ & static_cast<std::uint8_t>(role)) != 0; }
  /// Amortised constant time.
  bool occurs(Role role, Formula formula);

private:
  std::uint8_t of(Var var) const { return var.slot() < of_slot_.size() ? of_slot_[var.slot()] : 0; }

  TermStore &terms_;
  std::vector<std::uint8_t> of_slot_;
  /// The roles in use.
  std::uint8_t made_ = 0;
  /// By node number: the roles below the node, and a bit that says that they are known.
  std::vector<std::uint8_t> below_;
};

} // namespace trawl::lower
