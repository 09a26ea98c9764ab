#include "src/session/journal.hpp"

#include <algorithm>
#include <set>

namespace trawl::session {
namespace {

/// The names that a command mentions and neither binds nor introduces.
std::vector<Symbol> free_names(const SExpr &command, bool is_declaration) {
  HashSet<Symbol> own;
  const auto bind = [&](const SExpr &bindings) {
    for (const SExpr &binding : bindings)
      if (!binding.empty() && binding[0].is_symbol()) own.insert(binding[0].symbol());
  };
  if (is_declaration && command.size() > 1 && command[1].is_symbol()) own.insert(command[1].symbol());
  if (is_declaration && command.size() == 5) bind(command[2]);
  std::vector<Symbol> names;
  for (const SExpr *node = command[0].after(); node != command.after(); ++node) {
    if (node->is_symbol() && node[-1].token() != SExpr::Token::keyword) names.push_back(node->symbol());
    const bool binds = node->is(Symbol::let) || node->is(Symbol::forall) || node->is(Symbol::exists);
    if (binds && node + 1 != command.after()) bind(*node->after());
  }
  std::erase_if(names, [&](Symbol name) { return own.contains(name); });
  return names;
}

} // namespace

void Journal::reset_assertions() {
  for (std::vector<SExpr> &command : std::exchange(entries_, {})) {
    const SExpr &name = command.front()[1];
    if (!name.is_symbol()) continue;
    const auto [place, is_new] = by_name_.try_emplace(name.symbol(), lingering_.size());
    (is_new ? lingering_.emplace_back() : lingering_[place->second]) = std::move(command);
  }
}

std::vector<std::vector<SExpr>> Journal::needed_by(const SExpr &command, bool is_declaration,
                                                   const std::function<bool(Symbol)> &is_declared) const {
  if (lingering_.empty()) return {};
  std::set<std::size_t> needed;
  for (std::vector<Symbol> todo = free_names(command, is_declaration); !todo.empty();) {
    const std::size_t *place = is_declared(todo.back()) ? nullptr : find_value(by_name_, todo.back());
    todo.pop_back();
    if (place != nullptr && needed.insert(*place).second)
      std::ranges::copy(free_names(lingering_[*place].front(), true), std::back_inserter(todo));
  }
  std::vector<std::vector<SExpr>> commands;
  for (const std::size_t place : needed) commands.push_back(lingering_[place]);
  return commands;
}

} // namespace trawl::session
