#include "solver/theory/compound/compounds.hpp"

#include "solver/term/substitution.hpp"
#include "solver/theory/compound/products.hpp"

#include <set>

namespace trawl {

// An equation gets one variable, at whatever offsets it is encoded.
Lit Compounds::literal(Formula atom, Step offset) {
  const auto [found, is_new] = equations_.try_emplace(shifted(context_.terms, atom, offset));
  if (is_new) found.value() = sat_.new_variable();
  return found->second;
}

Formula Compounds::meaning(Lit lit) {
  if (const Formula *known = find_value(meanings_, lit)) return *known;
  if (!concerns(encoder_.origin(lit))) return {};
  return meanings_[lit] = encoder_.formula(lit);
}

const ArrayCheck &Compounds::arrays(Sort sort) const {
  if (const auto found = arrays_.find(sort); found != arrays_.end()) return found->second;
  ArrayCheck check(*graph_, sort, [this](const Linear &term) { return value_of(term); });
  return arrays_.emplace(sort, std::move(check)).first->second;
}

Value Compounds::value_of(const Linear &term) const {
  return is_compound(term.sort()) ? value(term.var()) : Value(graph_->exact(term));
}

std::optional<Value> Compounds::ready_value(Var var) const {
  Operations &operations = context_.terms.operations;
  if (std::optional<Value> known = operations.value(var)) return known;
  const TermGraph::Id *vertex = graph_ ? graph_->find(var) : nullptr;
  if (vertex == nullptr) return Value();
  const TermGraph::Id root = graph_->vertices[*vertex].root;
  if (operations.sorts[var.sort()].is_array()) return arrays(var.sort()).value(root);
  const Value *known = find_value(values_, root);
  if (known == nullptr) known = free_->value(root);
  return known != nullptr ? std::optional(*known) : std::nullopt;
}

// A term waits on the stack for its fields. Only arrays recurse, into sorts that are smaller.
Value Compounds::value(Var var) const {
  for (std::vector<Var> todo{var};;) {
    const Var term = todo.back();
    if (const std::optional<Value> ready = ready_value(term)) {
      todo.pop_back();
      if (todo.empty()) return *ready;
      continue;
    }
    const TermGraph::Id root = graph_->vertices[*graph_->find(term)].root;
    const auto [constructor, fields] = datatypes_->parts(root);
    Compound parts{constructor};
    for (const Linear *field : fields) {
      if (field != nullptr && is_compound(field->sort()) && !ready_value(field->var()))
        todo.push_back(field->var());
      else
        parts.parts.push_back(field != nullptr ? value_of(*field) : Value());
    }
    if (parts.parts.size() == fields.size())
      values_.emplace(root, context_.terms.operations.sorts.constructed(term.sort(), std::move(parts)));
  }
}

Formula Compounds::extensionality(Formula equation) {
  if (const Formula *known = find_value(extensionality_, equation)) return *known;
  TermStore &terms = context_.terms;
  Operations &operations = terms.operations;
  const auto [a, b] = equation.sides();
  const SortInfo &info = operations.sorts[a.sort()];
  std::vector<Formula> agreement;
  // A fresh index for each pair of arrays would be compared with all the others. A proof needs it all the same.
  constexpr std::size_t few_indices = 4;
  if (info.is_array() && log_ == nullptr && !operations.sorts.is_infinite(info.index) &&
      operations.sorts[info.index].cardinality <= few_indices) {
    const Sort sort = info.index;
    for (const Value &key : operations.sorts.all_values(sort)) {
      const Linear index = operations.constant(sort, key);
      agreement.push_back(terms.eq(operations.select(a, index), operations.select(b, index)));
    }
  } else if (info.is_array()) {
    const Var index = terms.fresh(info.index);
    if (log_ != nullptr) log_->definitions.push_back({ProofLog::Definition::Is::difference, index, a, b});
    agreement.push_back(terms.eq(operations.select(a, index), operations.select(b, index)));
  } else {
    agreement.push_back(terms.eq(operations.tag(a), operations.tag(b)));
    for (std::uint32_t k = 0; k < info.constructors.size(); ++k)
      for (std::uint32_t i = 0; i < info.constructors[k].fields.size(); ++i)
        agreement.push_back(terms.implies(terms.eq(operations.tag(a), std::int64_t{k}),
                                          terms.eq(operations.field(a, k, i), operations.field(b, k, i))));
  }
  return extensionality_[equation] = terms.implies(terms.conjunction(std::move(agreement)), equation);
}

// Small values make better projections, so the steps start small, and a term may land on the value of another. Steps
// that are longer than any term in the graph rule that out. What is still equal in the end gets a lemma.
void Compounds::move_free_terms(const std::vector<Formula> &disequations) {
  constexpr int most_rounds = 64;
  TermGraph &graph = graph_.value();
  std::size_t levels = 1;
  for (int round = 0; round < most_rounds; ++round, levels = std::min(2 * levels, graph.vertices.size() + 1)) {
    std::set<TermGraph::Id> roots;
    for (const Formula disequation : disequations) {
      const auto [a, b] = disequation.sides();
      if (graph.operations.sorts[a.sort()].is_array() || graph.agree(a, b) || value_of(a) != value_of(b)) continue;
      if (const auto root = free_->difference(a.var(), b.var())) roots.insert(*root);
    }
    if (roots.empty()) return;
    for (const TermGraph::Id root : roots) free_->move(root, levels);
    // The arrays inside these terms were checked against the old values.
    graph.work += 10 * values_.size();
    values_.clear();
    arrays_.clear();
    graph.lemmas.clear();
  }
}

void Compounds::tell_apart(Formula disequation) {
  TermGraph &graph = graph_.value();
  const auto [a, b] = disequation.sides();
  if (graph.agree(a, b)) {
    std::vector<Formula> premises;
    graph.explain(*graph.find(a.var()), *graph.find(b.var()), premises);
    graph.conclude(std::move(premises), !disequation);
  } else if (value_of(a) == value_of(b)) {
    graph.conclude({}, extensionality(!disequation));
  }
}

Theory::Request Compounds::final_check() {
  arrays_.clear();
  values_.clear();
  TermGraph &graph = graph_.emplace(context_.terms, [this](Var var) { return numbers_.value(var); });
  graph.log = log_;
  std::vector<Formula> disequations;
  for (const Lit lit : circuit_.atoms()) {
    const Formula literal = meaning(lit);
    if (!literal.has_term()) continue;
    graph.add(literal.linear());
    if (literal.kind() == Kind::same) literal.negated() ? disequations.push_back(literal) : graph.equate(literal);
  }
  graph.close();
  datatypes_.emplace(graph);
  free_.emplace(graph, *datatypes_);
  if (graph.lemmas.empty()) {
    move_free_terms(disequations);
    for (const auto &[sort, part] : graph.parts)
      if (graph.operations.sorts[sort].is_array()) arrays(sort);
    for (const Formula literal : disequations) tell_apart(literal);
  }
  std::vector<Formula> literals;
  for (const Lit lit : graph.products.empty() ? std::span<const Lit>() : circuit_.atoms())
    if (encoder_.origin(lit).is_plain_arithmetic()) literals.push_back(encoder_.formula(lit));
  check_products(graph, literals);
  ++context_.statistics.counter("compound.checks");
  context_.statistics.counter("compound.lemmas") += graph.lemmas.size();
  context_.budget.spend(100 + graph.work + 3 * circuit_.atoms().size());
  return {.lemmas = std::move(graph.lemmas), .preferred = std::move(graph.preferred)};
}

} // namespace trawl
