#include "src/lower/roles.hpp"

#include "solver/term/traverse.hpp"

namespace trawl::lower {

Var Roles::fresh(Sort sort, Role role, std::string_view name) {
  const Var var = terms_.fresh(sort, name);
  add(role, var);
  return var;
}

void Roles::add(Role role, Var var) {
  if (var.slot() >= of_slot_.size()) of_slot_.resize(var.slot() + 1);
  of_slot_[var.slot()] |= static_cast<std::uint8_t>(role);
  made_ |= static_cast<std::uint8_t>(role);
}

bool Roles::occurs(Role role, Formula formula) {
  constexpr std::uint8_t known = 0x80;
  const auto wanted = static_cast<std::uint8_t>(role);
  if ((made_ & wanted) == 0) return false;
  const auto below = [&](Formula node) -> std::uint8_t & { return below_[node.id() / 2]; };
  if (formula.id() / 2 >= below_.size()) below_.resize(formula.id() / 2 + 1);
  post_order(
      formula, [&](Formula node) { return below(node) != 0; },
      [&](Formula node) {
        std::uint8_t found = known;
        for_each_var(node, [&](Var var) { found |= of(var); });
        for (const Formula child : node.children()) found |= below(child);
        below(node) = found;
      });
  return (below(formula) & wanted) != 0;
}

} // namespace trawl::lower
