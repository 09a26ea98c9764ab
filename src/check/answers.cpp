#include "src/check/answers.hpp"

#include "solver/base/options.hpp"
#include "src/check/advice.hpp"
#include "src/check/lemmas.hpp"
#include "src/check/recursion.hpp"
#include "src/check/toolbox.hpp"
#include "src/kernel/assertions.hpp"
#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::check {
namespace {

template <class Work> Verdict judged(const Context &context, const Work &work) {
  const Stopwatch stopwatch(context.statistics.timer("witness.check"));
  try {
    return work();
  } catch (const kernel::Refusal &refusal) {
    return refusal.verdict();
  } catch (const syntax::InputError &error) {
    return Verdict::undecided(std::string("it needs ") + error.what());
  }
}

void study(kernel::Theory &theory) {
  std::vector<syntax::FunctionId> functions = theory.problem.recursive;
  if (theory.model != nullptr)
    functions.insert(functions.end(), theory.model->helpers.begin(), theory.model->helpers.end());
  admit_all(theory, functions);
  induce_lemmas(theory, functions);
}

Verdict check_model(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                    const syntax::Model &model, const syntax::Evaluator::Oracle &choices, const lower::View &view = {},
                    std::span<const kernel::Theorem> lemmas = {}) {
  const Toolbox box(context, terms, {.blasts = view.blasts, .laws = view.laws, .has_tokens = true});
  kernel::Theory theory(box.tools(), problem, model);
  study(theory);
  for (const auto &[function, lemma] : lemmas) theory.induce(function, lemma);
  return kernel::check_model(theory, choices);
}

Verdict check_derivation(const Context &context, const lower::Clauses &clauses, const syntax::Derivation &derivation,
                         const Derivation &lowered, const HornSystem *guide = nullptr) {
  const Context quiet = context.plain();
  // The other views are for operators that integers spell out slowly.
  Toolbox box(quiet, clauses.terms(), {.blasts = clauses.view().blasts || clauses.view().laws, .has_tokens = true});
  const kernel::Theory theory(box.tools(), clauses.problem());
  Advice advice(quiet, clauses, lowered, guide);
  box.on_obligation = [&](Tactic &tactic, syntax::Term goal) { advice.suggest(tactic, goal); };
  Verdict verdict = kernel::check_derivation(theory, derivation, advice);
  if (verdict.is_valid() || advice.clause() == nullptr || advice.clause()->gaps.empty()) return verdict;
  return Verdict::undecided("a counterexample depends on " + advice.clause()->gaps.front().construct);
}

} // namespace

Verdict found_witness(const Context &context, const lower::Clauses &clauses, const Witness &witness) {
  syntax::Terms &terms = clauses.terms();
  const Verdict verdict = judged(context, [&] {
    if (const auto *lowered = std::get_if<Derivation>(&witness))
      return check_derivation(context, clauses, std::get<syntax::Derivation>(clauses.raised(context, witness)),
                              *lowered);
    std::vector<kernel::Theorem> lemmas;
    const syntax::Model model = clauses.raised(context, std::get<Interpretation>(witness), lemmas);
    Verdict of_model = check_model(context, terms, clauses.problem(), model, {}, clauses.view(), lemmas);
    // Their names are free again for the model that is printed.
    for (const syntax::FunctionId helper : model.helpers) terms[helper].name.clear();
    return of_model;
  });
  return verdict.is_valid() || clauses.is_exact() ? verdict : Verdict::undecided(verdict.reason);
}

Verdict derivation(const Context &context, const lower::Clauses &clauses, const syntax::Derivation &derivation,
                   const HornSystem *guide) {
  const Derivation lowered = clauses.lowered(context, derivation);
  return judged(context, [&] { return check_derivation(context, clauses, derivation, lowered, guide); });
}

Verdict model_by_induction(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                           const syntax::Model &model, std::uint64_t ticks) {
  return judged(context, [&] { return check_with_lemmas(context, terms, problem, model, ticks); });
}

Verdict horn_model(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                   const syntax::Model &model) {
  const auto in_view = [&](const lower::View &view) {
    return judged(context, [&] { return check_model(context, terms, problem, model, {}, view); });
  };
  if (!model.helpers.empty()) {
    // Where unfolding does not do soon, it mostly goes on for long.
    constexpr std::uint64_t glance = 3000000, search = 200000000;
    std::optional<Verdict> quick;
    context.budget.attempt(glance, [&] { quick = in_view({}); });
    if (quick && quick->status != Verdict::Status::undecided) return *quick;
    if (model_by_induction(context, terms, problem, model, search).is_valid()) return Verdict::valid();
  }
  for (const lower::View &view : lower::other_views(terms, problem)) {
    bool is_valid = false;
    context.budget.attempt(view.effort(), [&] { is_valid = in_view(view).is_valid(); });
    if (is_valid) return Verdict::valid();
  }
  return in_view({});
}

Verdict script_model(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                     const syntax::Model &model, const syntax::Evaluator::Oracle &choices) {
  return judged(context, [&] {
    Verdict verdict = check_model(context, terms, problem, model, choices);
    if (choices || verdict.is_valid()) return verdict;
    // Any model of the assertions under these meanings has unspecified values that will do.
    const Toolbox box(context, terms);
    const kernel::Theory theory(box.tools(), problem, model);
    std::vector<syntax::Term> plain;
    for (const syntax::Assertion &assertion : problem.assertions)
      if (const syntax::Term formula = theory.interpreted(assertion.formula);
          !terms.has(syntax::Content::binder, formula))
        plain.push_back(formula);
    const std::unique_ptr<kernel::Refuter> solver = box.tools().refuter();
    solver->assume(kernel::all_of(terms, plain));
    return solver->refutes() ? verdict : check_model(context, terms, problem, model, solver->model());
  });
}

Verdict contradiction(const Context &context, syntax::Terms &terms, const syntax::Problem &problem) {
  return judged(context, [&] {
    const auto is_plain = [&](const syntax::Assertion &each) {
      return !terms.has(syntax::Content::binder, each.formula);
    };
    const Toolbox box(context, terms,
                      {.blasts = context.options.blast_scripts && std::ranges::all_of(problem.assertions, is_plain),
                       .has_tokens = true});
    kernel::Theory theory(box.tools(), problem);
    study(theory);
    return kernel::check_contradiction(theory);
  });
}

bool recursion_ends(const Context &context, syntax::Terms &terms, std::span<const syntax::FunctionId> functions) {
  const Toolbox box(context, terms);
  const syntax::Problem nothing;
  const syntax::Model open;
  kernel::Theory theory(box.tools(), nothing, open);
  admit_all(theory, functions);
  return std::ranges::all_of(functions, [&](syntax::FunctionId function) { return theory.is_admitted(function); });
}

std::optional<std::string> objection(Statistics &statistics, const Verdict &verdict) {
  const bool is_refuted = verdict.status == Verdict::Status::invalid;
  const std::string outcome = verdict.is_valid() ? "confirmed" : is_refuted ? "refuted" : "undecided";
  statistics.note("check", outcome);
  ++statistics.counter("check." + outcome);
  if (verdict.is_valid()) return std::nullopt;
  return (is_refuted ? "the answer failed its check: " : "the answer could not be checked: ") + verdict.reason;
}

} // namespace trawl::check
