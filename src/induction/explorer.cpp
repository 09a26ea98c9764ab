#include "src/induction/explorer.hpp"

#include <algorithm>

namespace trawl::induction {

Explorer::Explorer(Program &program, Tester &tester, std::span<const std::size_t> functions)
    : program_(program), tester_(tester) {
  std::set<Sort> sorts, results, taken_apart;
  for (const std::size_t each : functions) {
    const Function &function = program[each];
    if (!function.is_recursive) continue;
    operators_.push_back({function.parameters, program.applied(each, program.parameters(function.parameters)), 1});
    results.insert(function.result);
    sorts.insert(function.result);
    for (const Sort parameter : function.parameters)
      for (const Sort sort : program.sorts.closure(parameter)) sorts.insert(sort);
    for (const Expr part : program.subterms(function.body))
      if (program.kind(part) == Kind::test) taken_apart.insert(program.sort(program.arguments(part)[0]));
  }
  std::vector<Sort> variables;
  for (const Sort sort : sorts) {
    add_operators(sort, results.contains(sort));
    const bool is_main = program.sorts[sort].is_recursive && taken_apart.contains(sort);
    variables.insert(variables.end(), is_main ? 3 : program.sorts[sort].cardinality == 2 ? 1 : 2, sort);
  }
  std::vector<Entry> leaves;
  for (const Expr each : program.parameters(variables)) leaves.push_back({each, {}});
  for (std::size_t test = 0; test < tests; ++test)
    for (std::size_t i = 0; const Expr value : tester.sample(variables, test)) leaves[i++].values[test] = value;
  for (const Entry &leaf : leaves) add(leaf, 1);
}

// What joins two results costs nothing, so that a function's effect on a concatenation is among the first conjectures.
void Explorer::add_operators(Sort sort, bool is_result) {
  constexpr std::size_t most_constructors = 4;
  Program &p = program_;
  const Expr a = p.parameter(sort, 0), b = p.parameter(sort, 1), least = p.simplest(sort);
  const auto &constructors = p.sorts[sort].constructors;
  for (std::size_t k = 0; k < constructors.size() && constructors.size() <= most_constructors; ++k) {
    std::vector<Sort> fields;
    for (const syntax::Field &field : constructors[k].fields) fields.push_back(field.sort);
    operators_.push_back({fields, p.construct(sort, k, p.parameters(fields)), 1});
  }
  if (!is_result) return;
  if (sort == Sort::integer) {
    operators_.push_back({{}, least, 1});
    operators_.push_back({{sort}, p.plus(a, p.number(1)), 1});
    operators_.push_back({{sort, sort}, p.plus(a, b), 0});
  }
  const Expr other = sort == Sort::boolean ? Exprs::truth(true) : p.opposite(least);
  if (other == Expr::none) return;
  for (const Expr constant : {least, other}) {
    if (sort == Sort::boolean) operators_.push_back({{}, constant, 1});
    operators_.push_back({{sort, sort}, p.ite(p.equal(a, constant), constant, b), 0});
  }
}

void Explorer::grow(std::size_t size) {
  for (std::vector<const Entry *> chosen; size_ < size;) {
    ++size_;
    for (const Operator &op : operators_) combine(op, size_, size_ - op.size, chosen);
  }
}

/// Chooses the other arguments, whose sizes add up to what is `left`.
void Explorer::combine(const Operator &op, std::size_t size, std::size_t left, std::vector<const Entry *> &chosen) {
  constexpr std::size_t most_terms = 60000;
  if (chosen.size() < op.sorts.size()) {
    const std::size_t later = op.sorts.size() - chosen.size() - 1;
    for (std::size_t own = later == 0 ? left : 1; own > 0 && own + later <= left && own < size; ++own)
      for (const Entry &entry : entries_[{op.sorts[chosen.size()], own}]) {
        if (terms_ > most_terms) return;
        if (op.size == 0 && program_.kind(entry.term) != Kind::call && program_.sort(entry.term) != Sort::integer)
          continue;
        chosen.push_back(&entry);
        combine(op, size, left - own, chosen);
        chosen.pop_back();
      }
    return;
  }
  if (left > 0) return;
  ++terms_;
  Entry made{};
  Row row(chosen.size());
  for (std::size_t test = 0; test < tests; ++test) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = chosen[i]->values[test];
    if ((made.values[test] = tester_.value(op.pattern, row)) == Expr::none) return;
  }
  for (std::size_t i = 0; i < row.size(); ++i) row[i] = chosen[i]->term;
  made.term = program_.instance(op.pattern, row);
  add(made, size);
}

void Explorer::add(const Entry &entry, std::size_t size) {
  Program &p = program_;
  std::uint64_t hash = 0;
  for (const Expr value : entry.values) hash = mixed(hash, std::uint64_t(value));
  const auto [first, is_new] = firsts_.try_emplace(hash, entry.term);
  if (is_new) entries_[{p.sort(entry.term), size}].push_back(entry);
  if (is_new || p.sort(first->second) != p.sort(entry.term)) return;
  const Expr left = p.is_above(entry.term, first->second) ? entry.term : first->second;
  if (p.kind(left) != Kind::call) return;
  auto [claim, variables] = claim_of(p, {p.negation(p.equal(entry.term, first->second))});
  if (!known_.insert(claim).second) return;
  Exprs::Replacements names;
  for (std::size_t i = 0; i < variables.size(); ++i) names[variables[i]] = p.parameter(claim.sorts[i], i);
  const auto is_named = [&](Expr part) { return p.kind(part) != Kind::parameter || names.contains(part); };
  if (std::ranges::all_of(p.subterms(left), is_named)) conjectures_.push_back({claim, p.replaced(left, names)});
}

} // namespace trawl::induction
