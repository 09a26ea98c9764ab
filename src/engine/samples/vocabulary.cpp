#include "src/engine/samples/vocabulary.hpp"

#include "solver/term/store.hpp"

#include <algorithm>

namespace trawl::samples {
namespace {

constexpr std::size_t most_terms = 150;

bool has_integer_indices(const SortInfo &info) { return info.is_array() && info.index == Sort::integer; }

} // namespace

Vocabulary::Vocabulary(const Context &context, const RuleSystem &system, LocationId location, Roles &roles,
                       const std::vector<Var> &indices, Richness richness)
    : context_(context), arguments_(system.arguments(location)), address_(roles.address()) {
  for (std::size_t i = 0; i < indices.size(); ++i)
    add_leaves(roles, {.kind = Term::Kind::index, .place = i, .linear = indices[i], .role = address_}, {});
  for (std::size_t i = 0; i < arguments_.size(); ++i) {
    const Role role = roles.argument(location, arguments_[i]);
    add_leaves(roles, {.kind = Term::Kind::argument, .place = i, .linear = arguments_[i], .role = role}, {});
  }
  for (std::size_t at = 0; at < terms_.size(); ++at) {
    const Term &address = terms_[at];
    const bool is_bound = terms_[address.root].kind == Term::Kind::index;
    if (!is_number(address) || address.role != address_) continue;
    if (address.depth >= (is_bound ? richness.index_depth : richness.argument_depth)) continue;
    add_elements(roles, at);
  }
  for (std::size_t left = 0; left < terms_.size(); ++left) {
    add_constants(roles, left);
    for (std::size_t right = 0; right < left; ++right) add_comparisons(left, right, richness.neighbours);
  }
}

// An array with a base is read only at the quantified indices, which count from the base.
void Vocabulary::add_elements(Roles &roles, std::size_t at) {
  Operations &operations = context_.terms.operations;
  const Term address = terms_[at];
  for (std::size_t i = 0; i < arguments_.size(); ++i) {
    const Var array = arguments_[i];
    if (!has_integer_indices(operations.sorts[array.sort()])) continue;
    Term term{Term::Kind::element, i, at, 0, address.root, address.depth + 1};
    Linear index = address.linear;
    if (const Var *base = find_value(roles.bases(), array)) {
      const auto place = std::ranges::find(arguments_, *base);
      if (place == arguments_.end() || address.kind != Term::Kind::index) continue;
      term.base = place - arguments_.begin();
      index += *base;
    }
    term.linear = operations.select(array, index);
    term.role = roles.result({Op::select, array.sort()});
    add_leaves(roles, std::move(term), {});
  }
}

void Vocabulary::add_leaves(Roles &roles, Term term, const std::vector<Function> &path) {
  Operations &operations = context_.terms.operations;
  const Sort sort = term.linear.sort();
  context_.budget.spend(100);
  if (terms_.size() == most_terms) return;
  if (sort == Sort::integer || sort == Sort::boolean) {
    term.path = std::ranges::find(paths_, path) - paths_.begin();
    if (term.path == paths_.size()) paths_.push_back(path);
    if (term.depth == 0) term.root = terms_.size();
    return terms_.push_back(std::move(term));
  }
  const auto descend = [&](const Function &function) {
    if (std::ranges::count(path, function.sort, &Function::sort) > 0) return;
    Term part = term;
    part.linear = operations.apply(function, {term.linear});
    part.role = roles.result(function);
    std::vector<Function> longer = path;
    longer.push_back(function);
    add_leaves(roles, std::move(part), longer);
  };
  const std::vector<Constructor> &constructors = operations.sorts[sort].constructors;
  if (constructors.size() > 1) descend({Op::tag, sort});
  for (std::uint32_t c = 0; c < constructors.size(); ++c)
    for (std::uint32_t i = 0; i < constructors[c].fields.size(); ++i)
      if (roles.is_read({Op::field, sort, c, i})) descend({Op::field, sort, c, i});
}

void Vocabulary::add_constants(Roles &roles, std::size_t term) {
  constexpr std::size_t most_constants = 8;
  const Term &own = terms_[term];
  if (own.linear.sort() == Sort::boolean) return atoms_.push_back({term, std::nullopt, 1, true});
  std::set<Integer> constants = roles.constants(own.role);
  if (is_tag(own)) {
    const Sort sort = paths_[own.path].back().sort;
    for (std::uint32_t c = 0; c < context_.terms.operations.sorts[sort].constructors.size(); ++c)
      if (roles.is_used(sort, c) || constants.contains(c)) atoms_.push_back({term, std::nullopt, c, true});
    return;
  }
  constants.insert(0);
  std::vector<Integer> least(constants.begin(), constants.end());
  std::ranges::stable_sort(least, {}, [](const Integer &each) { return abs(each); });
  least.resize(std::min(least.size(), most_constants));
  std::set<Integer> bounds;
  for (const Integer &constant : least) {
    atoms_.push_back({term, std::nullopt, constant, true});
    bounds.insert({constant, constant - 1});
  }
  for (const Integer &bound : bounds) atoms_.push_back({term, std::nullopt, bound, false});
}

void Vocabulary::add_comparisons(std::size_t left, std::size_t right, bool neighbours) {
  const Term &a = terms_[left], &b = terms_[right];
  if (!is_number(a) || !is_number(b) || a.role != b.role) return;
  if (a.depth + b.depth > 2 && (a.root != b.root || a.role == address_)) return;
  atoms_.insert(atoms_.end(), {{left, right, 0, true}, {left, right, 0, false}, {left, right, -1, false}});
  if (neighbours && a.role == address_ && a.depth + b.depth <= 1)
    atoms_.insert(atoms_.end(), {{left, right, 1, true}, {left, right, -1, true}});
}

std::vector<std::size_t> Vocabulary::costs() const {
  const auto of_term = [&](const Term &term) {
    return term.depth * (terms_[term.root].kind == Term::Kind::index ? 1 : 2);
  };
  std::vector<std::size_t> result;
  for (const Atom &atom : atoms_) {
    const Term &left = terms_[atom.left];
    std::size_t cost = 2 + of_term(left) + (atom.right ? of_term(terms_[*atom.right]) : 0);
    if (atom.right && atom.is_equation && !atom.constant.is_zero()) cost += 2;
    if (!atom.right && left.role == address_ && atom.constant > 0) cost += 2;
    if (!atom.right && left.role != address_ && !atom.is_equation) cost += 1;
    result.push_back(cost);
  }
  return result;
}

Cube Vocabulary::cube(const Pattern &pattern) const {
  TermStore &terms = context_.terms;
  Cube result;
  for (const auto &[number, value] : pattern.literals) {
    const Atom &atom = atoms_[number];
    const Linear &left = terms_[atom.left].linear;
    const Linear right = (atom.right ? terms_[*atom.right].linear : Linear()) + atom.constant;
    if (left.sort() == Sort::boolean)
      result.push_back(terms.variable(left.var()) ^ !value);
    else
      result.push_back((atom.is_equation ? terms.eq(left, right) : terms.le(left, right)) ^ !value);
  }
  return result;
}

std::vector<Linear> Vocabulary::addresses() const {
  std::vector<Linear> result;
  for (const Term &term : terms_)
    if (term.kind == Term::Kind::element && std::ranges::count(result, terms_[term.address].linear) == 0)
      result.push_back(terms_[term.address].linear);
  return result;
}

std::vector<Integer> Vocabulary::extent(const State &state) const {
  const Sorts &sorts = context_.terms.operations.sorts;
  std::set<Integer> found;
  const auto add = [&](const Integer &index) { found.insert({index - 1, index, index + 1}); };
  add(0);
  for (std::size_t i = 0; i < arguments_.size(); ++i)
    if (has_integer_indices(sorts[arguments_[i].sort()]))
      for (const auto &[index, element] : entries_of(sorts.parts(arguments_[i].sort(), state.values[i])))
        add(index.integer());
  for (const Term &term : terms_)
    if (term.kind == Term::Kind::argument && term.path == 0 && term.role == address_)
      add(state.values[term.place].integer());
  context_.budget.spend(20 * found.size());
  return {found.begin(), found.end()};
}

std::vector<Row> Vocabulary::rows(const State &state, const std::vector<Point> &points) const {
  Operations &operations = context_.terms.operations;
  const auto along = [&](const Term &term, Value value) {
    context_.budget.spend(10 + 8 * paths_[term.path].size());
    for (const Function &function : paths_[term.path]) value = operations.evaluate(function, {value});
    return value.integer();
  };
  HashMap<std::pair<std::pair<std::size_t, std::size_t>, Integer>, Integer> elements;
  const auto element = [&](const Term &term, const Integer &at) {
    const auto [found, is_new] = elements.try_emplace({{term.place, term.path}, at});
    if (is_new)
      found.value() =
          along(term, operations.sorts.element(arguments_[term.place].sort(), state.values[term.place], at));
    return found->second;
  };
  std::vector<Integer> values(terms_.size());
  std::vector<Row> result;
  for (const Point &point : points) {
    context_.budget.spend(terms_.size() + atoms_.size() / 4);
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      const Term &term = terms_[i];
      if (term.kind == Term::Kind::index)
        values[i] = point[term.place];
      else if (term.kind == Term::Kind::element)
        values[i] = element(term, values[term.address] + (term.base ? state.values[*term.base].integer() : 0));
      else if (result.empty())
        values[i] = along(term, state.values[term.place]);
    }
    Row &row = result.emplace_back(atoms_.size());
    for (std::size_t i = 0; const Atom &atom : atoms_) {
      const Integer difference = atom.right ? values[atom.left] - values[*atom.right] : values[atom.left];
      row.set(i++, atom.is_equation ? difference == atom.constant : difference <= atom.constant);
    }
  }
  return result;
}

} // namespace trawl::samples
