#include "solver/theory/compound/arrays.hpp"

namespace trawl {

ArrayCheck::ArrayCheck(TermGraph &graph, Sort sort, ValueOf value)
    : graph_(graph), sort_(sort), value_(std::move(value)) {
  const TermGraph::Part &part = graph.parts.at(sort);
  for (const bool constant : {true, false})
    for (const Id vertex : part.vertices)
      if (graph.vertices[vertex].rest.has_value() == constant && !forest_.contains(vertex)) grow_tree(vertex);
  Groups groups(graph.vertices.size());
  for (const Id vertex : part.vertices) groups.unite(vertex, graph.vertices[vertex].root);
  check_keys(gather_keys(part), groups);
}

// Elements with equal values need no lemma. Asking for an equation all the same spares computing them, and most often a
// later round. But among finitely many indices nearly all reads meet, and the search would split on each pair.
bool ArrayCheck::agree(const Linear &a, const Linear &b) const {
  const Sorts &sorts = graph_.operations.sorts;
  return graph_.agree(a, b) || (!sorts.is_infinite(sorts[sort_].index) && value_(a) == value_(b));
}

std::vector<ArrayCheck::Id> ArrayCheck::spread(Id origin, const Value *key, Arrivals &arrivals) const {
  if (!arrivals.emplace(origin, Arrival{origin, origin, nullptr}).second) return {};
  std::vector<Id> queue{origin};
  for (std::size_t next = 0; next < queue.size(); ++next)
    for (const TermGraph::Edge &edge : graph_.vertices[queue[next]].edges) {
      graph_.work += 8;
      if (arrivals.contains(edge.to) || (key != nullptr && edge.equation.is_true() && value_(edge.index) == *key))
        continue;
      arrivals.emplace(edge.to, Arrival{origin, queue[next], &edge});
      queue.push_back(edge.to);
    }
  return queue;
}

std::vector<Formula> ArrayCheck::way(Id vertex, const Linear *key, const Arrivals &arrivals) const {
  std::vector<Formula> premises;
  for (Arrival step = arrivals.at(vertex); step.edge != nullptr; step = arrivals.at(step.from))
    premises.push_back(key != nullptr && step.edge->equation.is_true() ? !graph_.terms.eq(*key, step.edge->index)
                                                                       : step.edge->equation);
  return premises;
}

// Finitely many stores cannot turn one constant array over infinitely many indices into another.
void ArrayCheck::grow_tree(Id origin) {
  for (const Id vertex : spread(origin, nullptr, forest_)) {
    const std::optional<Linear> &first = graph_.vertices[origin].rest, &own = graph_.vertices[vertex].rest;
    if (!first || !own) continue;
    constants_[origin].push_back(vertex);
    if (!graph_.agree(*first, *own)) graph_.conclude(way(vertex, nullptr, forest_), graph_.terms.eq(*first, *own));
  }
}

std::vector<ArrayCheck::Key> ArrayCheck::gather_keys(const TermGraph::Part &part) const {
  std::map<Value, Key> by_value;
  for (const Read &read : part.reads) by_value[value_(read.key)].reads.push_back(&read);
  for (const Id vertex : part.vertices)
    for (const TermGraph::Edge &edge : graph_.vertices[vertex].edges) {
      if (!edge.equation.is_true()) continue;
      Key &key = by_value[value_(edge.index)];
      if (vertex < edge.to) key.stores.emplace_back(vertex, edge.to);
      if (forest_.at(edge.to).edge == &edge) key.children.push_back(edge.to);
    }
  graph_.work += 8 * part.reads.size();
  std::vector<Key> keys;
  keys.reserve(by_value.size());
  for (auto &[value, key] : by_value) keys.emplace_back(std::move(key)).value = value;
  return keys;
}

// At each key, the groups must join the ends of the stores at all other keys. Joining those of one half serves all keys
// of the other, so each store is joined only once for each halving.
void ArrayCheck::check_keys(std::span<const Key> keys, Groups &groups) {
  if (keys.empty()) return;
  if (keys.size() == 1) return check_key(keys.front(), groups);
  const std::span low = keys.first(keys.size() / 2), high = keys.subspan(low.size());
  for (const auto &[own, others] : {std::pair(low, high), std::pair(high, low)}) {
    const std::size_t mark = groups.mark();
    for (const Key &key : others) {
      for (const auto &[a, b] : key.stores) groups.unite(a, b);
      graph_.work += key.stores.size();
    }
    check_keys(own, groups);
    groups.backtrack(mark);
  }
}

// The arrays of a group have one element at the key, which its first read names.
void ArrayCheck::check_key(const Key &key, const Groups &groups) {
  HashMap<Id, const Read *> first_of;
  Arrivals arrivals;
  for (const Read *read : key.reads) {
    const Id group = groups.find(read->subject);
    const Read &first = *first_of.try_emplace(group, read).first->second;
    if (&first == read) {
      const Id origin = forest_.at(read->subject).origin;
      if (groups.find(origin) == group) entries_[origin].emplace_back(key.value, &read->result);
      if (const std::vector<Id> *constants = find_value(constants_, origin))
        for (const Id constant : *constants)
          if (groups.find(constant) == group) check_constant(constant, *read, key.value, arrivals);
    } else if (!agree(first.result, read->result)) {
      spread(first.subject, &key.value, arrivals);
      std::vector<Formula> premises = way(read->subject, &first.key, arrivals);
      premises.push_back(graph_.terms.eq(first.key, read->key));
      graph_.conclude(std::move(premises), graph_.terms.eq(first.result, read->result), {&first, read});
    }
  }
  for (const Id child : key.children) {
    const auto *read = find_value(first_of, groups.find(child));
    entries_[child].emplace_back(key.value, read != nullptr ? &(*read)->result : nullptr);
  }
}

// A value has reads of its own for its entries, and is constant elsewhere.
void ArrayCheck::check_constant(Id constant, const Read &read, const Value &key, Arrivals &arrivals) {
  Operations &operations = graph_.operations;
  const Linear &rest = graph_.vertices[constant].rest.value();
  graph_.work += 8;
  if (graph_.agree(rest, read.result)) return;
  const std::optional<Value> array = operations.value(graph_.vertices[constant].var);
  if (array && operations.sorts.element(sort_, *array, key) != operations.value(rest)) return;
  spread(read.subject, &key, arrivals);
  std::vector<Formula> premises = way(constant, &read.key, arrivals);
  if (array)
    for (const auto &[named, element] : entries_of(operations.sorts.parts(sort_, *array)))
      premises.push_back(!graph_.terms.eq(read.key, operations.constant(operations.sorts[sort_].index, named)));
  graph_.conclude(std::move(premises), graph_.terms.eq(rest, read.result), {&read});
}

// An array is its parent with at most one element changed, so those along a chain share their values.
Value ArrayCheck::value(Id array) const {
  if (const Value *known = find_value(values_, array)) return *known;
  Sorts &sorts = graph_.operations.sorts;
  const Id origin = forest_.at(array).origin;
  const std::optional<Linear> &constant = graph_.vertices[origin].rest;
  const Value rest = constant ? value_(*constant) : Value();
  const auto entries_at = [&](Id vertex) {
    std::map<Value, Value> result;
    if (const std::vector<Entry> *entries = find_value(entries_, vertex))
      for (const auto &[key, element] : *entries)
        result.emplace_hint(result.end(), key, element != nullptr ? value_(*element) : rest);
    graph_.work += 10 + 20 * result.size();
    return result;
  };
  if (!values_.contains(origin)) values_.emplace(origin, sorts.array_of(sort_, rest, entries_at(origin)));
  std::vector<Id> path{array};
  while (!values_.contains(path.back())) path.push_back(forest_.at(path.back()).from);
  Value result = values_.at(path.back());
  for (path.pop_back(); !path.empty(); path.pop_back()) {
    for (const auto &[key, element] : entries_at(path.back())) result = sorts.stored(sort_, result, key, element);
    values_.emplace(path.back(), result);
  }
  return result;
}

} // namespace trawl
