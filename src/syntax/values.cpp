// An array is a cell with its usual element, a search tree of the other entries, and their count. A node of the tree is
// a cell with an index, its element and two subtrees; 0 is the empty tree. The tree is a treap whose priorities are
// hashes of the indices, so its shape depends on the entries alone. Thus equal arrays are one cell, and a store takes
// logarithmic time and space.
#include "src/syntax/values.hpp"

#include <algorithm>

namespace trawl::syntax {
namespace {

enum ArrayPart { usual_part, tree_part, count_part };
enum NodePart { index_part, element_part, low_part, high_part };

std::uint64_t stirred(std::uint64_t seed, std::uint64_t value) {
  const std::uint64_t product = (seed ^ (value + 0x632be59bd9b4e019ULL)) * 0x9e3779b97f4a7c15ULL;
  return (product ^ (product >> 29)) * 0xbf58476d1ce4e5b9ULL;
}

std::uint64_t stirred(std::uint64_t seed, const mpz_class &number) {
  for (std::size_t i = 0; i < mpz_size(number.get_mpz_t()); ++i)
    seed = stirred(seed, mpz_getlimbn(number.get_mpz_t(), static_cast<mp_size_t>(i)));
  return seed + static_cast<std::uint64_t>(sgn(number));
}

} // namespace

std::size_t hash_of(const Value &value) {
  const std::uint64_t hash = stirred(stirred(0, value.get_num()), value.get_den());
  return hash ^ (hash >> 32);
}

mpz_class two_to(std::size_t exponent) { return mpz_class(1) << exponent; }

mpz_class wrapped(const mpz_class &number, std::size_t width) {
  mpz_class rest;
  mpz_fdiv_r_2exp(rest.get_mpz_t(), number.get_mpz_t(), width);
  return rest;
}

mpz_class as_signed(const mpz_class &word, std::size_t width) {
  return mpz_tstbit(word.get_mpz_t(), width - 1) != 0 ? mpz_class(word - two_to(width)) : word;
}

std::size_t Values::CellHash::operator()(const Cell *cell) const {
  std::uint64_t hash = cell->tag;
  for (const Value &part : cell->parts) hash = stirred(hash, hash_of(part));
  return hash ^ (hash >> 32);
}

Value Values::string(const std::string &text) {
  if (const auto known = strings_.find(text); known != strings_.end()) return known->second;
  const unsigned long number = texts_.size();
  return strings_[texts_.emplace_back(text)] = number;
}

Value Values::constructed(std::uint32_t constructor, std::vector<Value> fields) {
  Cell made{constructor, std::move(fields)};
  if (const auto known = numbers_.find(&made); known != numbers_.end()) return known->second;
  const Cell *kept = &cells_.emplace_back(std::move(made));
  return numbers_[kept] = cells_.size();
}

/// The entries below the index, and those above it.
std::pair<Value, Value> Values::split(const Value &tree, const Value &index) {
  if (tree == 0) return {};
  std::vector<Value> node = fields(tree);
  if (node[index_part] == index) return {node[low_part], node[high_part]};
  const bool is_below = node[index_part] < index;
  Value &child = node[is_below ? high_part : low_part];
  const auto [low, high] = split(child, index);
  child = is_below ? low : high;
  const Value rest = constructed(0, std::move(node));
  return is_below ? std::pair(rest, high) : std::pair(low, rest);
}

/// Requires that all indices of `low` lie below those of `high`.
Value Values::joined(const Value &low, const Value &high) {
  if (low == 0 || high == 0) return low == 0 ? high : low;
  const bool low_on_top = hash_of(fields(low)[index_part]) >= hash_of(fields(high)[index_part]);
  std::vector<Value> node = fields(low_on_top ? low : high);
  if (low_on_top)
    node[high_part] = joined(node[high_part], high);
  else
    node[low_part] = joined(low, node[low_part]);
  return constructed(0, std::move(node));
}

Value Values::selected(const Value &array, const Value &index) const {
  for (const Value *tree = &fields(array)[tree_part]; *tree != 0;) {
    const std::vector<Value> &node = fields(*tree);
    if (node[index_part] == index) return node[element_part];
    tree = &node[index < node[index_part] ? low_part : high_part];
  }
  return usual(array);
}

/// A store that keeps the usual element.
Value Values::updated(const Value &array, const Value &index, const Value &element) {
  std::vector<Value> parts = fields(array);
  const bool was_listed = selected(array, index) != parts[usual_part], is_listed = element != parts[usual_part];
  const auto [low, high] = split(parts[tree_part], index);
  parts[tree_part] = joined(is_listed ? joined(low, constructed(0, {index, element, 0, 0})) : low, high);
  parts[count_part] += (is_listed ? 1 : 0) - (was_listed ? 1 : 0);
  return constructed(0, std::move(parts));
}

// Over a finite index sort, the usual element is the least of those that occur most often.
Value Values::stored(Sort array, const Value &before, const Value &index, const Value &element) {
  Value after = updated(before, index, element);
  const Sort indices = sorts_[array].index;
  const std::uint64_t size = sorts_[indices].cardinality, listed = fields(after)[count_part].get_num().get_ui();
  if (size == 0 || 2 * listed < size) return after;
  std::map<Value, std::uint64_t> counts{{usual(after), size - listed}};
  for (const auto &entry : entries(after)) ++counts[entry.second];
  const Value commonest = std::ranges::max_element(counts, {}, [](const auto &each) { return each.second; })->first;
  if (commonest == usual(after)) return after;
  Value result = filled(commonest);
  for (const Value &each : all(indices)) result = updated(result, each, selected(after, each));
  return result;
}

void Values::collect(const Value &tree, Entries &entries) const {
  if (tree == 0) return;
  const std::vector<Value> &node = fields(tree);
  collect(node[low_part], entries);
  entries.emplace_back(node[index_part], node[element_part]);
  collect(node[high_part], entries);
}

Values::Entries Values::entries(const Value &array) const {
  Entries result;
  collect(fields(array)[tree_part], result);
  return result;
}

Value Values::any(Sort sort) {
  const SortInfo &info = sorts_[sort];
  if (info.kind == SortKind::string) return string("");
  if (info.kind == SortKind::array) return filled(any(info.element));
  if (info.kind != SortKind::datatype) return 0;
  std::vector<Value> parts;
  for (const Field &field : info.constructors[info.base].fields) parts.push_back(any(field.sort));
  return constructed(info.base, std::move(parts));
}

/// Every way to take one value of each sort.
std::vector<std::vector<Value>> Values::tuples(const std::vector<Sort> &sorts) {
  std::vector<std::vector<Value>> result(1);
  for (const Sort sort : sorts) {
    std::vector<std::vector<Value>> longer;
    for (const Value &value : all(sort))
      for (const std::vector<Value> &begun : result) longer.emplace_back(begun).push_back(value);
    result = std::move(longer);
  }
  return result;
}

std::vector<Value> Values::all(Sort sort) {
  const SortInfo &info = sorts_[sort];
  if (info.cardinality == 1) return {any(sort)};
  std::vector<Value> result;
  if (info.kind == SortKind::array) {
    const std::vector<Value> indices = all(info.index);
    for (const std::vector<Value> &elements : tuples(std::vector(indices.size(), info.element))) {
      Value &array = result.emplace_back(any(sort));
      for (std::size_t i = 0; i < indices.size(); ++i) array = stored(sort, array, indices[i], elements[i]);
    }
  } else if (info.kind == SortKind::datatype) {
    for (std::uint32_t k = 0; k < info.constructors.size(); ++k) {
      std::vector<Sort> sorts;
      for (const Field &field : info.constructors[k].fields) sorts.push_back(field.sort);
      for (std::vector<Value> &parts : tuples(sorts)) result.push_back(constructed(k, std::move(parts)));
    }
  } else {
    for (unsigned long number = 0; number < info.cardinality; ++number) result.emplace_back(number);
  }
  return result;
}

} // namespace trawl::syntax
