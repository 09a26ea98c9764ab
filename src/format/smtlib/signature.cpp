#include "src/format/smtlib/signature.hpp"

namespace trawl::smtlib {

Signature::Signature(SymbolTable &symbols, syntax::Sorts &table) : sorts(symbols, table), symbols_(symbols) {
  // Z3 marks with `_i` a division whose divisor it knows not to be zero.
  constexpr std::pair<std::string_view, Op> other_names[] = {
      {"implies", Op::implication}, {"iff", Op::equal},           {"bv2int", Op::ubv_to_int},
      {"nat2bv", Op::int_to_bv},    {"int_to_bv", Op::int_to_bv}, {"ubv_to_int", Op::ubv_to_int},
      {"bvudiv_i", Op::bvudiv},     {"bvurem_i", Op::bvurem},     {"bvsdiv_i", Op::bvsdiv},
      {"bvsrem_i", Op::bvsrem},     {"bvsmod_i", Op::bvsmod}};
  for (const syntax::OpInfo &each : syntax::all_ops)
    if (!each.name.empty() && !syntax::is_binder(each.op)) operators_[symbols.intern(each.name)] = each.op;
  for (const auto &[name, op] : other_names) operators_[symbols.intern(name)] = op;
}

// Scripts do define `abs`, `rem` and the like. The core must keep its meaning, or witnesses would lose theirs.
bool Signature::is_core(Symbol name) {
  if (name == Symbol::truth || name == Symbol::falsity) return true;
  const std::optional<Op> op = operation(name);
  return op && *op <= Op::mod && *op != Op::abs && symbols_.text(name) == syntax::info(*op).name;
}

void Signature::add(const SExpr &name, Global global) {
  global.name = name.name();
  const bool replaces = !replaceable_.empty() && replaceable_.erase(global.name) > 0;
  if (find(global.name) != nullptr && !replaces) name.fail(symbols_.cite(global.name) + " is already declared");
  if (is_core(global.name) || (is_reserved(global.name) && name.is(global.name)))
    name.fail(symbols_.cite(global.name) + " is built in and cannot be declared");
  global.rank = static_cast<std::uint32_t>(globals_.size());
  const Global &stored = globals_.emplace_back(std::move(global));
  by_name_[stored.name] = &stored;
}

void Signature::add_member(const SExpr &name) {
  const Global *known = find(name.name());
  if (known == nullptr || known->use != Global::Use::member) add(name, {.use = Global::Use::member});
}

void Signature::forget(std::size_t size) {
  for (; globals_.size() > size; globals_.pop_back()) by_name_[globals_.back().name] = nullptr;
}

} // namespace trawl::smtlib
