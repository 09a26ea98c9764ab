#include "src/engine/unroll/learning_unrolling.hpp"

#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/unroll/relation.hpp"

#include <algorithm>

namespace trawl {

LearningUnrolling::LearningUnrolling(const Task &task, const SafetyProblem &problem)
    : Unrolling(task, problem, Steps::retractable), task_(task), problem_(problem) {
  learn({.formula = problem.step, .transitive = false});
}

// A Boolean selector for each relation stands for the paper's `id = n`.
RelationId LearningUnrolling::learn(Relation relation) {
  TermStore &terms = task_.context.terms;
  const Formula selector = terms.variable(terms.fresh(Sort::boolean));
  encodings_.add({selector, terms.conjunction({selector, relation.formula})});
  if (checking() && relation.transitive && is_transitive(task_.context.plain(), problem_, relation.formula) == false)
    throw std::logic_error("a learned relation is not transitive");
  return relations_.add(std::move(relation));
}

bool LearningUnrolling::checking() const {
#ifdef NDEBUG
  return task_.options.check_relations;
#else
  return true;
#endif
}

void LearningUnrolling::unroll() {
  TermStore &terms = task_.context.terms;
  const Step step = depth();
  extend();
  available_.resize(step);
  available_.push_back(relations_.size());
  std::vector<Formula> choices, not_twice;
  for (std::uint32_t i = 0; i < relations_.size(); ++i) {
    const RelationId id{i};
    if (relations_[id].withdrawn) continue;
    const auto [selector, choice] = encodings_[id];
    choices.push_back(choice);
    if (task_.options.transitivity && relations_[id].transitive && step > 0 && i < available_[step - 1])
      not_twice.push_back(terms.implies(selector, !terms.variable(selector.var().at(1))));
  }
  task_.context.budget.spend(30 * choices.size());
  add({terms.conjunction(std::move(not_twice)), step - 1, true});
  add(terms.disjunction(std::move(choices)), step);
  blocked_at_.resize(std::max<std::size_t>(blocked_at_.size(), step + 1));
  for (const auto *list : {&blocked_at_[step], &blocked_everywhere_})
    for (const Blocked &blocked : *list) {
      const Step start = step + 1 - blocked.length;
      if (start >= 0 && static_cast<std::size_t>(blocked.cover.relation) < available_[start])
        add({blocked.clause, start, true});
    }
}

// An earlier projection that fits is as good as a new one, and makes loops show sooner.
Formula LearningUnrolling::project(const Cube &implicant, const Valuation &model) {
  const Context &context = task_.context;
  context.budget.spend(10 * implicant.size());
  if (task_.options.project == EngineOptions::project_choice::loops) return context.terms.conjunction(implicant);
  std::vector<Formula> &known = projections_[context.terms.conjunction(implicant)];
  Evaluator holds(std::cref(model));
  const auto found = std::ranges::find_if(known, std::ref(holds));
  if (found != known.end()) return *found;
  return known.emplace_back(
      context.terms.conjunction(mbp(context, implicant, model, [&](Var var) { return problem_.is_state(var); })));
}

Trace LearningUnrolling::trace() {
  const Stopwatch stopwatch(task_.context.statistics.timer("trace"));
  Trace result;
  for (Step step = 0; step < depth(); ++step) {
    RelationId id{static_cast<std::uint32_t>(available_[step] - 1)};
    while (id != RelationId::original && !solver().value(encodings_[id].selector.var().at(step)).truth())
      id = RelationId{static_cast<std::uint32_t>(id) - 1};
    result.push_back({id, project(solver().implicant(encodings_[id].choice, step), solver().model(step))});
  }
  return result;
}

Valuation LearningUnrolling::ends(Loop loop) {
  return [this, loop](Var var) { return solver().value(var.at(loop.start + var.step() * loop.length)); };
}

Cube LearningUnrolling::compose(const Trace &trace, Loop loop) {
  const Context &context = task_.context;
  Cube literals;
  for (Step i = 0; i < loop.length; ++i)
    for (const Formula literal : conjuncts(shifted(context.terms, trace[loop.start + i].formula, i)))
      literals.push_back(literal);
  Cube result = mbp(context, literals, solver().model(loop.start),
                    [&](Var var) { return var.step() % loop.length == 0 && problem_.is_state(var); });
  for (Formula &literal : result)
    literal = renamed(context.terms, literal, [&](Var var) { return var.at(var.step() / loop.length); });
  return result;
}

std::optional<LearningUnrolling::Cover> LearningUnrolling::cover(RelationId id, const Valuation &ends) const {
  const Context &context = task_.context;
  std::optional<Formula> found = case_at(context, problem_, relations_[id].formula, ends);
  if (found == relations_[id].formula && task_.options.cover == EngineOptions::cover_choice::implicant)
    found = context.terms.conjunction(sip(context, *found, ends));
  return found ? std::optional(Cover{id, *found}) : std::nullopt;
}

std::optional<LearningUnrolling::Cover> LearningUnrolling::find_cover(const Valuation &ends) const {
  for (std::uint32_t i = 1; i < relations_.size(); ++i) {
    const RelationId id{i};
    if (relations_[id].withdrawn || !relations_[id].transitive) continue;
    if (auto found = cover(id, ends)) return found;
  }
  return std::nullopt;
}

void LearningUnrolling::block(Loop loop, const Cover &cover) {
  if (checking() && !Evaluator(ends(loop))(cover.formula)) throw std::logic_error("a blocked loop is not covered");
  TermStore &terms = task_.context.terms;
  const Formula covered = renamed(terms, cover.formula, [&](Var var) { return var.at(var.step() * loop.length); });
  // One step may only give way to a later relation, or two could block each other.
  std::vector<Formula> replaced{encodings_[RelationId::original].selector};
  for (std::uint32_t i = 1; task_.options.block_older && RelationId{i} < cover.relation; ++i)
    replaced.push_back(encodings_[RelationId{i}].selector);
  const Formula clause = loop.length > 1 ? !covered : terms.implies(terms.disjunction(std::move(replaced)), !covered);
  auto &list =
      loop.length <= task_.options.block_length ? blocked_everywhere_ : blocked_at_[loop.start + loop.length - 1];
  if (std::ranges::none_of(list,
                           [&](const Blocked &other) { return other.cover == cover && other.length == loop.length; }))
    list.push_back({cover, loop.length, clause});
}

void LearningUnrolling::exclude(const Trace &trace) {
  TermStore &terms = task_.context.terms;
  std::vector<Formula> selected;
  for (Step step = 0; step < depth(); ++step)
    selected.push_back(shifted(terms, encodings_[trace[step].relation].selector, step));
  add(!terms.conjunction(std::move(selected)), 0);
}

void LearningUnrolling::withdraw(RelationId id) {
  backtrack(0);
  relations_[id].withdrawn = true;
  const auto gone = [&](RelationId other) { return relations_[other].withdrawn; };
  for (auto i = static_cast<std::uint32_t>(id) + 1; i < relations_.size(); ++i)
    if (std::ranges::any_of(relations_[RelationId{i}].loop, gone, &Transition::relation))
      relations_[RelationId{i}].withdrawn = true;
  const auto rests_on_it = [&](const Blocked &blocked) { return gone(blocked.cover.relation); };
  for (auto &list : blocked_at_) std::erase_if(list, rests_on_it);
  std::erase_if(blocked_everywhere_, rests_on_it);
}

} // namespace trawl
