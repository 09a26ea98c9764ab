#include "solver/term/sorts.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl {
namespace {

constexpr std::size_t too_many = Sorts::most_indices + 1;

/// The cardinality of the functions between two sorts, with 0 for infinity as in `SortInfo`.
std::size_t count_functions(std::size_t indices, std::size_t elements) {
  if (elements == 1) return 1;
  if (indices == 0 || elements == 0) return 0;
  std::size_t count = 1;
  for (std::size_t i = 0; i < indices && count < too_many; ++i) count *= elements;
  return std::min(count, too_many);
}

std::string without_bars(std::string name) {
  std::erase(name, '|');
  return name;
}

/// Each way to choose one value from each list.
std::vector<std::vector<Value>> combinations(const std::vector<std::vector<Value>> &choices) {
  std::vector<std::vector<Value>> begun(1);
  for (const std::vector<Value> &values : choices) {
    std::vector<std::vector<Value>> longer;
    for (const Value &value : values)
      for (const std::vector<Value> &each : begun) longer.emplace_back(each).push_back(value);
    begun = std::move(longer);
  }
  return begun;
}

} // namespace

std::size_t Compound::hash() const {
  std::size_t result = constructor;
  for (const Value &part : parts) result = mix(result, part.hash());
  return result;
}

std::map<Value, Value> entries_of(const Compound &array) {
  std::map<Value, Value> entries;
  for (std::size_t i = 1; i < array.parts.size(); i += 2)
    entries.emplace_hint(entries.end(), array.parts[i], array.parts[i + 1]);
  return entries;
}

Sorts::Sorts() : sorts_{{"Int"}, {.name = "Bool", .cardinality = 2}, {"Real"}} {
  define(declare("Bool"), {{"false"}, {"true"}});
}

const SortInfo &Sorts::operator[](Sort sort) const {
  const std::lock_guard lock(mutex_);
  return sorts_[static_cast<std::size_t>(sort)];
}

Sort Sorts::add(SortInfo info) {
  constexpr std::size_t longest_name = 1 << 16;
  const std::lock_guard lock(mutex_);
  if (sorts_.size() >> sort_bits != 0)
    throw std::length_error("the sorts are past the limit of " + std::to_string(sorts_.size()));
  if (info.name.size() > longest_name) throw std::length_error("a sort is too large");
  sorts_.push_back(std::move(info));
  return static_cast<Sort>(sorts_.size() - 1);
}

std::optional<Sort> Sorts::array(Sort index, Sort element) {
  const std::lock_guard lock(mutex_);
  if (const Sort *known = find_value(arrays_, {index, element})) return *known;
  const SortInfo &keys = info(index), &cells = info(element);
  if (keys.cardinality > most_indices) return std::nullopt;
  return arrays_[{index, element}] = add({.name = "(Array " + keys.name + " " + cells.name + ")",
                                          .index = index,
                                          .element = element,
                                          .cardinality = count_functions(keys.cardinality, cells.cardinality),
                                          .least = Compound{0, {Value()}},
                                          .depth = 1 + std::max(keys.depth, cells.depth)});
}

Sort Sorts::opaque(const std::string &name) {
  const std::lock_guard lock(mutex_);
  if (const Sort *known = find_value(opaque_, name)) return *known;
  const Sort sort = add({.name = name, .is_opaque = true});
  define(sort, {{"?"}});
  return opaque_[name] = sort;
}

Sort Sorts::bitvector(std::size_t width) {
  const std::lock_guard lock(mutex_);
  if (const Sort *known = find_value(bitvectors_, width)) return *known;
  return bitvectors_[width] = add({.name = "(_ BitVec " + std::to_string(width) + ")", .width = width});
}

Sort Sorts::declare(std::string name) { return add({std::move(name)}); }

bool Sorts::find_least(Sort datatype) {
  SortInfo &own = info(datatype);
  const auto is_known = [&](const Field &field) { return is_complete(field.sort); };
  for (std::uint32_t k = 0; k < own.constructors.size() && !own.least; ++k) {
    const std::vector<Field> &fields = own.constructors[k].fields;
    if (std::ranges::all_of(fields, is_known)) own.least = Compound{k, std::vector<Value>(fields.size())};
  }
  return own.least.has_value();
}

// A sort that is not complete counts as infinite until `complete` knows better.
void Sorts::measure(Sort datatype) {
  SortInfo &own = info(datatype);
  std::size_t sum = 0;
  bool infinite = false;
  for (const Constructor &constructor : own.constructors) {
    std::size_t product = 1;
    for (const Field &field : constructor.fields) {
      own.depth = std::max(own.depth, info(field.sort).depth + 1);
      product = std::min(product * info(field.sort).cardinality, too_many);
    }
    infinite = infinite || product == 0;
    sum = std::min(sum + product, too_many);
  }
  own.cardinality = infinite || own.is_recursive ? 0 : sum;
}

void Sorts::define(Sort datatype, std::vector<Constructor> constructors) {
  const std::lock_guard lock(mutex_);
  SortInfo &own = info(datatype);
  own.constructors = std::move(constructors);
  for (const Constructor &constructor : own.constructors) {
    names_.insert(without_bars(constructor.name));
    for (const Field &field : constructor.fields) {
      names_.insert(without_bars(field.name));
      own.is_recursive = own.is_recursive || !is_complete(field.sort);
    }
  }
  measure(datatype);
  if (!own.is_recursive) find_least(datatype);
}

bool Sorts::complete(std::span<const Sort> datatypes) {
  for (std::ptrdiff_t done = 0; done < std::ssize(datatypes);)
    if (const auto now = std::ranges::count_if(datatypes, [&](Sort each) { return find_least(each); });
        std::exchange(done, now) == now)
      return false;
  // One that was only defined before its fields does not recur, and may be finite. Those that stay lead to a cycle.
  HashSet<Sort> waiting(datatypes.begin(), datatypes.end());
  const auto waits = [&](const Constructor &constructor) {
    return std::ranges::any_of(constructor.fields, [&](const Field &field) { return waiting.contains(field.sort); });
  };
  for (bool progress = true; std::exchange(progress, false);)
    for (const Sort each : datatypes) {
      if (!waiting.contains(each) || std::ranges::any_of(info(each).constructors, waits)) continue;
      waiting.erase(each);
      info(each).is_recursive = false;
      measure(each);
      progress = true;
    }
  return true;
}

bool Sorts::has_name(Sort sort, const std::string &name, HashSet<Sort> &seen) const {
  if (!seen.insert(sort).second) return false;
  const SortInfo &own = (*this)[sort];
  if (own.is_array()) return has_name(own.index, name, seen) || has_name(own.element, name, seen);
  return std::ranges::any_of(own.constructors, [&](const Constructor &constructor) {
    return without_bars(constructor.name) == name || std::ranges::any_of(constructor.fields, [&](const Field &field) {
             return without_bars(field.name) == name || has_name(field.sort, name, seen);
           });
  });
}

std::string Sorts::unused_name(std::string name, std::optional<Sort> within) const {
  const std::lock_guard lock(mutex_);
  for (HashSet<Sort> seen; names_.contains(name) && (!within || has_name(*within, name, seen)); seen.clear())
    name += '_';
  return name;
}

const Compound &Sorts::kept(Sort sort, const Value &value) const {
  return value.truth() ? values_.at(value.integer().small() - 1) : (*this)[sort].least.value();
}

const Compound &Sorts::parts(Sort sort, const Value &value) const {
  const std::lock_guard lock(mutex_);
  const Compound &own = kept(sort, value);
  if (own.constructor == EntryTrees::empty || !(*this)[sort].is_array()) return own;
  if (const auto found = listed_.find(value); found != listed_.end()) return found->second;
  Compound all{0, own.parts};
  trees_.list(own.constructor, all.parts);
  return listed_.emplace(value, std::move(all)).first->second;
}

Value Sorts::constructed(Sort datatype, Compound parts) {
  const std::lock_guard lock(mutex_);
  if (parts == info(datatype).least) return {};
  if (const std::int64_t *known = find_value(numbers_, &parts)) return *known;
  const Compound *stored = &values_.emplace_back(std::move(parts));
  return numbers_[stored] = std::ssize(values_);
}

// Over finitely many indices, no element is the one at most of them. So the default takes that place.
Value Sorts::array_of(Sort array, const Value &rest, std::map<Value, Value> entries) {
  const std::lock_guard lock(mutex_);
  const Sort index = info(array).index;
  const Value usual = is_infinite(index) ? rest : Value();
  if (usual != rest)
    for (const Value &key : all_values(index)) entries.try_emplace(key, rest);
  std::erase_if(entries, [&](const auto &entry) { return entry.second == usual; });
  return constructed(array, {trees_.of(entries), {usual}});
}

Value Sorts::stored(Sort array, const Value &before, const Value &index, const Value &element) {
  const std::lock_guard lock(mutex_);
  const auto &[tree, usual] = kept(array, before);
  return constructed(array,
                     {element == usual[0] ? trees_.without(tree, index) : trees_.with(tree, index, element), usual});
}

Value Sorts::element(Sort array, const Value &value, const Value &index) const {
  const std::lock_guard lock(mutex_);
  const auto &[tree, usual] = kept(array, value);
  const Value *entry = trees_.find(tree, index);
  return entry != nullptr ? *entry : usual[0];
}

std::optional<Value> Sorts::sole_element(Sort array, const Value &value) const {
  const std::lock_guard lock(mutex_);
  const auto &[tree, usual] = kept(array, value);
  return tree == EntryTrees::empty ? std::optional(usual[0]) : std::nullopt;
}

std::vector<Value> Sorts::all_values(Sort sort) {
  const SortInfo &own = info(sort);
  if (own.cardinality == 1) return {Value()};
  std::vector<Value> result;
  if (own.is_array()) {
    const std::vector<Value> keys = all_values(own.index);
    for (const std::vector<Value> &elements : combinations(std::vector(keys.size(), all_values(own.element)))) {
      std::map<Value, Value> entries;
      for (std::size_t i = 0; i < keys.size(); ++i) entries.emplace(keys[i], elements[i]);
      result.push_back(array_of(sort, {}, std::move(entries)));
    }
  }
  for (std::uint32_t k = 0; k < own.constructors.size(); ++k) {
    std::vector<std::vector<Value>> choices;
    for (const Field &field : own.constructors[k].fields) choices.push_back(all_values(field.sort));
    for (std::vector<Value> &fields : combinations(choices))
      result.push_back(constructed(sort, {k, std::move(fields)}));
  }
  return result;
}

} // namespace trawl
