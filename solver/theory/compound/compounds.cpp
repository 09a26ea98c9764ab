#include "solver/theory/compound/compounds.hpp"

#include "solver/term/substitution.hpp"
#include "solver/theory/compound/products.hpp"

namespace trawl {

// An equation gets one variable, at whatever offsets it is encoded.
Lit Compounds::literal(Formula atom, Step offset) {
  const auto [found, is_new] = equations_.try_emplace(shifted(context_.terms, atom, offset));
  if (is_new) found.value() = sat_.new_variable();
  return found->second;
}

Formula Compounds::meaning(Lit lit) {
  if (const Formula *known = find_value(meanings_, lit)) return *known;
  const Formula origin = encoder_.origin(lit);
  if (origin.applied() == nullptr && origin.kind() != Kind::same) return {};
  return meanings_[lit] = encoder_.formula(lit);
}

const ArrayCheck &Compounds::arrays(Sort sort) const {
  if (const auto found = arrays_.find(sort); found != arrays_.end()) return found->second;
  ArrayCheck check(*graph_, sort, [this](const Linear &term) { return value_of(term); });
  return arrays_.emplace(sort, std::move(check)).first->second;
}

Value Compounds::value_of(const Linear &term) const {
  return is_compound(term.sort()) ? value(term.var()) : graph_->number(term);
}

Value Compounds::value(Var var) const {
  Operations &operations = context_.terms.operations;
  if (const std::optional<Value> known = operations.value(var)) return *known;
  const TermGraph::Id *vertex = graph_ ? graph_->find(var) : nullptr;
  if (vertex == nullptr) return {};
  const TermGraph::Id root = graph_->vertices[*vertex].root;
  if (const Value *known = find_value(values_, root)) return *known;
  Value result;
  if (operations.sorts[var.sort()].is_array()) {
    result = arrays(var.sort()).value(root);
  } else {
    const auto [constructor, fields] = datatypes_->parts(root);
    Compound parts{constructor};
    for (const Linear *field : fields) parts.parts.push_back(field != nullptr ? value_of(*field) : Value());
    result = operations.sorts.constructed(var.sort(), std::move(parts));
  }
  return values_[root] = result;
}

Formula Compounds::extensionality(Formula equation) {
  if (const Formula *known = find_value(extensionality_, equation)) return *known;
  TermStore &terms = context_.terms;
  Operations &operations = terms.operations;
  const auto [a, b] = equation.sides();
  const SortInfo &info = operations.sorts[a.sort()];
  std::vector<Formula> agreement;
  if (info.is_array()) {
    const Var index = terms.fresh(info.index);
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

Theory::Request Compounds::final_check() {
  arrays_.clear();
  values_.clear();
  TermGraph &graph = graph_.emplace(context_.terms, [this](Var var) { return numbers_.value(var); });
  std::vector<Formula> disequations;
  for (const Lit lit : circuit_.atoms()) {
    const Formula literal = meaning(lit);
    if (!literal.has_term()) continue;
    graph.add(literal.linear());
    if (literal.kind() == Kind::same) literal.negated() ? disequations.push_back(literal) : graph.equate(literal);
  }
  graph.close();
  datatypes_.emplace(graph);
  if (graph.lemmas.empty()) {
    for (const auto &[sort, part] : graph.parts)
      if (graph.operations.sorts[sort].is_array()) arrays(sort);
    for (const Formula literal : disequations) {
      const auto [a, b] = literal.sides();
      if (graph.agree(a, b)) {
        std::vector<Formula> premises;
        graph.explain(*graph.find(a.var()), *graph.find(b.var()), premises);
        graph.conclude(std::move(premises), !literal);
      } else if (value_of(a) == value_of(b)) {
        graph.conclude({}, extensionality(!literal));
      }
    }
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
