#include "src/check/recursion.hpp"

#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::check {
namespace {

/// The parameters that are terms of datatypes, and the distances in the body's comparisons.
std::vector<syntax::Term> likely_measures(syntax::Terms &terms, syntax::FunctionId function) {
  std::vector<syntax::Term> found;
  for (const syntax::Term parameter : terms[function].variables)
    if (terms.sorts.is(syntax::SortKind::datatype, terms.sort(parameter))) found.push_back(parameter);
  for (const syntax::Term term : subterms(terms, terms[function].body)) {
    if (info(terms.op(term)).rank != syntax::Rank::comparison || terms.has(syntax::Content::function, term)) continue;
    const syntax::Term a = terms.arguments(term)[0], b = terms.arguments(term)[1];
    if (terms.sort(a) == syntax::Sort::integer)
      found.insert(found.end(), {apply(terms, syntax::Op::minus, {a, b}), apply(terms, syntax::Op::minus, {b, a})});
  }
  // It serves a function that does not recur.
  found.push_back(kernel::integer(terms, 0));
  return found;
}

/// Tries the combinations of candidates, as an odometer does.
void admit_group(kernel::Theory &theory, const std::vector<syntax::FunctionId> &group) {
  constexpr std::size_t most_attempts = 200;
  std::vector<std::vector<syntax::Term>> candidates;
  for (const syntax::FunctionId function : group) candidates.push_back(likely_measures(theory.tools.terms, function));
  for (std::size_t attempt = 0; attempt < most_attempts; ++attempt) {
    std::vector<kernel::Measure> measures;
    std::size_t rest = attempt;
    for (const std::vector<syntax::Term> &each : candidates) {
      measures.push_back({group[measures.size()], each[rest % each.size()]});
      rest /= each.size();
    }
    if (rest > 0 || theory.admit(measures)) return;
  }
}

/// Induction assumes a lemma only at a function's own calls. For one that recurs through another, it would unfold long
/// and in vain.
bool is_mutual(const syntax::Terms &terms, syntax::FunctionId function) {
  return std::ranges::any_of(kernel::called_by(terms, terms[function].body), [&](syntax::FunctionId other) {
    return other != function && terms[other].kind == syntax::Function::Kind::defined &&
           kernel::called_by(terms, terms[other].body).contains(function);
  });
}

/// The value on the simplest arguments.
syntax::Evaluator::Result first_value(const kernel::Theory &theory, syntax::Term call) {
  syntax::Terms &terms = theory.tools.terms;
  const auto simplest = [&](syntax::Term term, std::span<const syntax::Value>) {
    return terms.op(term) == syntax::Op::variable ? std::optional(terms.values.any(terms.sort(term))) : std::nullopt;
  };
  return syntax::Evaluator(terms, simplest, theory.tools.spend)(call);
}

} // namespace

void admit_all(kernel::Theory &theory, std::span<const syntax::FunctionId> functions) {
  const syntax::Terms &terms = theory.tools.terms;
  std::map<syntax::FunctionId, std::set<syntax::FunctionId>> reach;
  for (std::vector todo(functions.begin(), functions.end()); !todo.empty();) {
    const syntax::FunctionId function = todo.back();
    todo.pop_back();
    if (terms[function].kind != syntax::Function::Kind::defined || reach.contains(function)) continue;
    std::set<syntax::FunctionId> &callees = reach[function] = kernel::called_by(terms, terms[function].body);
    callees.insert(function);
    todo.insert(todo.end(), callees.begin(), callees.end());
  }
  // Functions that call each other reach the same ones, and a caller reaches more than its callees.
  std::map<std::pair<std::size_t, std::set<syntax::FunctionId>>, std::vector<syntax::FunctionId>> groups;
  for (const auto &[function, callees] : reach) groups[{callees.size(), callees}].push_back(function);
  for (const auto &[key, group] : groups) admit_group(theory, group);
}

void induce_lemmas(kernel::Theory &theory, std::span<const syntax::FunctionId> functions) {
  syntax::Terms &terms = theory.tools.terms;
  std::vector<syntax::FunctionId> counts;
  for (const syntax::FunctionId function : functions)
    if (theory.is_admitted(function) && terms[function].result == syntax::Sort::integer && !is_mutual(terms, function))
      counts.push_back(function);
  for (const syntax::FunctionId function : counts) {
    const syntax::Term call = terms.call(function, terms[function].variables);
    if (const auto least = first_value(theory, call))
      theory.induce(function, apply(terms, syntax::Op::greater_equal, {call, kernel::integer(terms, *least)}));
  }
  // A model speaks of its own functions, where the assertions have the script's.
  for (const syntax::FunctionId function : counts)
    for (const syntax::FunctionId other : counts) {
      if (std::ranges::count(theory.problem.recursive, function) == 0 || other <= function ||
          terms[other].parameters != terms[function].parameters)
        continue;
      const std::vector<syntax::Term> &variables = terms[function].variables;
      const syntax::Term gap =
          apply(terms, syntax::Op::minus, {terms.call(function, variables), terms.call(other, variables)});
      if (const auto value = first_value(theory, gap))
        theory.induce(function, apply(terms, syntax::Op::equal, {gap, kernel::integer(terms, *value)}));
    }
}

} // namespace trawl::check
