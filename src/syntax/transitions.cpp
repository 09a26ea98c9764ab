#include "src/syntax/transitions.hpp"

#include "src/syntax/apply.hpp"

#include <algorithm>
#include <set>

namespace trawl::syntax {
namespace {

/// The conjuncts of an assertion's negation.
struct ClauseParts {
  std::vector<Term> premises, heads, conditions;
};

ClauseParts parts_of_clause(Terms &terms, Term assertion) {
  ClauseParts parts;
  std::set<std::pair<Term, bool>> seen;
  for (std::vector todo{std::pair(assertion, false)}; !todo.empty();) {
    const auto [term, sign] = todo.back();
    todo.pop_back();
    if (!seen.emplace(term, sign).second) continue;
    const Op op = terms.op(term);
    const std::span<const Term> arguments = terms.arguments(term);
    const bool is_junction = op == Op::conjunction || op == Op::disjunction;
    if (!terms.has(Content::predicate, term)) {
      parts.conditions.push_back(sign ? term : apply(terms, Op::negation, {term}));
    } else if (op == Op::call) {
      (sign ? parts.premises : parts.heads).push_back(term);
    } else if (op == Op::negation) {
      todo.emplace_back(arguments[0], !sign);
    } else if (op == (sign ? Op::exists : Op::forall)) {
      todo.emplace_back(terms.body(term), sign);
    } else if (op == (sign ? Op::conjunction : Op::disjunction) || (is_junction && arguments.size() == 1)) {
      for (const Term argument : arguments) todo.emplace_back(argument, sign);
    } else if (op == Op::implication && !sign) {
      for (std::size_t i = 0; i < arguments.size(); ++i) todo.emplace_back(arguments[i], i + 1 < arguments.size());
    } else {
      throw Unsupported("termination of an assertion that is not one clause");
    }
  }
  return parts;
}

} // namespace

Term any_state(Terms &terms, FunctionId location) {
  std::vector<Term> variables;
  for (const Sort sort : terms[location].parameters) variables.push_back(terms.variable("x", sort));
  return terms.call(location, variables);
}

Problem clauses_of(Terms &terms, const TransitionSystem &system) {
  Problem problem{system.locations, {}, {}};
  for (const Transition &rule : system.rules) {
    // A rule that changes nothing would be a tautology, which lowering drops. With another second index, its head means
    // the same as its premise but is not the same term.
    const Term head = terms.make(Op::call, Sort::boolean, terms.arguments(rule.to), {terms.indices(rule.to)[0], 1});
    problem.assertions.push_back(
        {apply(terms, Op::implication, {rule.from, rule.guard, head}), rule.number, rule.position});
  }
  problem.assertions.push_back(
      {any_state(terms, system.entry), system.rules.empty() ? 1 : system.rules.back().number + 1});
  return problem;
}

TransitionSystem transitions_of(Terms &terms, const Problem &problem) {
  TransitionSystem system;
  std::ranges::copy_if(problem.functions, std::back_inserter(system.locations),
                       [&](FunctionId function) { return terms[function].result == Sort::boolean; });
  std::string name = "start";
  while (std::ranges::any_of(problem.functions, [&](FunctionId each) { return terms[each].name == name; })) name += "_";
  system.entry = system.locations.emplace_back(terms.declare({name, {}, Sort::boolean}));
  const auto calls = [&](Term term) {
    return terms.has(Content::predicate, term) || terms.has(Content::function, term);
  };
  for (const Assertion &assertion : problem.assertions)
    at(assertion.position, [&] {
      ClauseParts parts = parts_of_clause(terms, assertion.formula);
      if (parts.heads.empty() && !terms.has(Content::function, assertion.formula)) return;
      if (parts.heads.size() > 1 || parts.premises.size() > 1)
        throw Unsupported("termination of a clause that is not linear");
      if (terms.has(Content::function, assertion.formula))
        throw Unsupported("termination of clauses with a free constant or a function");
      const Term from = parts.premises.empty() ? terms.call(system.entry) : parts.premises[0], to = parts.heads[0];
      if (std::ranges::any_of(terms.arguments(from), calls) || std::ranges::any_of(terms.arguments(to), calls))
        throw Unsupported("a predicate as an argument");
      system.rules.push_back(
          {from, to, apply(terms, Op::conjunction, parts.conditions), assertion.number, assertion.position});
    });
  return system;
}

} // namespace trawl::syntax
