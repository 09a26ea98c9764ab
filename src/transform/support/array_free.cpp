#include "src/transform/support/array_free.hpp"

#include "solver/term/traverse.hpp"

namespace trawl::transform {

ArrayFree::ArrayFree(const Context &context, Formula formula, const std::vector<std::pair<Var, Indices>> &wanted)
    : context_(context), terms_(context.terms), operations_(terms_.operations) {
  for (const Formula node : nodes(formula))
    if (node.kind() == Kind::same && is_array(node.linear().sort())) relate(node.sides().first, node.sides().second);
  const std::vector<Var> all = applications(formula);
  for (const Var each : all)
    if (operations_.is(Op::store, each)) relate(each, operations_.arguments(each)[2]);
  for (const auto &[array, indices] : wanted)
    for (Sort level = array.sort(); const Linear &index : indices)
      note(array, std::exchange(level, operations_.sorts[level].element), index);
  note_skolems(formula);
  for (const Var each : all)
    if (const std::vector<Linear> parts = operations_.arguments(each);
        operations_.is(Op::select, each) || operations_.is(Op::store, each))
      note(parts[0], parts[0].sort(), parts[1]);
  const Formula weaker = Rewriter(terms_, [&](Formula atom) { return translated(atom); })(formula);
  parts_.push_back(weaker);
}

std::optional<Var> ArrayFree::family(const Linear &array) {
  if (!is_array(array.sort())) return std::nullopt;
  Var root = array.var();
  if (root.is_application() && !operations_.is(Op::value, array) && !operations_.is(Op::fill, array))
    return family(operations_.arguments(root)[0]);
  while (const Var *parent = find_value(parents_, root)) root = *parent;
  return root;
}

void ArrayFree::relate(const Linear &a, const Linear &b) {
  if (const auto first = family(a), second = family(b); first && second && first != second)
    parents_.emplace(*first, *second);
}

void ArrayFree::note(const Linear &array, Sort level, const Linear &index) {
  std::vector<Linear> &known = indices_[{family(array).value(), level}];
  if (std::ranges::count(known, index) == 0) known.push_back(index);
}

// Arrays that may have to differ get an index at which they can.
void ArrayFree::note_skolems(Formula formula) {
  HashSet<Formula> seen;
  for (std::vector<Formula> todo{formula}; !todo.empty();) {
    const Formula part = todo.back();
    todo.pop_back();
    if (!seen.insert(part).second) continue;
    for (const Formula child : part.children()) todo.push_back(child ^ part.negated());
    if (part.kind() == Kind::ite) todo.push_back(part.children()[0] ^ !part.negated());
    if (part.kind() != Kind::same || !part.negated()) continue;
    for (Sort level = part.linear().sort(); is_array(level); level = operations_.sorts[level].element)
      note(part.sides().first, level, terms_.fresh(Sort::integer));
  }
}

Linear ArrayFree::translated(const Linear &term) {
  Linear result;
  return term.substituted([&](Var var) -> const Linear * {
    if (!var.is_application() || operations_.is(Op::value, var)) return nullptr;
    std::vector<Linear> parts = operations_.arguments(var);
    if (operations_.is(Op::select, var)) return &(result = element(parts[0], {translated(parts[1])}));
    for (Linear &part : parts) part = translated(part);
    return &(result = operations_.apply(operations_.function(var), std::move(parts)));
  });
}

Formula ArrayFree::translated(Formula atom) {
  context_.budget.spend(30);
  if (!atom.has_term()) return atom;
  if (!is_array(atom.linear().sort())) return terms_.like(atom, translated(atom.linear()));
  const auto [a, b] = atom.sides();
  std::vector<Indices> places{{}};
  for (Sort level = a.sort(); is_array(level); level = operations_.sorts[level].element) {
    std::vector<Indices> longer;
    for (const Linear &index : indices_[{family(a).value(), level}]) {
      context_.budget.spend(50 * places.size());
      for (const Indices &place : places) longer.emplace_back(place).push_back(translated(index));
    }
    places = std::move(longer);
  }
  std::vector<Formula> agreement;
  for (const Indices &place : places) {
    const Linear left = element(a, place);
    agreement.push_back(terms_.eq(left, element(b, place)));
  }
  return terms_.conjunction(std::move(agreement));
}

Linear ArrayFree::choice(Formula condition, const Linear &then, const Linear &otherwise) {
  if (then == otherwise || condition.kind() == Kind::truth) return condition.is_false() ? otherwise : then;
  const Var var = terms_.fresh(then.sort());
  parts_.push_back(terms_.ite(condition, terms_.eq(var, then), terms_.eq(var, otherwise)));
  return var;
}

Linear ArrayFree::unfolded(const Linear &array, const Indices &indices) {
  const Indices inner(indices.begin() + 1, indices.end());
  std::vector<Linear> parts = operations_.arguments(array.var());
  if (operations_.is(Op::fill, array)) return element(parts[0], inner);
  if (const std::optional<Value> value = operations_.value(array)) {
    const Sort sort = operations_.sorts[array.sort()].element;
    const Compound &all = operations_.sorts.parts(array.sort(), *value);
    Linear result = element(operations_.constant(sort, all.parts[0]), inner);
    for (const auto &[key, stored] : entries_of(all))
      result = choice(terms_.eq(indices[0], key.integer()), element(operations_.constant(sort, stored), inner), result);
    return result;
  }
  const Linear index = translated(parts[1]);
  if (operations_.is(Op::select, array)) {
    Indices longer{index};
    longer.insert(longer.end(), indices.begin(), indices.end());
    return element(parts[0], std::move(longer));
  }
  const Formula hit = terms_.eq(indices[0], index);
  const Linear stored = hit.is_false() ? Linear() : element(parts[2], inner);
  return hit.is_true() ? stored : choice(hit, stored, element(parts[0], indices));
}

Linear ArrayFree::element(const Linear &array, Indices indices) {
  if (indices.empty()) return translated(array);
  context_.budget.spend(100 + 40 * reads_[array.var()].size());
  for (const Read &read : reads_[array.var()])
    if (read.indices == indices) return read.element;
  Sort sort = array.sort();
  while (is_array(sort)) sort = operations_.sorts[sort].element;
  Linear result = array.is_variable() ? terms_.fresh(sort) : unfolded(array, indices);
  reads_[array.var()].push_back({std::move(indices), result});
  return result;
}

std::vector<Indices> ArrayFree::reads(Var array) const {
  std::vector<Indices> result;
  if (const auto found = reads_.find(array); found != reads_.end())
    for (const Read &read : found->second) result.push_back(read.indices);
  return result;
}

Formula ArrayFree::result() const {
  std::vector<Formula> all = parts_;
  for (const auto &[array, reads] : reads_)
    for (std::size_t i = 0; i < reads.size() && !array.is_application(); ++i)
      for (std::size_t j = 0; j < i; ++j) {
        context_.budget.spend(200);
        std::vector<Formula> equal;
        for (std::size_t k = 0; k < reads[i].indices.size(); ++k)
          equal.push_back(terms_.eq(reads[i].indices[k], reads[j].indices[k]));
        all.push_back(
            terms_.implies(terms_.conjunction(std::move(equal)), terms_.eq(reads[i].element, reads[j].element)));
      }
  return terms_.conjunction(std::move(all));
}

} // namespace trawl::transform
