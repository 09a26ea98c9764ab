#include "solver/term/folds.hpp"

namespace trawl {
namespace {

bool contains(const Sorts &sorts, Sort outer, Sort inner, HashSet<Sort> &seen) {
  if (outer == inner) return true;
  if (!seen.insert(outer).second) return false;
  for (const Constructor &constructor : sorts[outer].constructors)
    for (const Field &field : constructor.fields)
      if (contains(sorts, field.sort, inner, seen)) return true;
  return false;
}

} // namespace

// A datatype that recurs through this one gives no weight, so that no two folds call each other.
std::vector<Operations::Case> Operations::unfold(const Linear &term, Fold kind, std::uint32_t constructor) {
  std::vector<Linear> children, weights;
  const std::vector<Field> &fields = sorts[term.sort()].constructors[constructor].fields;
  for (std::uint32_t i = 0; i < fields.size(); ++i) {
    const Linear part = field(term, constructor, i);
    const SortInfo &info = sorts[fields[i].sort];
    if (fields[i].sort == term.sort())
      children.push_back(part);
    else if (fields[i].sort == Sort::integer)
      weights.push_back(part);
    else if (HashSet<Sort> seen;
             kind != Fold::size && !info.constructors.empty() && !contains(sorts, fields[i].sort, term.sort(), seen))
      weights.push_back(info.is_recursive ? fold(part, Fold::size) : tag(part));
  }
  if (kind == Fold::size || kind == Fold::sum) {
    Linear total = kind == Fold::size && !children.empty() ? 1 : 0;
    for (const Linear &child : children) total += fold(child, kind);
    for (const Linear &weight : weights) total.add(weight, kind == Fold::sum ? 1 : 0);
    return {{0, total}};
  }
  if (weights.empty() || (kind != Fold::first && children.size() != 1)) return {{0, 0}};
  if (kind == Fold::first) return {{0, weights[0]}};
  const Linear rest = fold(children[0], kind);
  const Case alone{fold(children[0], Fold::size), weights[0]};
  if (kind == Fold::last) return {alone, {0, rest}};
  return {alone, {(weights[0] - rest) * (kind == Fold::least ? 1 : -1), weights[0]}, {0, rest}};
}

// `unfold` evaluates the folds of the fields. With those of the same sort known already, it does not go down a list.
Value Operations::evaluate_fold(const Function &fold, const Value &subject) {
  const Sort sort = fold.sort;
  const auto kind = static_cast<Fold>(fold.constructor);
  const auto known = [&](const Value &value) -> std::optional<Integer> {
    const std::lock_guard lock(mutex_);
    const Integer *result = find_value(folds_, {{sort, kind}, value});
    return result != nullptr ? std::optional(*result) : std::nullopt;
  };
  for (std::vector<Value> todo{subject}; !todo.empty();) {
    const Value value = todo.back();
    if (known(value)) {
      todo.pop_back();
      continue;
    }
    const auto &[constructor, fields] = sorts.parts(sort, value);
    const std::size_t waiting = todo.size();
    for (std::size_t i = 0; i < fields.size(); ++i)
      if (sorts[sort].constructors[constructor].fields[i].sort == sort && !known(fields[i])) todo.push_back(fields[i]);
    if (todo.size() > waiting) continue;
    const std::vector<Case> cases = unfold(constant(sort, value), kind, constructor);
    const auto first = std::ranges::find_if(cases, [](const Case &each) { return each.guard.constant().sign() <= 0; });
    const std::lock_guard lock(mutex_);
    folds_.emplace(std::pair(std::pair(sort, kind), value), first->value.constant());
  }
  return known(subject).value();
}

Formula fold_definition(TermStore &terms, const Linear &term, Fold kind, std::uint32_t constructor) {
  Operations &operations = terms.operations;
  const Formula applies = terms.eq(operations.tag(term), std::int64_t{constructor});
  if (applies.is_false()) return {};
  const std::vector<Operations::Case> cases = operations.unfold(term, kind, constructor);
  Formula result;
  for (std::size_t i = cases.size(); i-- > 0;)
    result =
        terms.ite(terms.at_most_zero(cases[i].guard), terms.eq(operations.fold(term, kind), cases[i].value), result);
  return terms.implies(applies, result);
}

Formula fold_range(TermStore &terms, const Linear &term, Fold kind) {
  Operations &operations = terms.operations;
  const Linear value = operations.fold(term, kind);
  std::vector<Formula> facts{kind == Fold::size ? terms.ge(value, 0) : Formula()};
  for (std::int64_t k = 0; const Constructor &constructor : operations.sorts[term.sort()].constructors) {
    const Formula applies = terms.eq(operations.tag(term), k++);
    const bool has_children = std::ranges::count(constructor.fields, term.sort(), &Field::sort) > 0;
    if (kind == Fold::size || constructor.fields.empty())
      facts.push_back(terms.implies(applies, has_children ? terms.gt(value, 0) : terms.zero(value)));
  }
  return terms.conjunction(std::move(facts));
}

} // namespace trawl
