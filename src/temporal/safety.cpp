// Termination as a series of safety questions: Cook, Podelski and Rybalchenko, "Termination proofs for systems code"
// (2006). Only the steps that ranks have left level count, as in Brockschmidt, Cook and Fuhs (2013).
#include "solver/term/traverse.hpp"
#include "src/temporal/guesses.hpp"
#include "src/temporal/horn.hpp"
#include "src/temporal/measures.hpp"
#include "src/temporal/recurrent.hpp"

#include <algorithm>
#include <set>

namespace trawl::temporal {
namespace {

/// A reachable cycle of level steps, on which no measure falls.
struct Lasso {
  std::vector<Transition> cycle;
  std::vector<Value> first, last;
};

class SafetyProver {
public:
  explicit SafetyProver(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), system_(task.system()),
        proof_(task.argument.proof()) {}

  std::optional<Proof> run() {
    for (const CutPoint &cut : cut_points(task_)) {
      std::vector<Linear> &measures = proof_.measures[cut.location];
      for (Lasso lasso; true;) {
        const Answer answer = ask(cut, lasso);
        if (answer == Answer::sat) break;
        if (answer == Answer::unknown) return std::nullopt;
        const Transition loop = chained(context_, system_, lasso.cycle);
        std::optional<Linear> measure = rank(loop, lasso);
        if (!measure)
          if (std::optional<Proof> proof = refute(lasso)) return proof;
        if (!measure) measure = fallen_bound(loop, lasso);
        if (!measure) return std::nullopt;
        task_.say("a measure for a cycle of " + std::to_string(lasso.cycle.size()) + " steps");
        measures.push_back(*measure);
      }
    }
    return task_.compact.lifted(context_, proof_);
  }

private:
  /// Extends the proof if a measure falls on every return to the cut point. Otherwise it gives a lasso.
  Answer ask(const CutPoint &cut, Lasso &lasso) {
    System guided = system_;
    for (Transition &rule : guided.rules)
      rule.constraint = terms_.conjunction({rule.constraint, proof_.invariants[index(rule.from)]});
    SafetyQuestion question(context_, guided);
    std::map<LocationId, PredicateId> summaries;
    const auto summary = [&](LocationId location, Step first, Step last) {
      SafetyQuestion::Atom atom = question.reached(cut.location, first);
      std::ranges::copy(question.reached(location, last).arguments, std::back_inserter(atom.arguments));
      if (!summaries.contains(location)) summaries[location] = question.declare(atom.arguments);
      atom.predicate = summaries[location];
      return atom;
    };
    std::map<std::size_t, Transition> level;
    for (const Transition &rule : cut.rules) {
      if (rule.fair && rule.from == cut.location)
        level.emplace(question.add(question.reached(rule.from, 0), rule.constraint, summary(rule.to, 0, 1)), rule);
      level.emplace(question.add(summary(rule.from, -1, 0), rule.constraint, summary(rule.to, -1, 1)), rule);
    }
    question.add(summary(cut.location, 0, 1), !some_falls(terms_, proof_.measures[cut.location], 0, 1), std::nullopt);

    const Answer answer = question.solve(task_.settings);
    if (answer == Answer::unsat && !read(question.derivation(), level, lasso)) return Answer::unknown;
    if (answer != Answer::sat) return answer;
    for (std::size_t i = 0; i < proof_.invariants.size(); ++i)
      if (!proof_.invariants[i].is_false() && i != index(system_.entry))
        proof_.invariants[i] = terms_.conjunction(
            {proof_.invariants[i], question.meaning(question.reached(static_cast<LocationId>(i), 0))});
    for (const auto &[location, predicate] : summaries)
      proof_.summaries.push_back({cut.location, location, question.meaning(summary(location, 0, 1))});
    return answer;
  }

  /// Of a repeat it takes one iteration, so that the cycle may then differ from the run.
  static void collect(const Steps &steps, const std::map<std::size_t, Transition> &level,
                      std::vector<Transition> &cycle) {
    for (const auto &step : steps) {
      if (const auto *repeat = std::get_if<Repeat>(&step))
        collect(repeat->steps, level, cycle);
      else if (const auto found = level.find(std::get<Inference>(step).assertion); found != level.end())
        cycle.push_back(found->second);
    }
  }

  static bool read(const Steps &steps, const std::map<std::size_t, Transition> &level, Lasso &lasso) {
    constexpr std::size_t longest = 400;
    lasso = {};
    collect(steps, level, lasso.cycle);
    const std::optional<GroundAtom> ends = last_fact(steps[steps.size() - 2]);
    if (!ends || lasso.cycle.size() > longest) return false;
    for (std::size_t i = 0; i < ends->values.size(); ++i)
      (2 * i < ends->values.size() ? lasso.first : lasso.last).push_back(ends->values[i].value());
    return true;
  }

  Formula ends(const Transition &loop, const Lasso &lasso) const {
    const std::vector<Var> &arguments = system_.arguments(loop.from);
    return terms_.conjunction({pinned(terms_, arguments, lasso.first), pinned(terms_, arguments, lasso.last, 1)});
  }

  std::optional<Linear> rank(const Transition &loop, const Lasso &lasso) const {
    const std::vector<Var> &arguments = system_.arguments(loop.from);
    Solver solver(context_);
    solver.add(terms_.conjunction({loop.constraint, ends(loop, lasso)}));
    if (check_briefly(context_, solver) != Answer::sat) return std::nullopt;
    const Valuation model = solver.model();
    Cube cube = sip(context_, loop.constraint, model);
    if (auto measure = find_measure(context_, arguments, cube, model, {})) return measure;
    // What the stem has established may be what makes the loop end.
    Evaluator holds(std::cref(model));
    for (const Formula sign : guess_signs(terms_, arguments))
      if (holds(sign) && holds(shifted(terms_, sign, 1))) cube.push_back(sign);
    return find_measure(context_, arguments, cube, model, {});
  }

  /// Any term that falls rules this lasso out. Those of the loop's guard are the likeliest to serve for others.
  std::optional<Linear> fallen_bound(const Transition &loop, const Lasso &lasso) const {
    const std::vector<Var> &arguments = system_.arguments(loop.from);
    Model model;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      model.set(arguments[i], lasso.first[i]);
      model.set(arguments[i].at(1), lasso.last[i]);
    }
    Evaluator holds(std::cref(model));
    for (const Formula atom : guard_atoms(terms_, effect_of(context_, loop.constraint, arguments), arguments)) {
      if (!atom.is_inequality() || atom.applied() != nullptr) continue;
      const Linear slack = -(atom ^ !holds(atom)).excess();
      if (holds(falls(terms_, slack, slack.shifted(1)))) return slack;
    }
    return std::nullopt;
  }

  std::optional<Proof> refute(const Lasso &lasso) const {
    constexpr std::uint64_t effort = 20000000;
    std::optional<Proof> proof;
    context_.budget.attempt(effort, [&] {
      const RecurrentSet set = recurrent_on_cycle(context_, system_, lasso.cycle);
      if (!set.empty()) proof = reach(task_, system_, {set}).proof;
    });
    return proof;
  }

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const System &system_;
  Termination proof_;
};

} // namespace

std::optional<Proof> run_safety(const Task &task) { return SafetyProver(task).run(); }

} // namespace trawl::temporal
