#include "src/smtlib/read/signature.hpp"

namespace trawl::smtlib {

void Signature::add(const SExpr &name, Global global) {
  global.name = name.name();
  const bool replaces = !replaceable_.empty() && replaceable_.erase(global.name) > 0;
  if (find(global.name) != nullptr && !replaces) name.fail(symbols_.cite(global.name) + " is already declared");
  // Scripts do define `abs`, `rem` and the like. The core must keep its meaning, or witnesses would lose theirs.
  const bool is_core = (global.name >= Symbol::negation && global.name <= Symbol::mod &&
                        global.name != Symbol::implies && global.name != Symbol::iff) ||
                       global.name == Symbol::truth || global.name == Symbol::falsity;
  if (is_core || (is_reserved(global.name) && name.is(global.name)))
    name.fail(symbols_.cite(global.name) + " is built in and cannot be declared");
  global.rank = static_cast<std::uint32_t>(globals_.size());
  const Global &stored = globals_.emplace_back(std::move(global));
  by_name_[stored.name] = &stored;
}

void Signature::add_member(const SExpr &name) {
  const Global *known = find(name.name());
  if (known == nullptr || known->use != Global::Use::member) add(name, {.use = Global::Use::member});
}

void Signature::forget(Mark mark) {
  for (; globals_.size() > mark.globals; globals_.pop_back()) by_name_[globals_.back().name] = nullptr;
  sorts.forget(mark.sorts);
}

} // namespace trawl::smtlib
