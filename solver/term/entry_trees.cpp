// Hash-consed treaps (Seidel and Aragon, 1996). A key's rank is its hash, so the keys alone decide the shape of a tree,
// and its depth, which bounds every recursion here, is logarithmic.
#include "solver/term/entry_trees.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl {
namespace {

bool outranks(const Value &a, const Value &b) {
  const std::size_t own = mix(1, a.hash()), other = mix(1, b.hash());
  return own != other ? own > other : a < b;
}

} // namespace

EntryTrees::Tree EntryTrees::intern(Branch branch) {
  if (const Tree *known = find_value(numbers_, &branch)) return *known;
  if (branches_.size() == UINT32_MAX) throw std::length_error("too many array values");
  const Branch *stored = &branches_.emplace_back(std::move(branch));
  return numbers_[stored] = static_cast<Tree>(branches_.size());
}

EntryTrees::Tree EntryTrees::of(const std::map<Value, Value> &entries) { return of(entries.begin(), entries.end()); }

EntryTrees::Tree EntryTrees::of(Entry first, Entry last) {
  if (first == last) return empty;
  const auto top =
      std::min_element(first, last, [](const auto &a, const auto &b) { return outranks(a.first, b.first); });
  return intern({top->first, top->second, of(first, top), of(std::next(top), last)});
}

// The entries below the key and those above it. The key itself has none.
std::pair<EntryTrees::Tree, EntryTrees::Tree> EntryTrees::split(Tree tree, const Value &key) {
  if (tree == empty) return {empty, empty};
  const Branch &top = at(tree);
  const bool below = top.key < key;
  const auto [low, high] = split(below ? top.right : top.left, key);
  if (below) return {with_sides(tree, top.left, low), high};
  return {low, with_sides(tree, high, top.right)};
}

EntryTrees::Tree EntryTrees::join(Tree left, Tree right) {
  if (left == empty || right == empty) return left == empty ? right : left;
  if (outranks(at(left).key, at(right).key)) return with_sides(left, at(left).left, join(at(left).right, right));
  return with_sides(right, join(left, at(right).left), at(right).right);
}

EntryTrees::Tree EntryTrees::with(Tree tree, const Value &key, const Value &element) {
  if (tree == empty || outranks(key, at(tree).key)) {
    const auto [low, high] = split(tree, key);
    return intern({key, element, low, high});
  }
  const Branch &top = at(tree);
  if (key == top.key) return intern({key, element, top.left, top.right});
  return key < top.key ? with_sides(tree, with(top.left, key, element), top.right)
                       : with_sides(tree, top.left, with(top.right, key, element));
}

EntryTrees::Tree EntryTrees::without(Tree tree, const Value &key) {
  if (tree == empty) return empty;
  const Branch &top = at(tree);
  if (key == top.key) return join(top.left, top.right);
  return key < top.key ? with_sides(tree, without(top.left, key), top.right)
                       : with_sides(tree, top.left, without(top.right, key));
}

const Value *EntryTrees::find(Tree tree, const Value &key) const {
  while (tree != empty && at(tree).key != key) tree = key < at(tree).key ? at(tree).left : at(tree).right;
  return tree == empty ? nullptr : &at(tree).element;
}

void EntryTrees::list(Tree tree, std::vector<Value> &out) const {
  for (; tree != empty; tree = at(tree).right) {
    list(at(tree).left, out);
    out.insert(out.end(), {at(tree).key, at(tree).element});
  }
}

} // namespace trawl
