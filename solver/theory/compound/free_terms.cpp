#include "solver/theory/compound/free_terms.hpp"

namespace trawl {

const std::vector<Function> &FreeTerms::cycle(Sort sort) {
  const auto [found, is_new] = cycles_.try_emplace(sort);
  if (!is_new) return found->second;
  HashMap<Sort, Function> reached_by;
  std::vector<Sort> queue{sort};
  for (std::size_t next = 0; next < queue.size() && !reached_by.contains(sort); ++next) {
    const std::vector<Constructor> &constructors = graph_.operations.sorts[queue[next]].constructors;
    for (std::uint32_t k = 0; k < constructors.size(); ++k)
      for (std::uint32_t i = 0; i < constructors[k].fields.size(); ++i)
        if (const Sort inner = constructors[k].fields[i].sort;
            reached_by.try_emplace(inner, Function{Op::field, queue[next], k, i}).second)
          queue.push_back(inner);
  }
  std::vector<Function> &fields = found->second;
  for (Sort inner = sort; reached_by.contains(sort) && (fields.empty() || inner != sort); inner = fields.back().sort)
    fields.push_back(reached_by.at(inner));
  return fields;
}

// Equal values have equal constructors, so the two terms are walked side by side.
std::optional<TermGraph::Id> FreeTerms::difference(Var a, Var b) {
  const auto root_of = [&](Var term) { return graph_.vertices[*graph_.find(term)].root; };
  HashSet<std::pair<TermGraph::Id, TermGraph::Id>> seen;
  for (std::vector todo{std::pair(a, b)}; !todo.empty();) {
    const Sort sort = todo.back().first.sort();
    const TermGraph::Id left = root_of(todo.back().first), right = root_of(todo.back().second);
    todo.pop_back();
    graph_.work += 20;
    if (left == right || graph_.operations.sorts[sort].is_array() || !seen.emplace(left, right).second) continue;
    for (const TermGraph::Id root : {right, left})
      if (datatypes_.is_free(root) && !cycle(sort).empty()) return root;
    const std::vector<const Linear *> own = datatypes_.parts(left).second, other = datatypes_.parts(right).second;
    for (std::size_t i = 0; i < own.size(); ++i)
      if (own[i] != nullptr && other[i] != nullptr && is_compound(own[i]->sort()))
        todo.emplace_back(own[i]->var(), other[i]->var());
  }
  return std::nullopt;
}

void FreeTerms::move(TermGraph::Id root, std::size_t levels) {
  Sorts &sorts = graph_.operations.sorts;
  const Sort sort = graph_.vertices[root].var.sort();
  auto &[value, depth] = deepest_[sort];
  for (depth_ = std::max(depth_, depth) + levels; depth < depth_;)
    for (const Function &field : cycle(sort)) {
      Compound outer{field.constructor};
      outer.parts.resize(sorts[field.sort].constructors[field.constructor].fields.size());
      outer.parts[field.field] = value;
      value = sorts.constructed(field.sort, std::move(outer));
      graph_.work += 20;
      ++depth;
    }
  values_[root] = value;
}

} // namespace trawl
