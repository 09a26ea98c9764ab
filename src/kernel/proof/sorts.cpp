#include "src/kernel/proof/sorts.hpp"

#include <algorithm>
#include <set>

namespace trawl::kernel::proof {

// There is one function into a single value, however many the indices are.
Sort Sorts::array(Sort index, Sort element) {
  const Size keys = (*this)[index].size, cells = (*this)[element].size;
  sorts_.push_back({cells == Size::one ? Size::one : std::max(keys, cells), true, index, element});
  return static_cast<Sort>(count() - 1);
}

void Sorts::add(const std::vector<Datatype> &group) {
  // Each member starts as infinite and without a default, and each round may learn better from its fields. What is
  // still infinite at the end has an infinite field or leads to a cycle, and so has values of any height.
  std::vector<Size> sizes(group.size(), Size::infinite);
  std::vector<char> founded(group.size(), 0);
  const auto member = [&](Sort sort) { return static_cast<std::size_t>(sort) - count(); };
  const auto is_old = [&](Sort sort) { return static_cast<std::size_t>(sort) < count(); };
  const auto has_default = [&](Sort sort) { return is_old(sort) || item(founded, member(sort)) != 0; };
  for (std::size_t round = 0; round < group.size(); ++round)
    for (std::size_t i = 0; i < group.size(); ++i) {
      Size size = group[i].constructors.size() == 1 ? Size::one : Size::finite;
      for (const std::vector<Sort> &fields : group[i].constructors)
        for (const Sort field : fields)
          size = std::max(size, is_old(field) ? (*this)[field].size : item(sizes, member(field)));
      sizes[i] = size;
      if (std::ranges::all_of(item(group[i].constructors, group[i].first), has_default)) founded[i] = 1;
    }
  require(std::ranges::count(founded, 0) == 0, "the default value of a datatype is a part of itself");
  for (std::size_t i = 0; i < group.size(); ++i) sorts_.push_back({.size = sizes[i], .datatype = group[i]});
}

bool Sorts::contains(Sort outer, Sort inner) const {
  std::set<Sort> seen{outer};
  for (std::vector<Sort> todo{outer}; !todo.empty();) {
    const Info &info = (*this)[todo.back()];
    todo.pop_back();
    for (const std::vector<Sort> &fields : info.datatype.constructors)
      for (const Sort field : fields)
        if (seen.insert(field).second) todo.push_back(field);
  }
  return seen.contains(inner);
}

} // namespace trawl::kernel::proof
