#include "src/syntax/terms.hpp"

#include "src/syntax/error.hpp"

#include <algorithm>

namespace trawl::syntax {

Terms::Terms() : unique_(0, NodeHash{this}, NodesEqual{this}) {
  // Its buckets keep their hashes, so a full table is hardly slower, and it is much of a large input's memory.
  unique_.max_load_factor(0.8F);
}

std::size_t Terms::NodeHash::operator()(Term term) const {
  const Node &node = terms->nodes_[index(term)];
  std::uint64_t hash = static_cast<std::uint64_t>(node.op) << 16 | static_cast<std::uint64_t>(node.sort);
  const auto add = [&](std::uint64_t part) {
    hash = (hash ^ (hash >> 29) ^ part) * 0x9e3779b97f4a7c15ULL + 0x632be59bd9b4e019ULL;
  };
  add(0);
  add(node.op == Op::value ? hash_of(terms->value(term)) : std::uint64_t{node.indices[1]} << 32 | node.indices[0]);
  for (const Term argument : terms->arguments(term)) add(index(argument));
  return hash ^ (hash >> 32);
}

bool Terms::NodesEqual::operator()(Term a, Term b) const {
  if (terms->op(a) != terms->op(b) || terms->sort(a) != terms->sort(b)) return false;
  if (terms->op(a) == Op::value) return terms->value(a) == terms->value(b);
  return terms->indices(a) == terms->indices(b) && std::ranges::equal(terms->arguments(a), terms->arguments(b));
}

std::pair<Term, bool> Terms::intern(const Node &node) {
  if (nodes_.size() == UINT32_MAX) throw InputError("there are too many terms");
  nodes_.push_back(node);
  const auto [found, is_new] = unique_.insert(static_cast<Term>(nodes_.size() - 1));
  if (!is_new) nodes_.pop_back();
  return {*found, is_new};
}

const Term *Terms::keep(std::span<const Term> arguments) {
  constexpr std::size_t block_size = 1 << 12;
  if (arguments.empty()) return nullptr;
  if (blocks_.empty() || blocks_.back().capacity() - blocks_.back().size() < arguments.size())
    blocks_.emplace_back().reserve(std::max(block_size, arguments.size()));
  std::vector<Term> &block = blocks_.back();
  for (const Term argument : arguments) block.push_back(argument);
  return &block[block.size() - arguments.size()];
}

Term Terms::variable(std::string_view name, Sort sort) {
  const Indices number{static_cast<std::uint32_t>(names_.size())};
  names_.emplace_back(name);
  nodes_.push_back({nullptr, 0, number, sort, Op::variable, static_cast<std::uint8_t>(Content::variable)});
  return static_cast<Term>(nodes_.size() - 1);
}

Term Terms::constant(Sort sort, const Value &value) {
  const Indices number{static_cast<std::uint32_t>(constants_.size())};
  constants_.push_back(value);
  const auto [term, is_new] = intern({nullptr, 0, number, sort, Op::value, 0});
  if (!is_new) constants_.pop_back();
  return term;
}

Term Terms::make(Op op, Sort sort, std::span<const Term> arguments, Indices indices) {
  const auto [term, is_new] =
      intern({arguments.data(), static_cast<std::uint32_t>(arguments.size()), indices, sort, op, 0});
  if (!is_new) return term;
  Node &node = nodes_.back();
  node.arguments = keep(arguments);
  if (is_binder(op)) node.content = static_cast<std::uint8_t>(Content::binder);
  if (op == Op::call) {
    const bool is_predicate = sort == Sort::boolean && functions_[indices[0]].kind == Function::Kind::declared;
    node.content = static_cast<std::uint8_t>(is_predicate ? Content::predicate : Content::function);
  }
  for (const Term argument : arguments) node.content |= nodes_[index(argument)].content;
  return term;
}

Term Terms::call(FunctionId function, std::span<const Term> arguments) {
  return make(Op::call, (*this)[function].result, arguments, {static_cast<std::uint32_t>(function)});
}

FunctionId Terms::declare(Function function) {
  functions_.push_back(std::move(function));
  return static_cast<FunctionId>(functions_.size() - 1);
}

void Terms::truncate(Mark mark) {
  for (; nodes_.size() > mark.terms; nodes_.pop_back()) {
    const Node &node = nodes_.back();
    if (node.op == Op::variable) {
      names_.pop_back();
      continue;
    }
    unique_.erase(static_cast<Term>(nodes_.size() - 1));
    if (node.op == Op::value) constants_.pop_back();
    if (node.count == 0) continue;
    if (blocks_.back().empty()) blocks_.pop_back();
    blocks_.back().resize(blocks_.back().size() - node.count);
  }
  while (!blocks_.empty() && blocks_.back().empty()) blocks_.pop_back();
  while (functions_.size() > mark.functions) functions_.pop_back();
  sorts.truncate(mark.sorts);
}

} // namespace trawl::syntax
