#include "solver/term/sorts.hpp"

#include <algorithm>
#include <stdexcept>

namespace trawl {

const Value &Compound::at(const Value &index) const {
  std::size_t low = 0;
  for (std::size_t high = parts.size() / 2; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (parts[2 * middle + 1] == index) return parts[2 * middle + 2];
    if (parts[2 * middle + 1] < index)
      low = middle + 1;
    else
      high = middle;
  }
  return parts[0];
}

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
  const bool finite = cells.cardinality == 1 || (keys.cardinality != 0 && cells.cardinality != 0);
  return arrays_[{index, element}] = add({.name = "(Array " + keys.name + " " + cells.name + ")",
                                          .index = index,
                                          .element = element,
                                          .cardinality = finite ? most_indices + 1 : 0,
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

void Sorts::define(Sort datatype, std::vector<Constructor> constructors) {
  SortInfo &own = info(datatype);
  own.constructors = std::move(constructors);
  bool infinite = false;
  for (const Constructor &constructor : own.constructors) {
    std::size_t product = 1;
    for (const Field &field : constructor.fields) {
      own.is_recursive = own.is_recursive || !is_complete(field.sort);
      own.depth = std::max(own.depth, info(field.sort).depth + 1);
      product = std::min(product * info(field.sort).cardinality, most_indices + 1);
    }
    infinite = infinite || product == 0;
    own.cardinality += product;
  }
  if (infinite || own.is_recursive) own.cardinality = 0;
  if (!own.is_recursive) find_least(datatype);
}

bool Sorts::complete(std::span<const Sort> datatypes) {
  for (std::ptrdiff_t done = 0; done < std::ssize(datatypes);)
    if (const auto now = std::ranges::count_if(datatypes, [&](Sort each) { return find_least(each); });
        std::exchange(done, now) == now)
      return false;
  return true;
}

const Compound &Sorts::parts(Sort sort, const Value &value) const {
  const std::lock_guard lock(mutex_);
  return value.truth() ? values_.at(value.integer().small() - 1) : (*this)[sort].least.value();
}

Value Sorts::constructed(Sort datatype, Compound parts) {
  const std::lock_guard lock(mutex_);
  if (parts == info(datatype).least) return {};
  if (const std::int64_t *known = find_value(numbers_, &parts)) return *known;
  const Compound *stored = &values_.emplace_back(std::move(parts));
  return numbers_[stored] = std::ssize(values_);
}

Value Sorts::array_of(Sort array, const Value &rest, std::map<Value, Value> entries) {
  Compound result{0, {rest}};
  if (const Sort index = info(array).index; rest.truth() && !is_infinite(index)) {
    for (const Value &key : all_values(index)) entries.try_emplace(key, rest);
    result.parts[0] = {};
  }
  for (auto &[key, element] : entries)
    if (element != result.parts[0]) result.parts.insert(result.parts.end(), {key, std::move(element)});
  return constructed(array, std::move(result));
}

Value Sorts::stored(Sort array, const Value &before, const Value &index, const Value &element) {
  Compound result = parts(array, before);
  std::vector<Value> &all = result.parts;
  auto place = all.begin() + 1;
  while (place != all.end() && *place < index) place += 2;
  if (place != all.end() && *place == index) place = all.erase(place, place + 2);
  if (element != all[0]) all.insert(place, {index, element});
  all.shrink_to_fit();
  return constructed(array, std::move(result));
}

std::vector<Value> Sorts::all_values(Sort sort) {
  std::vector<Value> result;
  const std::vector<Constructor> &constructors = info(sort).constructors;
  for (std::uint32_t k = 0; k < constructors.size(); ++k) {
    std::vector<Compound> begun{{k}};
    for (const Field &field : constructors[k].fields) {
      std::vector<Compound> longer;
      for (const Value &value : all_values(field.sort))
        for (const Compound &each : begun) longer.emplace_back(each).parts.push_back(value);
      begun = std::move(longer);
    }
    for (Compound &each : begun) result.push_back(constructed(sort, std::move(each)));
  }
  return result;
}

} // namespace trawl
