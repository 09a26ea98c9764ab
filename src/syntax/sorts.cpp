#include "src/syntax/sorts.hpp"

#include "src/syntax/error.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace trawl::syntax {
namespace {

std::uint64_t capped_product(std::uint64_t a, std::uint64_t b) {
  return b != 0 && a > Sorts::many / b ? Sorts::many : a * b;
}

} // namespace

Sorts::Sorts()
    : sorts_{{.kind = SortKind::boolean, .name = "Bool", .cardinality = 2},
             {SortKind::integer, "Int"},
             {SortKind::real, "Real"},
             {SortKind::string, "String"}} {}

std::vector<Sort> Sorts::parts(Sort sort) const {
  const SortInfo &info = (*this)[sort];
  if (info.kind == SortKind::array) return {info.index, info.element};
  std::vector<Sort> result;
  for (const Constructor &constructor : info.constructors)
    for (const Field &field : constructor.fields) result.push_back(field.sort);
  return result;
}

std::vector<Sort> Sorts::closure(Sort sort) const {
  std::vector<Sort> found{sort};
  std::set<Sort> seen{sort};
  for (std::size_t i = 0; i < found.size(); ++i)
    for (const Sort part : parts(found[i]))
      if (seen.insert(part).second) found.push_back(part);
  return found;
}

Sort Sorts::add(SortInfo info) {
  constexpr std::size_t longest_name = 1 << 16, most = UINT16_MAX;
  if (sorts_.size() == most) throw InputError("the sorts are past the limit of " + std::to_string(most));
  if (info.name.size() > longest_name) throw InputError("a sort is too large");
  const auto sort = static_cast<Sort>(sorts_.size());
  if (!info.is_complete) incomplete_.push_back(sort);
  sorts_.push_back(std::move(info));
  return sort;
}

Sort Sorts::word(std::uint64_t width) {
  if (const auto known = words_.find(width); known != words_.end()) return known->second;
  if (width == 0) throw InputError("a bit-vector needs a bit");
  if (width > widest) throw InputError("a bit-vector is past the limit of " + std::to_string(widest) + " bits");
  const Sort sort = add({.kind = SortKind::word,
                         .name = "(_ BitVec " + std::to_string(width) + ")",
                         .width = static_cast<std::uint32_t>(width),
                         .cardinality = width < 40 ? std::uint64_t{1} << width : many});
  return words_[width] = sort;
}

Sort Sorts::array(Sort index, Sort element) {
  if (const auto known = arrays_.find({index, element}); known != arrays_.end()) return known->second;
  SortInfo info{.kind = SortKind::array,
                .name = "(Array " + at(index).name + " " + at(element).name + ")",
                .index = index,
                .element = element,
                .is_complete = at(index).is_complete && at(element).is_complete};
  if (info.is_complete) info.cardinality = count(info);
  const Sort sort = add(std::move(info));
  return arrays_[{index, element}] = sort;
}

Sort Sorts::foreign(const std::string &name, Sort element) {
  if (const auto known = foreign_.find(name); known != foreign_.end()) return known->second;
  const Sort sort = add({.kind = SortKind::foreign, .name = name, .element = element});
  return foreign_[name] = sort;
}

Sort Sorts::datatype(std::string name, bool is_parametric) {
  return add(
      {.kind = SortKind::datatype, .name = std::move(name), .is_parametric = is_parametric, .is_complete = false});
}

void Sorts::define(Sort datatype, std::vector<Constructor> constructors) {
  at(datatype).constructors = std::move(constructors);
}

/// Requires the cardinalities of its parts.
std::uint64_t Sorts::count(const SortInfo &info) const {
  if (info.kind == SortKind::array) {
    const std::uint64_t indices = (*this)[info.index].cardinality, elements = (*this)[info.element].cardinality;
    if (elements == 1 || elements == 0 || indices == 0) return elements == 1 ? 1 : 0;
    std::uint64_t power = 1;
    for (std::uint64_t i = 0; i < indices && power < many; ++i) power = capped_product(power, elements);
    return power;
  }
  std::uint64_t total = 0;
  for (const Constructor &constructor : info.constructors) {
    std::uint64_t product = 1;
    for (const Field &field : constructor.fields) product = capped_product(product, (*this)[field.sort].cardinality);
    if (product == 0) return 0;
    total = std::min(total + product, many);
  }
  return total;
}

/// Completes the sort if a value can be built from those of complete sorts.
bool Sorts::settle(Sort sort) {
  SortInfo &info = at(sort);
  if (info.kind == SortKind::array)
    return info.is_complete = at(info.index).is_complete && at(info.element).is_complete;
  const auto is_ready = [&](const Field &field) { return at(field.sort).is_complete; };
  for (info.base = 0; info.base < info.constructors.size(); ++info.base)
    if (std::ranges::all_of(info.constructors[info.base].fields, is_ready)) return info.is_complete = true;
  return false;
}

bool Sorts::complete() {
  const std::vector<Sort> group = std::exchange(incomplete_, {});
  for (std::vector<Sort> left = group; !left.empty();)
    if (std::erase_if(left, [&](Sort sort) { return settle(sort); }) == 0) return false;
  for (const Sort sort : group)
    at(sort).is_recursive = is(SortKind::datatype, sort) && std::ranges::any_of(parts(sort), [&](Sort part) {
                              return std::ranges::count(closure(part), sort) > 0;
                            });
  // All begin as infinite. That stays for those on a cycle, and the others learn their count from their parts.
  for (bool changed = true; std::exchange(changed, false);)
    for (const Sort sort : group)
      if (const std::uint64_t values = count(at(sort)); std::exchange(at(sort).cardinality, values) != values)
        changed = true;
  return true;
}

void Sorts::truncate(std::size_t size) {
  if (size >= sorts_.size()) return;
  const auto is_gone = [&](Sort sort) { return static_cast<std::size_t>(sort) >= size; };
  const auto names_one_gone = [&](const auto &entry) { return is_gone(entry.second); };
  std::erase_if(words_, names_one_gone);
  std::erase_if(arrays_, names_one_gone);
  std::erase_if(foreign_, names_one_gone);
  std::erase_if(incomplete_, is_gone);
  while (sorts_.size() > size) sorts_.pop_back();
}

} // namespace trawl::syntax
