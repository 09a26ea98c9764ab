#include "src/check/lemmas.hpp"

#include "src/check/recursion.hpp"
#include "src/check/toolbox.hpp"
#include "src/induction/plan.hpp"
#include "src/kernel/assertions.hpp"
#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::check {
namespace {

/// As an obligation reads it.
syntax::Term without_binders(syntax::Terms &terms, syntax::Term formula) {
  syntax::TermMap<syntax::Term> done;
  return kernel::rebuilt(
      terms, formula, done, [&](syntax::Term part) { return !terms.has(syntax::Content::binder, part); },
      [&](syntax::Term, syntax::Term part) { return is_binder(terms.op(part)) ? terms.body(part) : part; });
}

/// `claims` has the function that states each lemma so far.
kernel::Verdict follow(kernel::Obligation &obligation, const std::vector<induction::Hint> &hints,
                       const std::vector<syntax::FunctionId> &claims) {
  const auto theorems = obligation.theorems();
  for (const auto &[source, arguments] : hints) {
    const auto *lemma = std::get_if<std::size_t>(&source);
    const syntax::FunctionId function = lemma != nullptr ? claims[*lemma] : std::get<syntax::FunctionId>(source);
    obligation.use(std::ranges::find(theorems, function, &kernel::Theorem::function) - theorems.begin(), arguments);
  }
  return obligation.attempt() ? kernel::Verdict::valid() : kernel::Verdict::undecided("a proof by induction has a gap");
}

} // namespace

kernel::Verdict check_with_lemmas(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                                  const syntax::Model &model, std::uint64_t ticks) {
  const Toolbox box(context, terms);
  kernel::Tools tools = box.tools();
  kernel::Theory theory(tools, problem, model);
  std::vector<syntax::Term> goals, grounds;
  for (const syntax::Assertion &assertion : problem.assertions) {
    goals.push_back(theory.interpreted(kernel::negated(terms, assertion.formula)));
    grounds.push_back(without_binders(terms, goals.back()));
  }
  std::optional<induction::Plan> plan;
  context.budget.attempt(ticks, [&] { plan = induction::plan_refutations(terms, grounds, tools.spend); });
  if (!plan) return kernel::Verdict::undecided("no proof by induction was found");
  admit_all(theory, problem.recursive);
  admit_all(theory, model.helpers);

  std::vector<syntax::FunctionId> claims;
  for (const induction::Plan::Step &lemma : plan->lemmas) {
    syntax::Function claim{{},           {}, syntax::Sort::boolean, syntax::Function::Kind::defined, lemma.variables,
                           lemma.formula};
    for (const syntax::Term each : lemma.variables) claim.parameters.push_back(terms.sort(each));
    claims.push_back(terms.declare(std::move(claim)));
    tools.tactic = [&](kernel::Obligation &obligation) { return follow(obligation, lemma.hints, claims); };
    if (!theory.prove(claims.back(), lemma.measure, lemma.hypotheses))
      return kernel::Verdict::undecided("lemma " + std::to_string(claims.size()) + " of its proof is not confirmed");
    ++context.statistics.counter("kernel.inductions");
  }
  tools.tactic = [&](kernel::Obligation &obligation) {
    const auto goal = std::ranges::find(goals, obligation.goal());
    return goal == goals.end() ? box.tools().tactic(obligation)
                               : follow(obligation, plan->goals[goal - goals.begin()], claims);
  };
  return kernel::check_model(theory);
}

} // namespace trawl::check
