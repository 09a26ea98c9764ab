#include "src/lower/calls.hpp"

#include "src/kernel/formulas.hpp"
#include "src/kernel/theory.hpp"

#include <algorithm>

namespace trawl::lower {
namespace {

bool is_recursive_call(const syntax::Terms &terms, syntax::Term term) {
  return terms.op(term) == syntax::Op::call && terms[terms.function(term)].kind == syntax::Function::Kind::defined;
}

} // namespace

std::vector<syntax::Term> recursive_calls(const syntax::Terms &terms, syntax::Term root) {
  if (!terms.has(syntax::Content::function, root)) return {};
  std::vector<syntax::Term> calls = subterms(terms, root);
  std::erase_if(calls, [&](syntax::Term term) { return !is_recursive_call(terms, term); });
  return calls;
}

std::optional<syntax::Term> evaluated(Budget &budget, syntax::Terms &terms, syntax::Term term) {
  constexpr std::uint64_t effort = 1000000;
  if (terms.has(syntax::Content::variable, term)) return std::nullopt;
  syntax::Evaluator evaluate(
      terms, [](syntax::Term, auto) { return std::nullopt; }, [&](std::uint64_t ticks) { budget.spend(ticks); });
  syntax::Evaluator::Result value;
  budget.attempt(effort, [&] { value = evaluate(term); });
  return value ? std::optional(terms.constant(terms.sort(term), *value)) : std::nullopt;
}

/// Whether its body can stand in a clause.
bool Calls::is_plain(syntax::FunctionId function) const {
  const Term body = terms_[function].body;
  return !terms_.has(syntax::Content::binder, body) && !terms_.has(syntax::Content::predicate, body);
}

// A selector is taken to stand under its constructor's test, as it must where the recursion ends. That spares the
// clauses the unspecified values. If it is wrong, the kernel will not confirm the answer.
syntax::Term Calls::body_at(Term call) {
  const syntax::Function &function = terms_[terms_.function(call)];
  syntax::TermMap<Term> done;
  for (std::size_t i = 0; i < function.variables.size(); ++i) done[function.variables[i]] = terms_.arguments(call)[i];
  return kernel::rebuilt(
      terms_, function.body, done, [](Term) { return false; },
      [&](Term, Term term) {
        budget_.spend(10);
        if (terms_.op(term) != syntax::Op::field && terms_.op(term) != syntax::Op::part) return term;
        const Term subject = terms_.arguments(term)[0];
        const auto [constructor, place] = terms_.indices(term);
        if (terms_.op(subject) == syntax::Op::construct && terms_.indices(subject)[0] == constructor)
          return terms_.arguments(subject)[place];
        return terms_.make(syntax::Op::part, terms_.sort(term), {subject}, terms_.indices(term));
      });
}

syntax::Term Calls::without_calls(std::vector<Term> premises, Term formula) {
  if (premises.empty()) return formula;
  premises.push_back(formula);
  syntax::TermMap<Term> done;
  return kernel::rebuilt(
      terms_, syntax::apply(terms_, syntax::Op::implication, premises), done,
      [&](Term term) { return !terms_.has(syntax::Content::function, term); },
      [&](Term, Term term) {
        const bool goes = is_recursive_call(terms_, term) && is_plain(terms_.function(term));
        return goes ? terms_.variable(terms_[terms_.function(term)].name, terms_.sort(term)) : term;
      });
}

syntax::Term Calls::unfolded(Term formula, std::size_t depth, std::span<const kernel::Theorem> lemmas) {
  constexpr std::size_t most_calls = 100;
  std::vector<std::pair<Term, std::size_t>> calls;
  syntax::TermSet seen;
  const auto note = [&](Term root, std::size_t level) {
    for (const Term call : recursive_calls(terms_, root))
      if (is_plain(terms_.function(call)) && seen.insert(call).second) calls.emplace_back(call, level);
  };
  const auto is_built = [&](Term term) { return terms_.op(term) == syntax::Op::construct; };
  std::vector<Term> facts;
  note(formula, 0);
  for (std::size_t i = 0; i < calls.size() && i < most_calls; ++i) {
    const auto [call, level] = calls[i];
    const syntax::FunctionId function = terms_.function(call);
    const auto equate = [&](Term other) { facts.push_back(apply(terms_, syntax::Op::equal, {call, other})); };
    const Term value = level == 0 ? evaluated(budget_, terms_, call).value_or(call) : call;
    if (value != call) {
      equate(value);
    } else if (level < depth || (level < depth + 4 && std::ranges::any_of(terms_.arguments(call), is_built))) {
      // A term that the clause builds is followed to its end.
      const Term body = body_at(call);
      note(body, level + 1);
      equate(body);
    }
    for (const kernel::Theorem &lemma : lemmas)
      if (lemma.function == function)
        facts.push_back(kernel::instance(terms_, lemma.formula, terms_[function].variables, terms_.arguments(call)));
    for (const auto &earlier : std::span(calls).first(i)) {
      if (terms_.function(earlier.first) != function) continue;
      budget_.spend(50);
      std::vector<Term> parts;
      for (const Term argument : terms_.arguments(earlier.first))
        parts.push_back(apply(terms_, syntax::Op::equal, {argument, terms_.arguments(call)[parts.size()]}));
      facts.push_back(apply(terms_, syntax::Op::implication,
                            {kernel::all_of(terms_, parts), apply(terms_, syntax::Op::equal, {earlier.first, call})}));
    }
  }
  return without_calls(std::move(facts), formula);
}

syntax::Term Calls::graph_atom(Term call, Term result) {
  const syntax::FunctionId function = terms_.function(call);
  auto found = std::ranges::find_if(graphs_, [&](const auto &each) { return each.first == function; });
  if (found == graphs_.end()) {
    syntax::Function graph{"graph of " + terms_[function].name, terms_[function].parameters, syntax::Sort::boolean};
    graph.parameters.push_back(terms_[function].result);
    found = graphs_.emplace(graphs_.end(), function, terms_.declare(std::move(graph)));
  }
  std::vector<Term> arguments(terms_.arguments(call).begin(), terms_.arguments(call).end());
  arguments.push_back(result);
  return terms_.call(found->second, arguments);
}

syntax::Term Calls::by_graphs(Term formula) {
  std::vector<Term> premises;
  for (const Term call : recursive_calls(terms_, formula)) {
    if (!is_plain(terms_.function(call))) continue;
    const std::optional<Term> value = evaluated(budget_, terms_, call);
    premises.push_back(value ? apply(terms_, syntax::Op::equal, {call, *value}) : graph_atom(call, call));
  }
  return without_calls(std::move(premises), formula);
}

std::vector<syntax::Term> Calls::graph_clauses() {
  std::vector<Term> clauses;
  while (clauses.size() < graphs_.size()) {
    const syntax::FunctionId function = graphs_[clauses.size()].first;
    const Term whole = terms_.call(function, terms_[function].variables), body = body_at(whole);
    std::vector<Term> premises;
    for (const auto &[call, guard] : kernel::guarded_calls(terms_, body))
      if (is_plain(terms_.function(call)))
        premises.push_back(kernel::any_of(
            terms_, {kernel::negated(terms_, guard), kernel::all_of(terms_, {guard, graph_atom(call, call)})}));
    clauses.push_back(without_calls(std::move(premises), graph_atom(whole, body)));
  }
  return clauses;
}

} // namespace trawl::lower
