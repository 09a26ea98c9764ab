// The search for infinite runs. Random walks through the rules, with symbolic values, suggest cycles and sets of rules
// that may have recurrent sets. A walk from the entry may end in one. The Horn engines try to reach the others.
#include "solver/base/options.hpp"
#include "src/temporal/invariants.hpp"
#include "src/temporal/recurrent.hpp"

#include <algorithm>
#include <random>
#include <set>

namespace trawl::temporal {
namespace {

/// The places of rules in the system.
using Path = std::vector<std::size_t>;

class Walker {
public:
  explicit Walker(const Task &task)
      : task_(task), context_(task.context), terms_(context_.terms), system_(task.system()),
        invariants_(task.argument.proof().invariants), is_level_(system_.rules.size()),
        leaving_(system_.locations.size()), random_(context_.options.seed) {
    for (const Argument::Edge &edge : task.argument.edges())
      if (!edge.level.is_false()) is_level_[edge.rule] = true;
    std::vector<Arc> arcs = arcs_of(system_.rules);
    for (std::size_t i = 0; i < arcs.size(); ++i) arcs[i].fair = arcs[i].fair && is_level_[i];
    const std::vector<bool> is_promising = reaches_fair_cycle(leaving_.size(), arcs);
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (is_promising[arcs[i].to]) leaving_[arcs[i].from].push_back(i);
      if (is_level_[i]) level_.push_back(i);
    }
    guided_ = system_;
    guide(invariants_);
  }

  std::optional<Proof> run() {
    constexpr std::size_t walks_in_a_round = 4, first_length = 8, longest = 400;
    for (std::size_t round = 0; !level_.empty() && !proof_; ++round) {
      const std::uint64_t before = context_.budget.spent();
      const std::size_t length = std::min(longest, first_length + leaving_.size() / 4 + 4 * round);
      for (std::size_t i = 0; i < walks_in_a_round && !proof_; ++i)
        walk(i % 2 == 0 ? system_.entry : system_.rules[level_[random_() % level_.size()]].from,
             i < 2 ? length : 1 + random_() % length);
      if (round == 0 && !proof_) try_components();
      credit_ += context_.budget.spent() - before;
      if (!proof_) ask_for_stem();
    }
    return proof_;
  }

private:
  static constexpr std::uint64_t effort = 3000000;

  void guide(const std::vector<Formula> &invariants) {
    for (Transition &rule : guided_.rules)
      rule.constraint = terms_.conjunction({rule.constraint, invariants[index(rule.from)]});
  }

  void walk(LocationId start, std::size_t length) {
    ++context_.statistics.counter("termination.walks");
    Solver solver(context_);
    // Each walk has its own likings, so that it tends to repeat its choices.
    std::vector<std::size_t> liking(system_.rules.size());
    for (std::size_t &each : liking) each = 1 + random_() % 16 * (random_() % 16) * (random_() % 16);
    Path path;
    std::vector<Path> untried{choices(start, liking)};
    for (std::size_t tries = 0; tries < 6 * length && path.size() < length && !proof_; ++tries) {
      if (untried.back().empty()) {
        if (path.empty()) return;
        untried.pop_back();
        path.pop_back();
        solver.pop();
        continue;
      }
      const std::size_t rule = untried.back().back();
      untried.back().pop_back();
      solver.push();
      solver.add(guided_.rules[rule].constraint, static_cast<Step>(path.size()));
      if (check_briefly(context_, solver) != Answer::sat) {
        solver.pop();
        continue;
      }
      path.push_back(rule);
      untried.push_back(choices(system_.rules[rule].to, liking));
      for (const std::size_t set : cycles_closed_by(path))
        if (start == system_.entry) try_to_enter(solver, path, set);
    }
    if (proof_ || path.size() < length || check_briefly(context_, solver) != Answer::sat) return;
    if (const auto set = recurrent_near(solver, path); set && start == system_.entry) try_to_enter(solver, path, *set);
  }

  /// In a random order, with the first to try at the end.
  Path choices(LocationId location, const std::vector<std::size_t> &liking) {
    std::vector<std::pair<std::size_t, std::size_t>> drawn;
    for (const std::size_t rule : leaving_[index(location)])
      drawn.emplace_back(random_() % (16 * liking[rule] * (is_level_[rule] ? 4 : 1)), rule);
    std::ranges::sort(drawn);
    Path result;
    for (const auto &[priority, rule] : drawn) result.push_back(rule);
    return result;
  }

  /// The recurrent sets of some cycles at the end of the path: the shortest, and longer ones ever less often.
  std::vector<std::size_t> cycles_closed_by(const Path &path) {
    constexpr std::size_t longest = 60;
    std::vector<std::size_t> sets;
    bool is_fair = false;
    for (std::size_t first = path.size(); first-- > 0 && is_level_[path[first]] && path.size() - first <= longest;) {
      is_fair = is_fair || system_.rules[path[first]].fair;
      if (!is_fair || system_.rules[path[first]].from != system_.rules[path.back()].to) continue;
      const std::size_t known = cycles_.size();
      if (const auto set = examine({path.begin() + static_cast<std::ptrdiff_t>(first), path.end()}))
        sets.push_back(*set);
      if (cycles_.size() > known && random_() % 3 != 0) break;
    }
    return sets;
  }

  std::optional<std::size_t> examine(Path cycle) {
    context_.budget.spend(20 + cycle.size() * cycle.size());
    Path least = cycle;
    for (std::size_t i = 1; i < cycle.size(); ++i) {
      std::rotate(cycle.begin(), cycle.begin() + 1, cycle.end());
      least = std::min(least, cycle);
    }
    const auto [found, is_new] = cycles_.try_emplace(least);
    if (!is_new) return found->second;
    std::vector<Transition> rules;
    for (const std::size_t rule : least) rules.push_back(system_.rules[rule]);
    Transition &first = *std::ranges::find_if(rules, &Transition::fair);
    first.constraint = terms_.conjunction({first.constraint, invariants_[index(first.from)]});
    return found->second = note([&] { return recurrent_on_cycle(context_, system_, rules); }, effort);
  }

  std::optional<std::size_t> note(const std::function<RecurrentSet()> &find, std::uint64_t ticks) {
    RecurrentSet set;
    context_.budget.attempt(ticks, [&] { set = find(); });
    if (set.empty()) return std::nullopt;
    task_.say("a recurrent set with " + std::to_string(set.size()) + " parts");
    sets_.push_back(std::move(set));
    return sets_.size() - 1;
  }

  void try_components() {
    Argument argument = task_.argument;
    for (const Argument::Component &component : argument.components()) {
      System part{system_.locations, {}};
      std::vector<Formula> states(invariants_.size(), Formula::constant(false));
      std::set<std::size_t> rules;
      for (const std::size_t edge : component.edges) rules.insert(argument.edges()[edge].rule);
      for (const std::size_t rule : rules) {
        part.rules.push_back(system_.rules[rule]);
        states[index(part.rules.back().from)] = invariants_[index(part.rules.back().from)];
      }
      note([&] { return recurrent_within(context_, part, states); }, 3 * effort);
    }
  }

  /// Looks among the states that the rules of the path's second half can reach from its last state.
  std::optional<std::size_t> recurrent_near(const Solver &solver, const Path &path) {
    const std::set<std::size_t> rules(path.begin() + static_cast<std::ptrdiff_t>(path.size() / 2), path.end());
    const LocationId last = system_.rules[path.back()].to;
    if (!std::ranges::all_of(rules, [&](std::size_t rule) { return is_level_[rule]; }) ||
        2 * rules.size() > path.size())
      return std::nullopt;
    if (const std::size_t seen = ++rule_sets_[rules]; (seen & (seen - 1)) != 0) return std::nullopt;
    System part{system_.locations, {}, static_cast<LocationId>(system_.locations.size())};
    part.locations.emplace_back();
    for (const std::size_t rule : rules) part.rules.push_back(system_.rules[rule]);
    const std::vector<Value> state = values_of(system_.arguments(last), solver.model(), static_cast<Step>(path.size()));
    part.rules.push_back({part.entry, last, pinned(terms_, system_.arguments(last), state, 1)});
    return note(
        [&] {
          Argument argument(terms_, part);
          find_invariants(context_, argument, effort);
          std::vector<Formula> states = argument.proof().invariants;
          states.back() = Formula::constant(false);
          return recurrent_within(context_, part, states);
        },
        2 * effort);
  }

  /// The solver holds the path, which begins at the entry.
  void try_to_enter(Solver &solver, const Path &path, std::size_t set) {
    if (proof_ || set < unreachable_) return;
    std::vector<Formula> parts;
    for (const Recurrent &part : sets_[set])
      if (part.location == system_.rules[path.back()].to) parts.push_back(part.states);
    const Frame frame(solver, terms_.disjunction(parts), static_cast<Step>(path.size()));
    if (check_briefly(context_, solver) != Answer::sat) return;
    Stem stem{values_of(system_.arguments(system_.entry), solver.model()), {}};
    for (const std::size_t rule : path) {
      const LocationId to = system_.rules[rule].to;
      const auto state = values_of(system_.arguments(to), solver.model(), static_cast<Step>(stem.steps.size() + 1));
      stem.steps.emplace_back(Inference{rule + 1, static_cast<PredicateId>(to), {state.begin(), state.end()}});
    }
    proof_ = lifted(task_, stem, sets_[set]);
  }

  /// The Horn engines get as much work as the walks, in portions that double while they do not suffice.
  void ask_for_stem() {
    if (unreachable_ == sets_.size() || credit_ + first_portion < portion_) return;
    Reached reached;
    const std::uint64_t before = context_.budget.spent();
    context_.budget.attempt(portion_, [&] {
      reached = reach(task_, guided_, {sets_.begin() + static_cast<std::ptrdiff_t>(unreachable_), sets_.end()});
    });
    credit_ -= std::min(credit_, context_.budget.spent() - before);
    proof_ = std::move(reached.proof);
    if (reached.invariants.empty()) {
      portion_ *= 2;
      return;
    }
    task_.say("the recurrent sets so far cannot be reached");
    unreachable_ = sets_.size();
    guide(reached.invariants);
    // A cycle may have other recurrent sets, within the new invariants.
    for (std::size_t i = 0; i < invariants_.size(); ++i)
      invariants_[i] = terms_.conjunction({invariants_[i], reached.invariants[i]});
    std::erase_if(cycles_, [](const auto &cycle) { return cycle.second.has_value(); });
  }

  static constexpr std::uint64_t first_portion = 10000000;

  const Task &task_;
  const Context &context_;
  TermStore &terms_;
  const System &system_;
  /// With the invariants in its guards.
  System guided_;
  std::vector<Formula> invariants_;
  /// Whether a rule has level steps. Only those can be taken infinitely often.
  std::vector<bool> is_level_;
  Path level_;
  std::vector<Path> leaving_;
  std::mt19937_64 random_;

  std::vector<RecurrentSet> sets_;
  /// So many of the first sets cannot be reached.
  std::size_t unreachable_ = 0;
  /// The cycles that were examined, each in its least rotation, with the places of their sets.
  std::map<Path, std::optional<std::size_t>> cycles_;
  /// How often a walk has ended with these rules.
  std::map<std::set<std::size_t>, std::size_t> rule_sets_;
  std::uint64_t credit_ = 0, portion_ = first_portion;
  std::optional<Proof> proof_;
};

} // namespace

std::optional<Proof> run_recurrence(const Task &task) { return Walker(task).run(); }

} // namespace trawl::temporal
