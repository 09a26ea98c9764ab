#include "src/lower/sort_map.hpp"

#include "src/syntax/names.hpp"

namespace trawl::lower {

using syntax::SortKind;

Sort SortMap::inner(syntax::Sort sort) {
  if (sort == syntax::Sort::boolean) return Sort::bit;
  return input_.sorts.is(SortKind::word, sort) ? Sort::integer : (*this)(sort);
}

syntax::Sort SortMap::plain(Sort sort) {
  if (sort == Sort::integer) return syntax::Sort::integer;
  if (sort <= Sort::bit) return sort == Sort::real ? syntax::Sort::real : syntax::Sort::boolean;
  if (!sorts_[sort].is_array()) {
    const std::optional<syntax::Sort> known = first_use(sort);
    return known ? *known : adopt(sort);
  }
  const syntax::Sort index = plain(sorts_[sort].index);
  return input_.sorts.array(index, plain(sorts_[sort].element));
}

syntax::Sort SortMap::origin(Sort sort) {
  const syntax::Sort own = plain(sort);
  const auto place = static_cast<std::size_t>(own);
  return sort <= Sort::bit || (place < entries_.size() && entries_[place]) ? own : first_use(sort).value_or(own);
}

std::optional<syntax::Sort> SortMap::first_use(Sort sort) const {
  for (std::size_t i = 0; i < entries_.size(); ++i)
    if (entries_[i] && entries_[i]->sort == sort) return static_cast<syntax::Sort>(i);
  return std::nullopt;
}

/// Gives the input a datatype that only the solver has so far.
syntax::Sort SortMap::adopt(Sort datatype) {
  const SortInfo &info = sorts_[datatype];
  if (info.is_opaque) return input_.sorts.foreign(info.name);
  const auto without_bars = [](const std::string &text) {
    return text.starts_with('|') ? text.substr(1, text.size() - 2) : text;
  };
  const syntax::Sort sort = input_.sorts.datatype(info.name, !info.constructors[0].qualified.empty());
  entries_.resize(input_.sorts.size());
  entries_.back() = {datatype};
  const bool is_outermost = !std::exchange(is_adopting_, true);
  std::vector<syntax::Constructor> constructors;
  for (const Constructor &each : info.constructors) {
    constructors.push_back({without_bars(each.name)});
    for (const Field &field : each.fields)
      constructors.back().fields.push_back({without_bars(field.name), plain(field.sort)});
  }
  input_.sorts.define(sort, std::move(constructors));
  if (is_outermost) input_.sorts.complete();
  is_adopting_ = !is_outermost;
  return sort;
}

void SortMap::truncate(std::size_t sorts) {
  if (sorts < entries_.size()) entries_.resize(sorts);
}

const SortMap::Entry &SortMap::entry(syntax::Sort sort) {
  const auto place = static_cast<std::size_t>(sort);
  if (place >= entries_.size()) entries_.resize(input_.sorts.size());
  if (!entries_[place]) entries_[place] = make(sort);
  return *entries_[place];
}

/// Why the solver cannot take the sort, whatever its parts are like.
const char *SortMap::own_obstacle(syntax::Sort sort) const {
  const syntax::Sorts &sorts = input_.sorts;
  if (sorts.is(SortKind::foreign, sort)) return "the sort ";
  if (!sorts.is(SortKind::array, sort)) return nullptr;
  for (const syntax::Sort part : sorts.parts(sort))
    if (std::ranges::count(sorts.closure(part), sort) > 0) return "datatypes that recur through arrays, in the sort ";
  const syntax::Sort index = sorts[sort].index;
  if (sorts.is(SortKind::word, index)) return nullptr;
  if (sorts[index].cardinality > Sorts::most_indices) return "arrays over a large finite sort, in the sort ";
  // The solver could tell two indices apart that are one.
  for (const syntax::Sort part : sorts.closure(index))
    if (sorts.is(SortKind::word, part)) return "bit-vectors inside an index, in the sort ";
  return nullptr;
}

SortMap::Entry SortMap::make(syntax::Sort sort) {
  const syntax::SortInfo &info = input_.sorts[sort];
  switch (info.kind) {
  case SortKind::boolean: return {Sort::boolean};
  case SortKind::real: return {Sort::real};
  case SortKind::word: return {sorts_.bitvector(info.width)};
  case SortKind::integer:
  case SortKind::string:
  case SortKind::uninterpreted: return {Sort::integer};
  default: break;
  }
  bool has_words = false;
  for (const syntax::Sort part : input_.sorts.closure(sort)) {
    if (const char *obstacle = own_obstacle(part)) return {sorts_.opaque(info.name), obstacle};
    has_words = has_words || input_.sorts.is(SortKind::word, part);
    // The solver may count the values of an index sort more coarsely.
    if (const syntax::Sort index = input_.sorts[part].index;
        input_.sorts.is(SortKind::array, part) && sorts_[inner(index)].cardinality > Sorts::most_indices)
      return {sorts_.opaque(info.name), "arrays over a large finite sort, in the sort "};
  }
  if (info.kind == SortKind::array)
    return {sorts_.array(inner(info.index), inner(info.element)).value(), nullptr, has_words};
  make_datatypes(sort);
  return *entries_[static_cast<std::size_t>(sort)];
}

/// Makes a datatype together with those that recur through it, after all their other parts.
void SortMap::make_datatypes(syntax::Sort sort) {
  const syntax::Sorts &input = input_.sorts;
  const std::vector<syntax::Sort> parts = input.closure(sort);
  std::vector<syntax::Sort> group;
  for (const syntax::Sort part : parts) {
    if (part == sort || (input[part].is_recursive && std::ranges::count(input.closure(part), sort) > 0))
      group.push_back(part);
    else
      entry(part);
  }
  const bool has_words = std::ranges::any_of(parts, [&](syntax::Sort part) { return input.is(SortKind::word, part); });
  std::vector<Sort> made;
  for (const syntax::Sort each : group) made.push_back(sorts_.declare(input[each].name));
  for (std::size_t i = 0; i < group.size(); ++i)
    entries_[static_cast<std::size_t>(group[i])] = {made[i], nullptr, has_words};
  for (const syntax::Sort each : group) {
    std::vector<Constructor> constructors;
    for (const auto &[name, fields] : input[each].constructors) {
      Constructor &constructor = constructors.emplace_back(Constructor{syntax::symbol_text(name)});
      if (input[each].is_parametric) constructor.qualified = "(as " + constructor.name + " " + input[each].name + ")";
      for (const syntax::Field &field : fields)
        constructor.fields.push_back({syntax::symbol_text(field.name), inner(field.sort)});
    }
    sorts_.define((*this)(each), std::move(constructors));
  }
  sorts_.complete(made);
}

} // namespace trawl::lower
