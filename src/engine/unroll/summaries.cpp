// Symbolic execution with value summaries (Sen, Necula, Gong and Choi, FSE 2015). Each variable is followed on its own,
// so the states of a round have a short formula even where they fall into very many cubes.
#include "src/engine/unroll/summaries.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

#include <algorithm>
#include <map>

namespace trawl {
namespace {

/// Says that a variable has one of some values, and that this value's condition holds. A Boolean is 0 or 1.
using Summary = HashMap<Linear, Formula>;
/// A variable without a summary may have any value.
using Summaries = std::map<Var, Summary>;
constexpr std::size_t most_values = 16;

Formula has_value(TermStore &terms, Var var, const Linear &value) {
  return var.is_bool() ? terms.variable(var) ^ value.constant().is_zero() : terms.eq(var, value);
}

void add_case(TermStore &terms, Summary &summary, const Linear &value, Formula condition) {
  if (condition.is_false()) return;
  Formula &entry = summary.try_emplace(value, Formula::constant(false)).first.value();
  entry = terms.disjunction({entry, condition});
}

/// How a relation makes a variable a function of its sources.
class Definer {
public:
  Definer(const Context &context, Formula relation, std::vector<Var> sources)
      : context_(context), relation_(relation), sources_(std::move(sources)), solver_(context) {
    solver_.add(relation);
  }

  /// Nothing if it does not, or only by many cases.
  std::optional<Summary> cases(Var var) {
    TermStore &terms = context_.terms;
    Summary summary;
    for (Cube uncovered; solver_.satisfiable(uncovered);) {
      const std::vector<Linear> guesses = guesses_for(var);
      Cube cube = mbp(context_, solver_.implicant(relation_), solver_.model(),
                      [&](Var each) { return std::ranges::count(sources_, each) > 0; });
      const auto value = std::ranges::find_if(
          guesses, [&](const Linear &guess) { return shrink(cube, has_value(terms, var, guess)); });
      if (value == guesses.end() || uncovered.size() == most_values) return std::nullopt;

      uncovered.push_back(!terms.conjunction(cube));
      add_case(terms, summary, *value, terms.conjunction(cube));
    }
    return summary;
  }

  bool implies(Formula formula) { return !solver_.satisfiable(!formula); }

private:
  /// Terms with the variable's value in the model: a constant, its old value plus a constant, or a copy.
  std::vector<Linear> guesses_for(Var var) const {
    const Integer value = solver_.value(var).number().numerator();
    std::vector<Linear> guesses{value};
    for (const Var source : sources_) {
      if (!var.is_integer() || !source.is_integer()) continue;
      const Integer distance = value - solver_.value(source).number().numerator();
      if (source == var.at(0) || distance.is_zero()) guesses.push_back(Linear(source) + distance);
    }
    return guesses;
  }

  /// Keeps the literals that are needed for the conclusion. False if even all of them do not suffice.
  bool shrink(Cube &cube, Formula conclusion) {
    const auto suffices_without = [&](Formula dropped) {
      Cube assumed = cube;
      std::erase(assumed, dropped);
      assumed.push_back(!conclusion);
      if (solver_.satisfiable(assumed)) return false;
      std::erase_if(cube, [&](Formula literal) { return std::ranges::count(solver_.core(), literal) == 0; });
      return true;
    };
    if (!suffices_without(Formula())) return false;
    for (const Formula literal : Cube(cube))
      if (std::ranges::count(cube, literal) > 0) suffices_without(literal);
    return true;
  }

  const Context &context_;
  Formula relation_;
  std::vector<Var> sources_;
  Solver solver_;
};

/// Puts the summaries of one round in for the variables.
class Round {
public:
  Round(const Context &context, const Summaries &state) : context_(context), terms_(context.terms), state_(state) {}

  std::optional<Summary> apply(const Summary &cases) const {
    Summary result;
    for (const auto &[term, guard] : cases) {
      const std::optional<Summary> values = evaluate(term);
      if (!values) return std::nullopt;
      const Formula enabled = may_hold(guard);
      for (const auto &[value, condition] : *values)
        add_case(terms_, result, value, terms_.conjunction({enabled, condition}));
    }
    return result.size() <= most_values ? std::optional(result) : std::nullopt;
  }

  Formula states() const {
    Cube parts;
    for (const auto &[var, summary] : state_) {
      Cube cases;
      for (const auto &[value, condition] : summary)
        cases.push_back(terms_.conjunction({condition, has_value(terms_, var, value)}));
      parts.push_back(terms_.disjunction(std::move(cases)));
    }
    return terms_.conjunction(std::move(parts));
  }

private:
  std::optional<Summary> evaluate(const Linear &term) const {
    Summary sums{{term.constant(), Formula()}};
    for (const auto &[var, coefficient] : term.monomials()) {
      if (!state_.contains(var) || sums.size() > most_values) return std::nullopt;
      context_.budget.spend(50 * sums.size() * state_.at(var).size());
      for (const auto &[sum, before] : std::exchange(sums, {}))
        for (const auto &[value, condition] : state_.at(var))
          add_case(terms_, sums, sum + value * coefficient, terms_.conjunction({before, condition}));
    }
    return sums;
  }

  /// A condition on the parameters that holds wherever the formula does, which is a disjunction of cubes.
  Formula may_hold(Formula formula) const {
    if (formula.is_true()) return formula;
    Cube parts;
    if (!formula.is_literal()) {
      for (const Formula child : formula.children()) parts.push_back(may_hold(child ^ formula.negated()));
      return formula.is_and() ? terms_.conjunction(std::move(parts)) : terms_.disjunction(std::move(parts));
    }
    const std::optional<Summary> values = evaluate(formula.has_term() ? formula.linear() : formula.var());
    if (!values) return {};
    for (const auto &[value, condition] : *values)
      parts.push_back(terms_.conjunction(
          {condition, formula.has_term() ? terms_.like(formula, value) : terms_.zero(value) ^ !formula.negated()}));
    return terms_.disjunction(std::move(parts));
  }

  const Context &context_;
  TermStore &terms_;
  const Summaries &state_;
};

bool is_plain(const SafetyProblem &problem, Formula known) {
  const auto is_simple = [](Var var) { return var.is_bool() || var.is_integer(); };
  for (const Formula formula : {problem.init, problem.step, known})
    if (!applications(formula).empty() || !std::ranges::all_of(variables(formula), is_simple)) return false;
  return std::ranges::all_of(problem.state, is_simple);
}

/// A system as a function of its parameters, as far as it is one.
struct Program {
  Program(const Context &context, const SafetyProblem &problem, Formula known) {
    Definer step(context, context.terms.conjunction({known, problem.step}), problem.state);
    std::vector<Var> parameters;
    for (const Var var : problem.state) {
      if (var.is_integer() && step.implies(context.terms.same(var, var.at(1)))) {
        parameters.push_back(var);
        start[var] = updates[var] = {{var, Formula()}};
      } else if (auto cases = step.cases(var.at(1))) {
        updates[var] = std::move(*cases);
      }
    }
    const auto is_parameter = [&](Var var) { return std::ranges::count(parameters, var) > 0; };
    Definer init(context, problem.init, parameters);
    for (const Var var : problem.state)
      if (auto cases = is_parameter(var) ? std::nullopt : init.cases(var)) start[var] = std::move(*cases);
    Cube literals{known};
    for (const Formula node : nodes(problem.init))
      for (const Formula literal : {node, !node})
        if (node.is_literal() && std::ranges::all_of(variables(node), is_parameter) && init.implies(literal))
          literals.push_back(literal);
    always = context.terms.conjunction(std::move(literals));
  }

  /// The first state, over the parameters; and the next one, over the state.
  Summaries start, updates;
  Formula always;
};

} // namespace

std::optional<Formula> invariant_from_summaries(const Context &context, const SafetyProblem &problem, Formula known) {
  constexpr int most_rounds = 40;
  if (!is_plain(problem, known)) return std::nullopt;
  TermStore &terms = context.terms;
  const Program program(context, problem, known);
  Summaries state = program.start;
  Cube reached;
  for (int count = 0; count < most_rounds; ++count) {
    const Round round(context, state);
    reached.push_back(round.states());
    Solver solver(context);
    solver.add(terms.conjunction({program.always, reached.back()}));
    if (solver.satisfiable(problem.error)) return std::nullopt;
    solver.add(problem.step);
    solver.add(!terms.disjunction(reached), 1);
    if (!solver.satisfiable()) return terms.conjunction({program.always, terms.disjunction(reached)});
    Summaries next;
    for (const auto &[var, cases] : program.updates)
      if (auto summary = round.apply(cases)) next[var] = std::move(*summary);
    state = std::move(next);
  }
  return std::nullopt;
}

} // namespace trawl
