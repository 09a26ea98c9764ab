#include "src/check/formulas.hpp"

#include "solver/term/traverse.hpp"
#include "src/check/prove.hpp"
#include "src/lower/raiser.hpp"

namespace trawl::check {

// The kernel evaluates only the input's terms. So each variable becomes a constant, which the model defines.
Verdict formula_model(const Context &context, const std::vector<Formula> &formulas, const Valuation &model) {
  syntax::Terms terms;
  lower::SortMap sorts(terms, context.terms);
  lower::Raiser raiser(context.terms, context.budget, terms, sorts);
  syntax::Problem problem;
  syntax::Model values;
  HashSet<Var> named;
  for (const Formula formula : formulas) {
    for (const Var var : variables(formula)) {
      if (!named.insert(var).second) continue;
      const syntax::Sort sort = sorts.origin(var.sort());
      const syntax::FunctionId constant = terms.declare({context.terms.name(var), {}, sort});
      problem.functions.push_back(constant);
      values.meanings.push_back({constant, {}, terms.constant(sort, sorts.raised(sort, model(var)))});
      raiser.name(var, terms.call(constant));
    }
    problem.assertions.push_back({raiser(formula), problem.assertions.size() + 1});
  }
  problem.recursive = raiser.helpers();
  return script_model(context, terms, problem, values);
}

Verdict formula_contradiction(const Context &context, const std::vector<Formula> &formulas) {
  Prover prover(context.plain());
  for (const Formula formula : formulas) prover.add(formula);
  const Prover::Result result = prover.check();
  if (result.rejected()) return Verdict::undecided("the kernel rejects the solver's proof: " + result.message);
  return result.refuted() ? Verdict::valid() : Verdict::invalid("there is a counterexample");
}

} // namespace trawl::check
