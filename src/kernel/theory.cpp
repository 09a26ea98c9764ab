#include "src/kernel/theory.hpp"

#include "src/kernel/formulas.hpp"

#include <algorithm>
#include <ranges>

namespace trawl::kernel {
namespace {

bool has_call(const Terms &terms, Term term) {
  return terms.has(syntax::Content::predicate, term) || terms.has(syntax::Content::function, term);
}

bool is_defined(const Terms &terms, FunctionId function) {
  return terms[function].kind == syntax::Function::Kind::defined;
}

} // namespace

std::set<FunctionId> called_by(const Terms &terms, Term root) {
  std::set<FunctionId> found;
  syntax::TermSet seen;
  for (std::vector todo{root}; !todo.empty();) {
    const Term term = todo.back();
    todo.pop_back();
    if (!has_call(terms, term) || !seen.insert(term).second) continue;
    todo.insert(todo.end(), terms.arguments(term).begin(), terms.arguments(term).end());
    if (terms.op(term) != Op::call) continue;
    found.insert(terms.function(term));
    if (is_defined(terms, terms.function(term))) todo.push_back(terms[terms.function(term)].body);
  }
  return found;
}

Theory::Theory(const Tools &tools, const syntax::Problem &problem)
    : tools(tools), problem(problem), terms_(tools.terms) {
  for (const FunctionId function : problem.recursive) add_equation(function);
}

Theory::Theory(const Tools &tools, const syntax::Problem &problem, const syntax::Model &model)
    : tools(tools), problem(problem), model(&model), terms_(tools.terms) {
  Universe universe(terms_, Universe::Elements::any);
  for (const syntax::Meaning &each : model.meanings) {
    const syntax::Function &function = terms_[each.function];
    require(function.kind == syntax::Function::Kind::declared && meanings_.emplace(each.function, &each).second,
            "the model defines a function twice");
    require(std::ranges::equal(each.variables, function.parameters, {}, [&](Term v) { return terms_.sort(v); }) &&
                terms_.sort(each.body) == function.result && universe.has_constants_of(each.body),
            "a definition in the model does not have the declared sorts");
    require(is_over(each.variables, each.body), "a definition in the model has a variable that is no parameter");
  }
  for (const syntax::Meaning &each : model.meanings)
    for (const FunctionId callee : called_by(terms_, each.body))
      expect(!meanings_.contains(callee), "a definition in the model depends on another, or on itself");
}

/// Whether these are distinct variables, and the term has no other free ones.
bool Theory::is_over(std::span<const Term> variables, Term term) const {
  const syntax::TermSet given(variables.begin(), variables.end());
  return given.size() == variables.size() &&
         std::ranges::all_of(variables, [&](Term each) { return terms_.op(each) == Op::variable; }) &&
         std::ranges::all_of(free_variables(terms_, term), [&](Term each) { return given.contains(each); });
}

const syntax::Meaning *Theory::meaning(FunctionId function) const {
  return meanings_.contains(function) ? meanings_.at(function) : nullptr;
}

Term Theory::interpreted(Term term) const {
  syntax::TermMap<Term> done;
  const auto stays = [&](Term part) { return meanings_.empty() || !has_call(terms_, part); };
  return rebuilt(terms_, term, done, stays, [&](Term, Term part) {
    tools.spend(10);
    const syntax::Meaning *found = terms_.op(part) == Op::call ? meaning(terms_.function(part)) : nullptr;
    return found == nullptr ? part : instance(terms_, found->body, found->variables, terms_.arguments(part));
  });
}

void Theory::add_equation(FunctionId function) {
  const Term call = terms_.call(function, terms_[function].variables);
  theorems_.push_back({function, apply(terms_, Op::equal, {call, interpreted(terms_[function].body)})});
}

// A branch of an `ite` matters only if it is taken, and an argument of `and`, `or` or `=>` only if those before it
// leave the result open. The guards are passed from the root down.
std::vector<GuardedCall> guarded_calls(Terms &terms, Term root) {
  const std::vector<Term> parts = subterms(terms, root);
  std::map<Term, std::vector<Term>> ways{{root, {terms.truth(true)}}};
  std::vector<GuardedCall> calls;
  for (const Term term : parts | std::views::reverse) {
    const Op op = terms.op(term);
    const std::span<const Term> arguments = terms.arguments(term);
    const Term guard = any_of(terms, ways[term]);
    if (op == Op::call && is_defined(terms, terms.function(term))) calls.push_back({term, guard});
    Term way = guard;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (op == Op::ite && i > 0) way = all_of(terms, {guard, i == 1 ? arguments[0] : negated(terms, arguments[0])});
      ways[arguments[i]].push_back(way);
      // A guard with a quantifier is left out, or its variable might be chosen where it should be arbitrary.
      if (terms.has(syntax::Content::binder, way)) ways[arguments[i]].back() = terms.truth(true);
      if (op == Op::conjunction || op == Op::implication) way = all_of(terms, {way, arguments[i]});
      if (op == Op::disjunction) way = all_of(terms, {way, negated(terms, arguments[i])});
    }
  }
  return calls;
}

/// A formula under which one measure is below another. Neither order has an infinite descent.
Term Theory::is_smaller(Term after, Term before) const {
  if (terms_.sort(after) == Sort::integer && terms_.sort(before) == Sort::integer)
    return all_of(terms_, {apply(terms_, Op::less, {after, before}),
                           apply(terms_, Op::less_equal, {integer(terms_, 0), before})});
  // For each term: when it is a part of `before`, and when it is that or the whole.
  std::map<Term, Term> parts;
  const auto is_part = [&](Term term) { return parts.contains(term) ? parts.at(term) : terms_.truth(false); };
  const auto is_within = [&](Term term) { return term == before ? terms_.truth(true) : is_part(term); };
  for (const Term term : subterms(terms_, after)) {
    const Op op = terms_.op(term);
    const std::span<const Term> from = terms_.arguments(term);
    // A selector gives a part only under its own constructor.
    if (op == Op::field || op == Op::part)
      parts[term] = all_of(terms_, {apply(terms_, Op::test, {from[0]}, {terms_.indices(term)[0]}), is_within(from[0])});
    if (op == Op::ite) parts[term] = apply(terms_, Op::ite, {from[0], is_part(from[1]), is_part(from[2])});
  }
  return is_part(after);
}

bool Theory::admit(std::span<const Measure> group) {
  Universe universe(terms_, Universe::Elements::any);
  std::map<FunctionId, Term> measures;
  for (const auto &[function, measure] : group) {
    if (!is_defined(terms_, function) || is_admitted(function) || !measures.emplace(function, measure).second ||
        has_call(terms_, measure) || terms_.has(syntax::Content::binder, measure))
      return false;
    for (const Term term : {measure, terms_[function].body})
      if (!is_over(terms_[function].variables, term) || !universe.has_constants_of(term)) return false;
  }
  for (const auto &[function, measure] : measures)
    for (const auto &[call, guard] : guarded_calls(terms_, terms_[function].body)) {
      const FunctionId callee = terms_.function(call);
      if (is_admitted(callee)) continue;
      if (!measures.contains(callee) || terms_.has(syntax::Content::binder, call)) return false;
      const Term after = instance(terms_, measures.at(callee), terms_[callee].variables, terms_.arguments(call));
      if (!refute(all_of(terms_, {guard, negated(terms_, is_smaller(after, measure))})).is_valid()) return false;
    }
  for (const auto &[function, measure] : measures) {
    admitted_.insert(function);
    if (model != nullptr) add_equation(function);
  }
  return true;
}

// Take a counterexample with the least measure. The lemma holds at each of its recursive calls.
bool Theory::induce(FunctionId function, Term lemma) {
  const std::vector<Term> &variables = terms_[function].variables;
  if (!is_admitted(function) || !is_over(variables, lemma) ||
      !Universe(terms_, Universe::Elements::one).has_constants_of(lemma))
    return false;
  std::vector goal{negated(terms_, instance(terms_, lemma, variables, variables))};
  for (const auto &[call, guard] : guarded_calls(terms_, terms_[function].body))
    if (terms_.function(call) == function)
      goal.push_back(
          apply(terms_, Op::implication, {guard, instance(terms_, lemma, variables, terms_.arguments(call))}));
  if (!refute(all_of(terms_, goal)).is_valid()) return false;
  theorems_.push_back({function, interpreted(lemma)});
  return true;
}

// Likewise. The arguments may be any terms, since the lemma holds wherever the measure is smaller.
bool Theory::prove(FunctionId claim, Term measure, std::span<const std::vector<Term>> hypotheses) {
  const std::vector<Term> &variables = terms_[claim].variables;
  const Term lemma = terms_[claim].body;
  if (!is_defined(terms_, claim) || !is_over(variables, lemma) || !is_over(variables, measure)) return false;
  std::vector parts{negated(terms_, lemma)};
  for (const std::vector<Term> &arguments : hypotheses)
    parts.push_back(apply(terms_, Op::implication,
                          {is_smaller(instance(terms_, measure, variables, arguments), measure),
                           instance(terms_, lemma, variables, arguments)}));
  const Term goal = all_of(terms_, parts);
  if (terms_.has(syntax::Content::binder, goal) || !Universe(terms_, Universe::Elements::one).has_constants_of(goal) ||
      !refute(goal).is_valid())
    return false;
  theorems_.push_back({claim, interpreted(lemma)});
  return true;
}

} // namespace trawl::kernel
