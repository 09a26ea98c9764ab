#pragma once

#include "src/syntax/terms.hpp"

#include <algorithm>
#include <set>

namespace trawl::smtlib {

/// The sorts that a witness about these functions can name. Other problems may share the terms, so the functions' own
/// sorts hide any other that has one of their names or constructors.
inline std::vector<syntax::Sort> visible_sorts(const syntax::Terms &terms,
                                               std::span<const syntax::FunctionId> functions) {
  std::set<syntax::Sort> direct, own;
  for (const syntax::FunctionId function : functions) {
    direct.insert(terms[function].parameters.begin(), terms[function].parameters.end());
    direct.insert(terms[function].result);
  }
  std::set<std::string> names, constructors;
  for (const syntax::Sort sort : direct)
    for (const syntax::Sort part : terms.sorts.closure(sort)) {
      own.insert(part);
      names.insert(terms.sorts[part].name);
      for (const syntax::Constructor &each : terms.sorts[part].constructors) constructors.insert(each.name);
    }
  const auto is_taken = [&](const syntax::Constructor &each) { return constructors.contains(each.name); };
  std::vector<syntax::Sort> result;
  for (std::size_t i = 0; i < terms.sorts.size(); ++i) {
    const auto sort = static_cast<syntax::Sort>(i);
    const syntax::SortInfo &info = terms.sorts[sort];
    // The constructors of a parametric datatype are written with their sort.
    const bool clashes =
        names.contains(info.name) || (!info.is_parametric && std::ranges::any_of(info.constructors, is_taken));
    if (own.contains(sort) || !clashes) result.push_back(sort);
  }
  return result;
}

} // namespace trawl::smtlib
