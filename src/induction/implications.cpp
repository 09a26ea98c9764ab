#include "src/induction/implications.hpp"

#include <algorithm>

namespace trawl::induction {

std::vector<Implication> implications_of(const syntax::Terms &terms, const syntax::Problem &problem, Program &program,
                                         Translator &translator) {
  using syntax::Op;
  constexpr std::size_t most_parts = 2000;
  std::vector<Implication> result;
  for (const syntax::Assertion &assertion : problem.assertions) {
    Implication clause{assertion.number, {}, {}, {}};
    // The clause is the disjunction of these, each negated or not.
    std::vector<std::pair<syntax::Term, bool>> parts{{assertion.formula, false}};
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts.size() > most_parts) throw Beyond();
      const auto [term, is_negated] = parts[i];
      const Op op = terms.op(term);
      const auto arguments = terms.arguments(term);
      if (op == (is_negated ? Op::exists : Op::forall)) {
        parts.emplace_back(terms.body(term), is_negated);
      } else if (op == Op::negation) {
        parts.emplace_back(arguments[0], !is_negated);
      } else if (is_negated ? op == Op::conjunction : op == Op::disjunction || op == Op::implication) {
        for (const syntax::Term &each : arguments)
          parts.emplace_back(each, is_negated || (op == Op::implication && &each != &arguments.back()));
      } else if (op == Op::call && terms.has(syntax::Content::predicate, term)) {
        const auto found = std::ranges::find(problem.functions, terms.function(term));
        if (found == problem.functions.end() || (!is_negated && clause.head)) throw Beyond();
        Atom &atom = is_negated ? clause.premises.emplace_back() : clause.head.emplace();
        atom.predicate = found - problem.functions.begin();
        for (const syntax::Term each : arguments) atom.arguments.push_back(translator.read(each));
      } else {
        const Expr formula = translator.read(term);
        clause.constraints.push_back(is_negated ? formula : program.negation(formula));
      }
    }
    result.push_back(std::move(clause));
  }
  return result;
}

} // namespace trawl::induction
