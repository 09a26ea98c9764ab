// The search for locations. The way back for proofs is in folding.cpp.
#include "src/temporal/unfolding.hpp"

#include "solver/term/traverse.hpp"
#include "src/temporal/probe.hpp"
#include "src/temporal/relation.hpp"

#include <algorithm>
#include <set>

namespace trawl::temporal {

/// An argument that may be a control variable.
struct ControlCandidate {
  Var var;
  /// The constants that it is compared with, and the rules that need a certain value of it.
  std::size_t tests = 0, guards = 0;
};

namespace {

/// The variable that an atom asks for its truth, or compares with a constant.
std::optional<Var> tested_by(Formula atom) {
  if (atom.kind() == Kind::variable) return atom.var();
  if (!atom.positive().is_equation() || atom.linear().monomials().size() != 1) return std::nullopt;
  return atom.linear().var();
}

/// The likeliest first.
std::vector<ControlCandidate> candidates_of(const Context &context, const System &flat) {
  HashMap<Var, ControlCandidate> found;
  HashSet<Var> initialised;
  Cube steps;
  for (const Transition &rule : flat.rules) {
    if (rule.from == flat.entry) {
      for (const Var var : variables(rule.constraint))
        if (var.step() == 1) initialised.insert(var.at(0));
      continue;
    }
    steps.push_back(rule.constraint);
    for (const Formula part : conjuncts(rule.constraint))
      if (const std::optional<Var> var = tested_by(part)) ++found[*var].guards;
  }
  HashSet<Formula> seen;
  for (const Formula step : steps)
    post_order(
        step, [&](Formula node) { return seen.contains(node); },
        [&](Formula node) {
          context.budget.spend(3);
          seen.insert(node);
          if (const std::optional<Var> var = tested_by(node)) ++found[*var].tests;
        });
  std::vector<ControlCandidate> result;
  for (const Var var : flat.locations.front().arguments)
    if (found[var].tests > 0 && (var.is_bool() || initialised.contains(var)))
      result.push_back({var, found[var].tests, found[var].guards});
  // The variables of a tableau are the last arguments, and decide which steps are fair.
  std::ranges::reverse(result);
  std::ranges::stable_sort(result, std::greater(),
                           [](const ControlCandidate &each) { return std::pair(each.tests, each.guards); });
  return result;
}

} // namespace

/// One attempt, with certain control variables.
class Unfolding::Explorer {
public:
  Explorer(const Context &context, Unfolding &result, std::vector<ControlCandidate> &candidates)
      : context_(context), terms_(context.terms), result_(result), flat_(result.flat_), controls_(result.controls_),
        candidates_(candidates), taken_(candidates.size()), solver_(context) {
    result.system_ = {{{}}, {}, {}};
    result.values_ = {{}};
    result.controls_.clear();
    for (const ControlCandidate &each : candidates) result.controls_.push_back(each.var);
    arguments_ = flat_.locations.front().arguments;
    std::erase_if(arguments_, only(controls_));
  }

  /// After a failure there are fewer candidates.
  bool run() {
    constexpr std::size_t for_any_system = 512, growth = 8;
    const std::size_t tests = candidates_.empty() ? 0 : candidates_.front().tests;
    most_rules_ = for_any_system + growth * (flat_.rules.size() + tests);
    Cube guards;
    for (const Transition &rule : flat_.rules) guards.push_back(part_about(rule.constraint, 0));
    for (std::size_t from = 0; from < result_.values_.size(); ++from) {
      Model state;
      Substitution here(terms_);
      for (std::size_t i = 0; const Value &value : result_.values_[from]) {
        state.set(controls_[i], value);
        here.assign(controls_[i++], value);
      }
      Evaluator holds(std::cref(state));
      context_.budget.spend(5 * guards.size());
      for (std::size_t i = 0; i < guards.size(); ++i) {
        const Transition &rule = flat_.rules[i];
        if ((rule.from == flat_.entry) == (from == 0) && holds(guards[i]) &&
            !follow(from, here(rule.constraint), rule.fair))
          return false;
      }
    }
    return true;
  }

private:
  /// The conjuncts that speak only of the control variables at that step.
  Formula part_about(Formula constraint, Step step) const {
    Cube parts = conjuncts(constraint);
    context_.budget.spend(20 * parts.size());
    std::erase_if(parts, [keep = only(controls_, step)](Formula part) { return !speaks_only_of(part, keep); });
    return terms_.conjunction(std::move(parts));
  }

  /// The next values of the control variables that the formula allows, but no more than `most`. None in doubt.
  std::optional<std::vector<std::vector<Value>>> targets(Formula formula, std::size_t most) {
    const Frame frame(solver_, formula);
    std::vector<std::vector<Value>> found;
    while (found.size() < most) {
      const Answer answer = check_briefly(context_, solver_);
      if (answer == Answer::unknown) return std::nullopt;
      if (answer == Answer::unsat) break;
      found.push_back(values_of(controls_, solver_.model(), 1));
      solver_.add(!pinned(terms_, controls_, found.back(), 1));
    }
    return found;
  }

  bool follow(std::size_t from, Formula constraint, bool fair) {
    constexpr std::size_t at_a_time = 8;
    auto some = targets(part_about(constraint, 1), 2);
    if (some && some->size() < 2) return some->empty() || add(from, constraint, fair, some->front());
    const Frame frame(solver_, constraint);
    while ((some = targets({}, at_a_time))) {
      for (const std::vector<Value> &target : *some) {
        if (!add(from, constraint, fair, target)) return false;
        solver_.add(!pinned(terms_, controls_, target, 1));
      }
      if (some->size() < at_a_time) return true;
    }
    return give_up();
  }

  bool add(std::size_t from, Formula constraint, bool fair, const std::vector<Value> &target) {
    Substitution there(terms_);
    for (std::size_t i = 0; i < target.size(); ++i) {
      there.assign(controls_[i].at(1), target[i]);
      taken_[i].insert(target[i]);
      if (taken_[i].size() <= 2 * candidates_[i].tests + 2) continue;
      candidates_.erase(candidates_.begin() + static_cast<std::ptrdiff_t>(i));
      return false;
    }
    System &system = result_.system_;
    if (system.rules.size() == most_rules_) return give_up();
    const auto [found, is_new] = numbers_.try_emplace(target, system.locations.size());
    if (is_new) {
      system.locations.push_back({"l" + std::to_string(found->second), arguments_});
      result_.values_.push_back(target);
    }
    system.rules.push_back(
        {static_cast<LocationId>(from), static_cast<LocationId>(found->second), there(constraint), fair});
    return true;
  }

  bool give_up() {
    candidates_.resize(candidates_.size() / 2);
    return false;
  }

  const Context &context_;
  TermStore &terms_;
  Unfolding &result_;
  const System &flat_;
  const std::vector<Var> &controls_;
  std::vector<ControlCandidate> &candidates_;
  /// For each of them, its values so far.
  std::vector<std::set<Value>> taken_;
  Solver solver_;
  std::vector<Var> arguments_;
  std::map<std::vector<Value>, std::size_t> numbers_;
  std::size_t most_rules_ = 0;
};

Unfolding::Unfolding(const Context &context, const System &flat) : flat_(flat) {
  constexpr std::uint64_t effort = 50000000;
  const Stopwatch stopwatch(context.statistics.timer("live.unfold"));
  std::vector<ControlCandidate> candidates = candidates_of(context, flat);
  const auto explore = [&] {
    while (!Explorer(context, *this, candidates).run()) context.budget.poll();
  };
  while (!candidates.empty() && !context.budget.attempt(effort, explore))
    candidates.resize(candidates.size() > 1 ? 1 : 0);
  if (candidates.empty()) {
    controls_.clear();
    values_ = {{}, {}};
    system_ = {{{}, flat.locations.front()}, flat.rules, {}};
    for (Transition &rule : system_.rules) {
      rule.from = static_cast<LocationId>(rule.from == flat.entry ? 0 : 1);
      rule.to = static_cast<LocationId>(1);
    }
  }
  context.statistics.counter("live.locations") += system_.locations.size() - 1;
}

} // namespace trawl::temporal
