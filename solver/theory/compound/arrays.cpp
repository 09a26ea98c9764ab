#include "solver/theory/compound/arrays.hpp"

namespace trawl {

using Read = TermGraph::Read;

ArrayCheck::ArrayCheck(TermGraph &graph, Sort sort, ValueOf value)
    : graph_(graph), sort_(sort), value_(std::move(value)) {
  const TermGraph::Part &part = graph.parts.at(sort);
  std::map<Value, std::vector<const Read *>> by_key;
  for (const Read &read : part.reads) by_key[value_(read.key)].push_back(&read);
  for (const auto &[key, reads] : by_key) check_key(key, reads);
  check_constants(part.vertices);
}

std::vector<ArrayCheck::Id> ArrayCheck::spread(const Read &read, const Value *key, Arrivals &arrivals) const {
  std::vector<Id> queue{read.subject};
  arrivals.emplace(read.subject, Arrival{&read, read.subject, nullptr});
  for (std::size_t next = 0; next < queue.size(); ++next)
    for (const TermGraph::Edge &edge : graph_.vertices[queue[next]].edges) {
      graph_.work += 8;
      if (arrivals.contains(edge.to) || (key != nullptr && edge.equation.is_true() && value_(edge.index) == *key))
        continue;
      arrivals.emplace(edge.to, Arrival{&read, queue[next], &edge});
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

void ArrayCheck::check_key(const Value &key, const std::vector<const Read *> &reads) {
  TermStore &terms = graph_.terms;
  Operations &operations = graph_.operations;
  Arrivals arrivals;
  for (const Read *read : reads) {
    if (const Arrival *arrival = find_value(arrivals, read->subject)) {
      const Read &first = *arrival->read;
      if (graph_.agree(first.result, read->result)) continue;
      std::vector<Formula> premises = way(read->subject, &first.key, arrivals);
      premises.push_back(terms.eq(first.key, read->key));
      graph_.conclude(std::move(premises), terms.eq(first.result, read->result));
      continue;
    }
    for (const Id vertex : spread(*read, &key, arrivals)) {
      entries_[vertex].emplace_back(key, &read->result);
      const std::optional<Linear> &rest = graph_.vertices[vertex].rest;
      if (!rest || graph_.agree(*rest, read->result)) continue;
      std::map<Value, Value> named;
      if (const auto array = operations.value(graph_.vertices[vertex].var))
        named = entries_of(operations.sorts.parts(sort_, *array));
      if (named.contains(key)) continue;
      std::vector<Formula> premises = way(vertex, &read->key, arrivals);
      for (const auto &[other, element] : named)
        premises.push_back(!terms.eq(read->key, operations.constant(operations.sorts[sort_].index, other)));
      graph_.conclude(std::move(premises), terms.eq(*rest, read->result));
    }
  }
}

// Finitely many stores cannot turn one constant array over infinitely many indices into another.
void ArrayCheck::check_constants(const std::vector<Id> &vertices) {
  for (const Id start : vertices) {
    const std::optional<Linear> &rest = graph_.vertices[start].rest;
    if (!rest || constant_of_.contains(start)) continue;
    Arrivals arrivals;
    const Read everywhere{start, {}, *rest};
    for (const Id vertex : spread(everywhere, nullptr, arrivals)) {
      constant_of_.emplace(vertex, start);
      if (const std::optional<Linear> &other = graph_.vertices[vertex].rest; other && !graph_.agree(*rest, *other))
        graph_.conclude(way(vertex, nullptr, arrivals), graph_.terms.eq(*rest, *other));
    }
  }
}

Value ArrayCheck::value(Id array) const {
  std::map<Value, Value> entries;
  if (const auto *known = find_value(entries_, array))
    for (const auto &[key, element] : *known) entries.emplace_hint(entries.end(), key, value_(*element));
  graph_.work += 30 + 20 * entries.size();
  const Id *constant = find_value(constant_of_, array);
  const Value rest = constant != nullptr ? value_(*graph_.vertices[*constant].rest) : Value();
  return graph_.operations.sorts.array_of(sort_, rest, std::move(entries));
}

} // namespace trawl
