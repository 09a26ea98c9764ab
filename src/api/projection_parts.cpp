// The projections of an extension, the checks of their contracts, and the built-in ones for them to wrap.
#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/api/bridge.hpp"
#include "src/engine/trl/transitive_projection.hpp"
#include "src/engine/unroll/relation.hpp"

#include <algorithm>

namespace trawl::extend {

/// While it lives, the built-in projections know the call that they serve. A part that merely passes its arguments on
/// to one, and its result back, so pays for no check and changes nothing in the search.
struct Question {
  enum class Of { sip, mbp, tp };

  Question(const Bridge &asker, Of kind, Cube given, const Valuation &values)
      : bridge(asker), of(kind), formulas(std::move(given)), model(asker.model(values)) {
    bridge.state().question = this;
  }
  Question(const Question &) = delete;
  Question &operator=(const Question &) = delete;
  ~Question() { bridge.state().question = nullptr; }

  const Bridge &bridge;
  Of of;
  Cube formulas;
  Model model;
  /// For a sip.
  const std::function<Cube()> *implicant = nullptr;
  /// What the built-in one has said to it.
  std::optional<Cube> answer;
};

namespace {

/// The engines rely on this, so it is checked also without the self-check.
Cube true_cube(const Question &question, const std::vector<Term> &result, const Valuation &model) {
  const Bridge &bridge = question.bridge;
  Cube cube = bridge.cube(result);
  bridge.expect(cube == question.answer || std::ranges::all_of(cube, Evaluator(model)),
                "its result does not hold in the model");
  return cube;
}

/// Literals stay just as they are, so that those of a call are known again.
Cube literals_of(const Bridge &bridge, const std::vector<Term> &terms) {
  Cube cube = bridge.formulas(terms);
  return std::ranges::all_of(cube, &Formula::is_literal) ? cube : bridge.cube(terms);
}

/// The call that is under way, if it has just these arguments.
Question *asked(const Bridge &bridge, Question::Of of, const Cube &formulas, const Model &model) {
  Question *question = bridge.state().question;
  const bool is_same = question != nullptr && question->of == of && question->formulas == formulas &&
                       &api::Access::parts(question->model) == &api::Access::parts(model);
  return is_same ? question : nullptr;
}

const Valuation &values_of(const Bridge &bridge, const Question *question, const Model &model, const Cube &formulas) {
  const auto &parts = api::Access::parts(model);
  api::require(&parts.owner->terms == &bridge.context().terms, "the model belongs to another context");
  api::require(question != nullptr || std::ranges::all_of(formulas, Evaluator(std::cref(parts.values))),
               "the model does not satisfy the formulas");
  return parts.values;
}

} // namespace

Cube call(const Bridge &bridge, const Sip &sip, Formula formula, const Valuation &model,
          const std::function<Cube()> &built_in) {
  const Context &context = bridge.context();
  Question question(bridge, Question::Of::sip, {formula}, model);
  question.implicant = &built_in;
  Cube cube = true_cube(question, sip(bridge.scope, bridge.term(formula), question.model), model);
  bridge.expect(!bridge.checking() || entails(context, context.terms.conjunction(cube), formula),
                "its result does not imply the formula");
  return cube == question.answer ? cube : without_disequalities(context, std::move(cube), model);
}

std::vector<Term> built_in_sip(const Scope &scope, const Term &formula, const Model &model) {
  const Bridge bridge(scope);
  const Cube given{bridge.formula(formula)};
  Question *question = asked(bridge, Question::Of::sip, given, model);
  if (question != nullptr) return bridge.terms(question->answer.emplace((*question->implicant)()));
  return bridge.terms(sip(bridge.context(), given[0], values_of(bridge, question, model, given)));
}

Cube call(const Bridge &bridge, const Mbp &mbp, const Cube &cube, const Valuation &model, const Keep &keep) {
  const Context &context = bridge.context();
  std::vector<Var> kept;
  for (const Formula literal : cube) for_each_var(literal, [&](Var var) { kept.push_back(var); });
  std::sort(kept.begin(), kept.end());
  kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
  std::erase_if(kept, [&](Var var) { return !keep(var); });
  Question question(bridge, Question::Of::mbp, cube, model);
  Cube result = true_cube(question, mbp(bridge.scope, bridge.terms(cube), question.model, bridge.terms(kept)), model);
  const auto is_kept = [&](Formula literal) { return std::ranges::all_of(trawl::variables(literal), keep); };
  bridge.expect(result == question.answer || std::ranges::all_of(result, is_kept),
                "its result has a variable that is not kept");
  if (bridge.checking()) {
    const Formula projected = context.terms.conjunction(result);
    const Formula both = context.terms.conjunction({context.terms.conjunction(cube), projected});
    bridge.expect(entails(context, projected, qe(context, both, keep)), "its result does not imply the projection");
  }
  return result == question.answer ? result : merge_bounds(context, result);
}

std::vector<Term> built_in_mbp(const Scope &scope, const std::vector<Term> &literals, const Model &model,
                               const std::vector<Term> &kept) {
  const Bridge bridge(scope);
  std::vector<Var> staying;
  for (const Term &each : kept) {
    const std::optional<Var> var = api::Access::variable(bridge.state().owner, each);
    api::require(var.has_value(), "only variables can be kept");
    staying.push_back(*var);
  }
  if (!std::is_sorted(staying.begin(), staying.end())) std::sort(staying.begin(), staying.end());
  const Cube cube = literals_of(bridge, literals);
  Question *question = asked(bridge, Question::Of::mbp, cube, model);
  const Keep keep = [&](Var var) { return std::binary_search(staying.begin(), staying.end(), var); };
  Cube result = mbp(bridge.context(), cube, values_of(bridge, question, model, cube), keep);
  return bridge.terms(question != nullptr ? question->answer.emplace(std::move(result)) : result);
}

Formula call(const Bridge &bridge, const Tp &tp, const Task &task, const Cube &loop, const Valuation &model) {
  Question question(bridge, Question::Of::tp, loop, model);
  bridge.state().task = &task;
  const Formula relation = bridge.formula(tp(bridge.scope, bridge.terms(loop), question.model));
  bridge.expect(question.answer == Cube{relation} || case_at(bridge.context(), task.problem(), relation, model),
                "its relation does not cover the loop's model");
  bridge.expect(!bridge.checking() || is_transitive(bridge.context(), task.problem(), relation) != false,
                "its relation is not transitive");
  return relation;
}

Term built_in_tp(const Scope &scope, const std::vector<Term> &loop, const Model &model) {
  const Bridge bridge(scope);
  Cube cube = literals_of(bridge, loop);
  Question *question = asked(bridge, Question::Of::tp, cube, model);
  const Valuation &values = values_of(bridge, question, model, cube);
  if (bridge.state().question == nullptr || bridge.state().question->of != Question::Of::tp) {
    const Context &context = bridge.context();
    return bridge.term(simplified(context, transitive_projection(context, {}, cube, values), values));
  }
  // In a call of a tp, the task has the built-in one.
  const Formula relation = bridge.task().tp(bridge.task(), cube, values);
  if (question != nullptr) question->answer = Cube{relation};
  return bridge.term(relation);
}

} // namespace trawl::extend
