#include "src/induction/plan.hpp"

#include "src/induction/prover.hpp"
#include "src/induction/translator.hpp"

#include <algorithm>
#include <tuple>

namespace trawl::induction {
namespace {

class Planner {
public:
  Planner(syntax::Terms &terms, const syntax::Spend &spend)
      : program_(terms.sorts, spend), translator_(terms, program_), tester_(program_), prover_(program_, tester_) {}

  std::optional<Plan> run(std::span<const syntax::Term> goals) {
    Row formulas;
    for (const syntax::Term goal : goals) formulas.push_back(translator_.read(goal));
    if (!std::ranges::all_of(formulas, [&](Expr each) { return tester_.passes(claim_of(program_, {each}).first); }))
      return std::nullopt;
    std::vector<Trace> traces;
    for (const Expr formula : formulas) {
      std::optional<Trace> trace = prover_.refute(formula);
      if (!trace) return std::nullopt;
      traces.push_back(std::move(*trace));
    }
    for (const Trace &trace : traces) plan_.goals.push_back(step_of(trace).hints);
    return std::move(plan_);
  }

private:
  /// With the hints and the hypotheses alone.
  Plan::Step step_of(const Trace &trace) {
    Plan::Step step{};
    std::set<std::tuple<Use::Of, std::size_t, std::vector<syntax::Term>>> seen;
    for (const Use &use : trace) {
      std::vector<syntax::Term> arguments;
      for (const Expr each : use.arguments) arguments.push_back(translator_.written(prover_.resolved(each)));
      if (!seen.emplace(use.of, use.index, arguments).second) continue;
      switch (use.of) {
      case Use::Of::equation: step.hints.push_back({translator_.function(use.index), std::move(arguments)}); break;
      case Use::Of::lemma: step.hints.push_back({place_of(use.index), std::move(arguments)}); break;
      case Use::Of::hypothesis: step.hypotheses.push_back(std::move(arguments)); break;
      }
    }
    return step;
  }

  /// Only the lemmas that are used join the plan.
  std::size_t place_of(std::size_t number) {
    if (places_.contains(number)) return places_.at(number);
    const Lemma &lemma = prover_.lemmas()[number];
    Plan::Step step = step_of(lemma.trace);
    for (const Expr each : lemma.variables) step.variables.push_back(translator_.written(each));
    step.formula = translator_.written(program_.negation(program_.conjunction(lemma.claim.literals)), step.variables);
    step.measure = lemma.measure ? step.variables[*lemma.measure] : translator_.written(program_.number(0));
    plan_.lemmas.push_back(std::move(step));
    return places_[number] = plan_.lemmas.size() - 1;
  }

  Program program_;
  Translator translator_;
  Tester tester_;
  Prover prover_;
  Plan plan_;
  std::map<std::size_t, std::size_t> places_;
};

} // namespace

std::optional<Plan> plan_refutations(syntax::Terms &terms, std::span<const syntax::Term> goals,
                                     const syntax::Spend &spend) {
  try {
    return Planner(terms, spend).run(goals);
  } catch (const Beyond &) {
    return std::nullopt;
  }
}

} // namespace trawl::induction
