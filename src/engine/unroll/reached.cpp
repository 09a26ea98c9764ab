#include "src/engine/unroll/reached.hpp"

#include "solver/project/project.hpp"
#include "solver/term/substitution.hpp"
#include "src/engine/unroll/images.hpp"
#include "src/engine/unroll/summaries.hpp"

#include <algorithm>

namespace trawl {
namespace {

/// Enumerates cubes that cover the ends of the prefixes. It can be interrupted and resumed.
class Projector {
public:
  /// A `coarse` one leaves divisibility out of its cubes. They are then far fewer, but may cover too much.
  Projector(const Context &context, const Prefixes &prefixes, bool coarse)
      : context_(context), prefixes_(prefixes), coarse_(coarse), solver_(context),
        cubes_(prefixes.problem.system().locations.size()) {}

  std::vector<Formula> run() {
    for (; last_ < std::ssize(prefixes_.assertions); ++last_) {
      if (solver_.frames() == 0) {
        for (const auto &[formula, offset, prunes] : prefixes_.assertions[last_]) solver_.add(formula, offset);
        solver_.push();
        for (const Formula cube : covered_) solver_.add(!cube, last_);
      }
      while (solver_.satisfiable()) cover();
      solver_.pop();
    }
    std::vector<Formula> result(cubes_.size());
    for (std::size_t i = 0; i < cubes_.size(); ++i) result[i] = context_.terms.disjunction(cubes_[i]);
    return result;
  }

  /// After `run`: whether the cubes exclude the error states and are closed under the transition relation.
  bool is_invariant() const {
    if (dropped_ == 0) return true;
    const Formula states = context_.terms.disjunction(covered_);
    Solver solver(context_);
    solver.add(states);
    if (solver.satisfiable(prefixes_.problem.error)) return false;
    solver.add(prefixes_.problem.step);
    solver.add(context_.terms.conjunction({prefixes_.known, !states}), 1);
    return !solver.satisfiable();
  }

private:
  void cover() {
    TermStore &terms = context_.terms;
    const SafetyProblem &problem = prefixes_.problem;
    Cube literals;
    for (Step frame = 0; frame <= last_; ++frame)
      for (const auto &[formula, offset, prunes] : prefixes_.assertions[frame])
        for (const Formula literal : prunes &&prefixes_.uniform ? Cube() : solver_.implicant(formula, offset))
          literals.push_back(shifted(terms, literal, offset - last_));
    const LocationId location = problem.read_state(solver_.model(last_)).location;
    const auto &arguments = problem.system().locations[index(location)].arguments;
    const HashSet<Var> kept(arguments.begin(), arguments.end());
    const auto is_dropped = [&](Formula literal) { return coarse_ && literal.kind() == Kind::divides; };
    dropped_ += std::erase_if(literals, is_dropped);
    literals = mbp(context_, literals, solver_.model(last_), [&](Var var) { return kept.contains(var); });
    dropped_ += std::erase_if(literals, is_dropped);
    const Formula cube = terms.conjunction(std::move(literals));
    cubes_[index(location)].push_back(cube);
    covered_.push_back(terms.conjunction({problem.at(location), cube}));
    solver_.add(!covered_.back(), last_);
  }

  const Context &context_;
  const Prefixes &prefixes_;
  bool coarse_;
  std::size_t dropped_ = 0;
  Solver solver_;
  Step last_ = 0;
  std::vector<std::vector<Formula>> cubes_;
  std::vector<Formula> covered_;
};

/// The ends of the prefixes, with all variables at step 0 and the last state's being the state variables.
Formula with_extra_variables(TermStore &terms, const Prefixes &prefixes) {
  HashMap<Var, Var> plain;
  const auto flatten = [&](Var var) {
    if (!plain.contains(var)) plain.emplace(var, terms.fresh(var.sort()));
    return plain.at(var);
  };
  Formula rest = Formula::constant(false);
  for (Step last = static_cast<Step>(prefixes.assertions.size()); last-- > 0;) {
    std::vector<Formula> ends_here, parts;
    for (const Var var : prefixes.problem.state) ends_here.push_back(terms.same(var, flatten(var.at(last))));
    for (const Unrolling::Assertion &assertion : prefixes.assertions[last])
      parts.push_back(
          renamed(terms, assertion.formula, [&](Var var) { return flatten(var.shifted(assertion.offset)); }));
    parts.push_back(terms.disjunction({terms.conjunction(std::move(ends_here)), rest}));
    rest = terms.conjunction(std::move(parts));
  }
  return rest;
}

Formula restrict_to(TermStore &terms, const SafetyProblem &problem, Formula formula, std::size_t location) {
  Substitution fix(terms);
  if (problem.location) fix.assign(*problem.location, static_cast<std::int64_t>(location));
  return fix(formula);
}

std::vector<Invariant> at_each_location(TermStore &terms, const SafetyProblem &problem, Formula invariant) {
  std::vector<Invariant> invariants(problem.system().locations.size());
  for (std::size_t i = 0; i < invariants.size(); ++i) invariants[i] = {restrict_to(terms, problem, invariant, i)};
  return invariants;
}

/// An invariant that the prover finds is usually much shorter than the projection, and sometimes much cheaper.
std::optional<std::vector<Invariant>> ask_prover(const Context &context, const Prefixes &prefixes,
                                                 std::uint64_t ticks) {
  const RuleSystem &system = prefixes.problem.system();
  Blackboard board;
  for (std::uint32_t i = 0; i < system.locations.size(); ++i)
    board.invariants.append({{LocationId{i}, restrict_to(context.terms, prefixes.problem, prefixes.known, i)}});

  Verdict verdict;
  if (prefixes.prover)
    context.budget.attempt(ticks, [&] { verdict = prefixes.prover({context, system, prefixes.options, board}); });
  const Safe *safe = std::get_if<Safe>(&verdict);
  return safe == nullptr ? std::nullopt : std::optional(safe->invariants(context));
}

} // namespace

std::vector<Invariant> invariants_of(const Context &context, const Prefixes &prefixes) {
  TermStore &terms = context.terms;
  const std::size_t count = prefixes.problem.system().locations.size();
  const bool backward = prefixes.problem.direction == Direction::backward;
  const SafetyProblem forward = backward ? prefixes.problem.reversed() : prefixes.problem;
  std::optional<Formula> exact;
  context.budget.attempt(20000000, [&] { exact = invariant_from_images(context, forward); });
  if (exact) return at_each_location(terms, forward, *exact);

  std::optional<Projector> projector(std::in_place, context, prefixes, true);
  std::vector<Formula> reached;
  const auto project = [&] {
    std::vector<Formula> cover = projector->run();
    reached = projector->is_invariant() ? cover : projector.emplace(context, prefixes, false).run();
  };
  constexpr std::uint64_t first_turn = 2000000;
  for (std::uint64_t ticks = first_turn; ticks <= 25 * first_turn; ticks *= 5) {
    if (context.budget.attempt(ticks, project)) break;
    if (auto invariants = ask_prover(context, prefixes, ticks)) return *invariants;
    if (ticks == first_turn)
      context.budget.attempt(30000000, [&] { exact = invariant_from_summaries(context, forward, prefixes.known); });
    if (exact) return at_each_location(terms, forward, *exact);
  }
  if (reached.size() != count) {
    const Formula quantified = with_extra_variables(terms, prefixes);
    for (std::size_t i = 0; i < count; ++i) reached.push_back(restrict_to(terms, prefixes.problem, quantified, i));
  }
  std::vector<Invariant> invariants(count);
  for (std::size_t i = 0; i < count; ++i) {
    // The cover is closed only within what is known.
    const Formula known = restrict_to(terms, prefixes.problem, prefixes.known, i);
    invariants[i] = {backward ? terms.implies(known, reached[i]) : terms.conjunction({known, reached[i]}), backward};
  }
  return invariants;
}

} // namespace trawl
