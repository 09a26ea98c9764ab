#include "src/engine/explore/successors.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl::explore {
namespace {

/// Whether a test, which has this sum by now, is an end of the range of a word of 32 or 64 bits.
bool is_range(const Test &test, const Sum &sum) {
  static const Integer small = power_of_two(31), large = power_of_two(63);
  if (test.literal.kind() != Kind::less_equal || sum.parts.size() != 1 || !sum.parts[0].second.is_one()) return false;
  const Integer half = test.literal.negated() ? sum.constant - 1 : 1 - sum.constant;
  return half == small || half == large;
}

} // namespace

Successors::Successors(const Context &context, const RuleSystem &system, States &states)
    : context_(context), system_(system), states_(states), leaving_(system.locations.size() + 1) {
  for (std::size_t i = 0; const Rule &rule : system.rules)
    (rule.from.empty() ? leaving_.back() : leaving_[index(rule.from[0])]).push_back(compile(i++));
}

Successors::Step Successors::compile(std::size_t number) const {
  const Rule &rule = system_.rules[number];
  std::vector<Var> variables(1);
  HashMap<Var, Cell> cells;
  const std::function<Cell(Var)> cell_of = [&](Var var) {
    const auto [found, is_new] = cells.try_emplace(var, static_cast<Cell>(variables.size()));
    if (is_new) variables.push_back(var);
    return found->second;
  };
  for (const LocationId premise : rule.from) std::ranges::for_each(system_.arguments(premise), cell_of);
  const std::size_t inputs = variables.size();
  const std::vector<Formula> parts = conjuncts(rule.constraint);
  HashSet<Formula> rest(parts.begin(), parts.end());
  std::vector<Cell> next;
  if (rule.to)
    for (const Var var : system_.arguments(*rule.to)) {
      if (rest.erase(context_.terms.same(var.at(1), var)) > 0) cells.emplace(var.at(1), cell_of(var));
      next.push_back(cell_of(var.at(1)));
    }
  Routine routine(context_.budget, context_.terms.conjunction({rest.begin(), rest.end()}), cell_of,
                  [&](Var var) { return cell_of(var) < inputs; });
  return {number, std::move(variables), std::move(next), std::move(routine)};
}

const std::vector<Test> &Successors::tests_of(const SymbolicState &state) {
  const auto [found, is_new] = tests_.try_emplace({state.location, state.condition});
  const std::vector<Var> &arguments = system_.arguments(state.location);
  if (is_new)
    for (const Formula literal : conjuncts(states_.condition(state.condition)))
      found->second.emplace_back(literal, [&](Var var) {
        return static_cast<Cell>(std::ranges::find(arguments, var) - arguments.begin() + 1);
      });
  return found->second;
}

bool Successors::find(const SymbolicState *state, const Visit &visit) {
  std::vector<Step> &steps = state == nullptr ? leaving_.back() : leaving_[index(state->location)];
  if (steps.empty()) return true;
  bindings_.undo({});
  bindings_.use(steps[0].variables);
  if (state != nullptr) {
    context_.budget.spend(10 + state->codes.size() / 2);
    for (Cell cell = 1; cell <= state->codes.size(); ++cell)
      if (const Shifted &value = states_.value(state->codes[cell - 1]); value.cell != cell) bindings_.bind(cell, value);
    if (!bindings_.assume(tests_of(*state))) return true;
  }
  return std::ranges::all_of(steps, [&](Step &step) {
    bindings_.use(step.variables);
    const auto at_end = [&] { arrive(step, visit); };
    return step.routine.run(context_.budget, bindings_, std::cref(at_end));
  });
}

void Successors::arrive(const Step &step, const Visit &visit) {
  const std::optional<LocationId> to = system_.rules[step.rule].to;
  next_.codes.resize(step.next.size());
  context_.budget.spend(25 + next_.codes.size() / 2);
  in_next_.resize(std::max(in_next_.size(), step.variables.size()));
  for (Cell place = 0; place < next_.codes.size(); ++place) {
    Shifted value = bindings_.value(step.next[place]);
    if (value.cell != zero_cell) {
      Shifted &free = in_next_[value.cell];
      if (free.cell == zero_cell) free = {place + 1, -value.offset};
      value = {free.cell, value.offset + free.offset};
    }
    next_.codes[place] = states_.code_of(value);
  }
  const Formula tests = open_tests(step);
  for (Cell place = 0; place < next_.codes.size(); ++place)
    if (states_.value(next_.codes[place]).cell == place + 1) in_next_[bindings_.value(step.next[place]).cell] = {};
  for (const ConditionId condition : projection(tests)) {
    next_.location = to.value_or(LocationId{});
    next_.condition = condition;
    visit(step.rule, to ? &next_ : nullptr);
  }
}

void Successors::find_compared() {
  compared_.clear();
  for (const Test *test : bindings_.open()) {
    const Sum &sum = bindings_.reduced(*test);
    const bool excludes_value = sum.parts.size() == 1 && (!test->literal).is_equation();
    if (!excludes_value && !is_range(*test, sum))
      for (const auto &part : sum.parts) compared_.push_back(part.first);
  }
}

/// Over the free arguments of the next state where that is possible. Each rule that reads a word states its range, so
/// that is left out where nothing comes near its ends.
Formula Successors::open_tests(const Step &step) {
  if (bindings_.open().empty()) return {};
  context_.budget.spend(2 * bindings_.open().size());
  find_compared();
  Cube literals;
  for (const Test *test : bindings_.open()) {
    const Sum &sum = bindings_.reduced(*test);
    const auto &[parts, constant] = sum;
    if (parts.empty() || (is_range(*test, sum) && std::ranges::count(compared_, parts[0].first) == 0)) continue;
    context_.budget.spend(10);
    std::vector<Monomial> monomials;
    Integer rest = constant;
    for (const auto &[cell, coefficient] : parts) {
      const auto &[argument, offset] = in_next_[cell];
      const Var var = argument == zero_cell ? step.variables[cell]
                                            : system_.arguments(*system_.rules[step.rule].to)[argument - 1].at(1);
      monomials.push_back({var, coefficient});
      rest += coefficient * offset;
    }
    literals.push_back(context_.terms.like(test->literal, {std::move(monomials), std::move(rest)}));
  }
  return context_.terms.conjunction(std::move(literals));
}

/// Cubes over the next state whose union is what the tests allow. A disequality that needs no projection stays whole.
/// If the cubes are many, as the residues of a large modulus are, the tests that need projecting are forgotten.
const std::vector<ConditionId> &Successors::projection(Formula tests) {
  if (const auto *known = find_value(projections_, tests)) return *known;
  ++context_.statistics.counter("explore.questions");
  TermStore &terms = context_.terms;
  const Keep is_next = [](Var var) { return var.step() == 1; };
  Cube kept, others;
  for (const Formula literal : conjuncts(tests))
    (std::ranges::all_of(variables(literal), is_next) ? kept : others).push_back(literal);
  constexpr std::size_t most_cubes = 12;
  std::vector<Cube> cubes;
  Solver solver(context_);
  for (solver.add(tests); cubes.size() <= most_cubes && solver.satisfiable();)
    solver.add(!terms.conjunction(cubes.emplace_back(mbp(context_, others, solver.model(), is_next))));
  if (cubes.size() > most_cubes) cubes = {{}};
  std::vector<ConditionId> conditions;
  for (Cube &cube : cubes) {
    cube.insert(cube.end(), kept.begin(), kept.end());
    conditions.push_back(states_.id_of(shifted(terms, terms.conjunction(merge_bounds(context_, cube)), -1)));
  }
  return projections_.emplace(tests, std::move(conditions)).first->second;
}

} // namespace trawl::explore
