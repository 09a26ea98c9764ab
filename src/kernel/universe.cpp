#include "src/kernel/universe.hpp"

#include "src/syntax/walk.hpp"

#include <algorithm>

namespace trawl::kernel {

bool Universe::fits(const Item &item, std::vector<Item> &todo) const {
  using syntax::SortKind;
  const auto &[sort, value] = item;
  const syntax::SortInfo &info = terms_.sorts[sort];
  const syntax::Values &values = terms_.values;
  if (info.kind != SortKind::real && value.get_den() != 1) return false;
  switch (info.kind) {
  case SortKind::integer:
  case SortKind::real: return true;
  case SortKind::boolean: return value == 0 || value == 1;
  case SortKind::word: return value >= 0 && value < syntax::two_to(info.width);
  case SortKind::string: return value >= 0 && value < values.strings();
  case SortKind::uninterpreted: return value == 0 || elements_ == Elements::any;
  case SortKind::foreign: return value == 0;
  case SortKind::array:
    todo.emplace_back(info.element, values.usual(value));
    for (const auto &[index, element] : values.entries(value))
      todo.insert(todo.end(), {{info.index, index}, {info.element, element}});
    return true;
  case SortKind::datatype:
    if (values.constructor(value) >= info.constructors.size()) return false;
    const std::vector<syntax::Field> &fields = info.constructors[values.constructor(value)].fields;
    if (fields.size() != values.fields(value).size()) return false;
    for (std::size_t i = 0; i < fields.size(); ++i) todo.emplace_back(fields[i].sort, values.fields(value)[i]);
    return true;
  }
  return false;
}

bool Universe::has(Sort sort, const Value &value) {
  if (sort == Sort::integer) return value.get_den() == 1; // By far the commonest case.
  for (std::vector<Item> todo{{sort, value}}; !todo.empty();) {
    const Item item = std::move(todo.back());
    todo.pop_back();
    if (known_.contains(item)) continue;
    const std::size_t before = todo.size();
    if (!fits(item, todo)) {
      known_.clear(); // It has the values that contain this one.
      return false;
    }
    if (todo.size() > before) known_.insert(item);
  }
  return true;
}

bool Universe::has_constants_of(Term term) {
  return std::ranges::all_of(subterms(terms_, term), [&](Term part) {
    return terms_.op(part) != Op::value || has(terms_.sort(part), terms_.value(part));
  });
}

} // namespace trawl::kernel
