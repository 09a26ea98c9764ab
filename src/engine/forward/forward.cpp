#include "src/engine/forward/forward.hpp"

#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/core/variant.hpp"

namespace trawl {
namespace {

class ForwardSearch {
public:
  explicit ForwardSearch(const Task &task)
      : task_(task), context_(task.context), system_(task.system), solvers_(system_.rules.size()) {
    for (std::size_t i = 0; const Rule &rule : system_.rules)
      leaving_[rule.from.empty() ? std::nullopt : std::optional(rule.from[0])].push_back(i++);
    for (auto &[location, rules] : leaving_)
      std::ranges::stable_partition(rules, [&](std::size_t rule) { return !system_.rules[rule].to; });
  }

  Verdict run() {
    constexpr std::size_t most_literals = 2000000;
    for (std::size_t next = 0; next < found_.size(); ++next) {
      if (literals_ > most_literals) return Unknown{"there are too many states to visit"};
      for (const std::size_t rule : leaving_[found_[next].location])
        if (follow(next, rule)) return task_.refute(run_to(next, rule));
    }
    std::vector<std::vector<Formula>> cubes(system_.locations.size());
    for (const Found &each : found_)
      if (each.location) cubes[index(*each.location)].push_back(each.cube);
    std::vector<Fact> facts;
    for (std::uint32_t i = 0; i < cubes.size(); ++i)
      facts.push_back({LocationId{i}, context_.terms.disjunction(cubes[i])});
    // Each cube has been shown to lead only to others. To show that again of them all at once takes quadratic time.
    constexpr std::size_t most_to_verify = 200;
    Safe safe = safe_by(system_, std::move(facts));
    safe.is_cheap_to_verify = found_.size() <= most_to_verify;
    return safe;
  }

private:
  /// States that each have a predecessor in the parent, by the rule. The first stands for what facts start from.
  struct Found {
    std::optional<LocationId> location;
    Formula cube;
    std::size_t parent = 0, rule = 0;
  };

  Solver &solver(std::size_t rule) {
    if (!solvers_[rule]) {
      solvers_[rule] = std::make_unique<Solver>(context_);
      solvers_[rule]->add(system_.rules[rule].constraint);
    }
    return *solvers_[rule];
  }

  /// Finds all successors of a cube by a rule. True if it is a query that fires.
  bool follow(std::size_t parent, std::size_t number) {
    constexpr std::size_t most_successors = 2000;
    const Rule &rule = system_.rules[number];
    const Cube source = conjuncts(found_[parent].cube);
    for (Cube assumed = source; solver(number).satisfiable(assumed);) {
      if (!rule.to) return true;
      if (assumed.size() > source.size() + most_successors) throw Interrupted("there are too many states to visit");
      Cube literals = solver(number).implicant(rule.constraint);
      literals.insert(literals.end(), source.begin(), source.end());
      literals = mbp(context_, literals, solver(number).model(), [](Var var) { return var.step() == 1; });
      assumed.push_back(!context_.terms.conjunction(literals));
      const Formula cube = shifted(context_.terms, !assumed.back(), -1);
      context_.budget.spend(40 * literals.size());
      if (!seen_.emplace(*rule.to, cube).second) continue;
      found_.push_back({rule.to, cube, parent, number});
      literals_ += 10 + literals.size();
      ++context_.statistics.counter("forward.cubes");
    }
    return false;
  }

  /// Walks back from a query, one concrete state at a time.
  Run run_to(std::size_t last, std::size_t rule) {
    Run run;
    for (Cube assumed; last != 0; rule = found_[last].rule, last = found_[last].parent) {
      assumed.push_back(found_[last].cube);
      if (!solver(rule).satisfiable(assumed)) throw std::logic_error("a state has no predecessor");
      const State state = state_at(system_, found_[last].location.value(), solver(rule).model());
      assumed.clear();
      for (const Var var : system_.arguments(state.location))
        assumed.push_back(context_.terms.has_value(var.at(1), state.values[assumed.size()]));
      run.emplace_back(state);
    }
    std::ranges::reverse(run);
    return run;
  }

  const Task &task_;
  const Context &context_;
  const RuleSystem &system_;
  std::vector<std::unique_ptr<Solver>> solvers_;
  std::map<std::optional<LocationId>, std::vector<std::size_t>> leaving_;
  std::vector<Found> found_{1};
  HashSet<std::pair<LocationId, Formula>> seen_;
  std::size_t literals_ = 0;
};

} // namespace

// Each state brings atoms of its own, which only slow the next ones.
Verdict run_forward(const Task &task) {
  return with_options([](const Task &own) { return ForwardSearch(own).run(); }, "solver.garbage=150")(task);
}

} // namespace trawl
