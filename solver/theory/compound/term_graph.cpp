#include "solver/theory/compound/term_graph.hpp"

namespace trawl {

TermGraph::Id TermGraph::id(Var var) {
  const auto [found, is_new] = ids_.try_emplace(var, vertices.size());
  if (is_new) {
    parts[var.sort()].vertices.push_back(found->second);
    vertices.push_back({var});
  }
  return found->second;
}

void TermGraph::add(const Linear &term) {
  for (const Monomial &part : term.monomials()) {
    if (part.var.is_compound()) id(part.var);
    if (part.var.is_application() && seen_.insert(part.var).second) todo_.push_back(part.var);
  }
}

void TermGraph::equate(Formula equation) {
  const Id a = id(equation.sides().first.var()), b = id(equation.sides().second.var());
  vertices[a].edges.push_back({b, equation});
  vertices[b].edges.push_back({a, equation});
}

void TermGraph::read(Id subject, Linear key, Linear result, std::uint32_t constructor) {
  add(key);
  add(result);
  parts[vertices[subject].var.sort()].reads.push_back({subject, std::move(key), std::move(result), constructor});
}

void TermGraph::unfold_value(Id vertex, Sort sort, const Value &value) {
  const SortInfo &info = operations.sorts[sort];
  const Compound &compound = operations.sorts.parts(sort, value);
  if (!info.is_array()) {
    read(vertex, 0, std::int64_t{compound.constructor});
    const std::vector<Field> &fields = info.constructors[compound.constructor].fields;
    for (std::int64_t i = 0; i < std::ssize(fields); ++i)
      read(vertex, i + 1, operations.constant(fields[i].sort, compound.parts[i]), compound.constructor);
    return;
  }
  std::map<Value, Value> entries = entries_of(compound);
  if (operations.sorts.is_infinite(info.index)) {
    const Linear rest = operations.constant(info.element, compound.parts[0]);
    add(rest);
    vertices[vertex].rest = rest;
  } else {
    for (const Value &key : operations.sorts.all_values(info.index)) entries.try_emplace(key, compound.parts[0]);
  }
  for (const auto &[key, element] : entries)
    read(vertex, operations.constant(info.index, key), operations.constant(info.element, element));
}

void TermGraph::unfold(Var application) {
  const auto [op, sort, constructor, field] = operations.function(application);
  const std::vector<Linear> arguments = operations.arguments(application);
  for (const Linear &argument : arguments) add(argument);
  work += 40;
  switch (op) {
  case Op::value:
    if (is_compound(sort)) unfold_value(id(application), sort, arguments[0].constant());
    return;
  case Op::select: return read(id(arguments[0].var()), arguments[1], application);
  case Op::tag: return read(id(arguments[0].var()), 0, application);
  case Op::field: return read(id(arguments[0].var()), std::int64_t{field} + 1, application, constructor);
  case Op::fold: return folds.push_back(application);
  case Op::product:
  case Op::quotient: return products.push_back(application);
  case Op::store: {
    const Id before = id(arguments[0].var()), after = id(application);
    vertices[before].edges.push_back({after, {}, arguments[1]});
    vertices[after].edges.push_back({before, {}, arguments[1]});
    return read(after, arguments[1], arguments[2]);
  }
  case Op::fill:
    if (const Sort index = operations.sorts[sort].index; !operations.sorts.is_infinite(index))
      for (const Value &key : operations.sorts.all_values(index))
        read(id(application), operations.constant(index, key), arguments[0]);
    else
      vertices[id(application)].rest = arguments[0];
    return;
  case Op::construct:
    read(id(application), 0, std::int64_t{constructor});
    for (std::int64_t i = 0; i < std::ssize(arguments); ++i) read(id(application), i + 1, arguments[i], constructor);
  }
}

void TermGraph::close() {
  while (!todo_.empty()) {
    const Var application = todo_.back();
    todo_.pop_back();
    unfold(application);
  }
  std::vector<bool> reached(vertices.size());
  for (Id root = 0; root < vertices.size(); ++root) {
    if (reached[root]) continue;
    reached[root] = true;
    for (std::vector<Id> open{root}; !open.empty();) {
      Vertex &vertex = vertices[open.back()];
      open.pop_back();
      vertex.root = root;
      for (const Edge &edge : vertex.edges)
        if (!edge.equation.is_true() && !reached[edge.to]) reached[open.emplace_back(edge.to)] = true;
    }
  }
  work += 20 * vertices.size();
}

// No atom has a fraction in its sum, so the arithmetic knows none.
Rational TermGraph::exact(const Linear &term) const {
  Rational sum = term.constant();
  for (const auto &[var, coefficient] : term.monomials()) {
    const std::optional<Value> fraction = var.is_real() && var.is_application() ? operations.value(var) : std::nullopt;
    sum.add_scaled((fraction ? *fraction : numbers_(var)).number(), coefficient, 1);
  }
  return sum;
}

bool TermGraph::agree(const Linear &a, const Linear &b) const {
  if (!is_compound(a.sort())) return exact(a) == exact(b);
  const Id *first = find(a.var()), *second = find(b.var());
  return first != nullptr && second != nullptr && vertices[*first].root == vertices[*second].root;
}

bool TermGraph::holds(Formula formula) {
  work += 60;
  if (formula.kind() == Kind::truth) return formula.is_true();
  if (formula.is_literal()) {
    const auto is_known = [&](const Monomial &part) { return !part.var.is_application() || seen_.contains(part.var); };
    return std::ranges::all_of(formula.linear().monomials(), is_known) &&
           terms.like(formula, number(formula.linear())).is_true();
  }
  const auto children = formula.children();
  const auto child = [&](Formula each) { return holds(each ^ formula.negated()); };
  if (formula.kind() == Kind::ite)
    return (holds(children[0]) && child(children[1])) || (holds(!children[0]) && child(children[2]));
  return formula.is_and() ? std::ranges::all_of(children, child) : std::ranges::any_of(children, child);
}

void TermGraph::explain(Id from, Id to, std::vector<Formula> &premises) const {
  HashMap<Id, std::pair<Id, Formula>> way{{from, {}}};
  std::vector<Id> queue{from};
  for (std::size_t next = 0; !way.contains(to); ++next)
    for (const Edge &edge : vertices[queue.at(next)].edges)
      if (!edge.equation.is_true() && way.try_emplace(edge.to, queue[next], edge.equation).second)
        queue.push_back(edge.to);
  for (; to != from; to = way.at(to).first) premises.push_back(way.at(to).second);
}

void TermGraph::conclude(std::vector<Formula> premises, Formula conclusion) {
  work += 100 + 30 * premises.size();
  premises.push_back(!conclusion);
  // A conclusion that is among its premises holds by the values, if not by the equations.
  if (const Formula lemma = !terms.conjunction(std::move(premises)); !lemma.is_true()) lemmas.push_back(lemma);
}

void TermGraph::conclude(std::vector<Formula> premises, Formula conclusion, std::initializer_list<const Read *> reads) {
  const std::size_t known = lemmas.size();
  conclude(std::move(premises), conclusion);
  if (log == nullptr || lemmas.size() == known) return;
  std::vector<ProofLog::Key> keys;
  for (const Read *read : reads) keys.push_back({vertices[read->subject].var.sort(), read->key});
  log->keys.emplace(lemmas.back(), std::move(keys));
}

} // namespace trawl
