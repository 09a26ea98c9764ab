// Control-flow refinement: a location gets a copy for each of a few cases, so that each has an invariant of its own,
// and a loop with phases becomes several simple loops. The cases exclude each other, and every reachable state is in
// one that has a copy. So the runs are the same.
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/replayable.hpp"
#include "src/transform/support/cases.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"

#include <map>
#include <set>

namespace trawl::transform {
namespace {

class Splitter final : public Replayable {
public:
  Splitter(const Context &context, const RuleSystem &system, std::vector<Cases> cases, std::vector<Formula> known)
      : Replayable(system), terms_(context.terms), cases_(std::move(cases)), known_(std::move(known)) {}

  /// Makes the copies that the facts lead to. False if there would be too many, or none to tell apart.
  bool build(const Context &context) {
    constexpr std::size_t most_copies = 1000;
    const std::size_t most_work = 50000 + 3 * size_of(system_);
    std::map<std::optional<LocationId>, std::vector<std::size_t>> leaving;
    for (std::size_t i = 0; const Rule &rule : system_.rules)
      leaving[rule.from.empty() ? std::nullopt : std::optional(rule.from[0])].push_back(i++);
    PlainNames names(context);
    const auto follow = [&](std::optional<PredicateId> source) {
      for (const std::size_t number : leaving[source ? std::optional(at(*source).location) : std::nullopt]) {
        const Rule &rule = system_.rules[number];
        const Formula from = source ? restricted(context, rule.constraint, at(*source), 0) : rule.constraint;
        Solver solver(context);
        solver.add(from);
        if (source) solver.add(known_[index(rule.from[0])]);
        while (solver.satisfiable()) {
          if (copies_.size() > most_copies || work_ > most_work) return false;
          Clause clause{{}, from, {}, 0};
          if (source) clause.body.push_back(names.applied(*source, system_.arguments(rule.from[0]), 0));
          const auto target = rule.to ? std::optional(copy_of(*rule.to, solver.model(1))) : std::nullopt;
          if (target) {
            clause.head = names.applied(*target, system_.arguments(*rule.to), 1);
            clause.constraint = restricted(context, from, at(*target), 1);
          }
          add_clauses(context, number, std::move(clause), names);
          solver.add(target ? !at(*target).condition : Formula::constant(false), 1);
        }
      }
      return true;
    };
    bool fits = follow(std::nullopt);
    for (std::uint32_t next = 0; fits && next < copies_.size(); ++next) fits = follow(PredicateId{next});
    context.statistics.counter("split.copies") += copies_.size();
    return fits && (copies_.size() > system_.locations.size() || has_steps_);
  }

  std::string summary() const override { return std::to_string(copies_.size()) + " copies"; }

  // Steps from outside the known invariants may have no clause, so the model must keep within these.
  Model model_back(const Context &context, const Interpretation &model) const override {
    std::vector<std::vector<Piece>> pieces(system_.locations.size());
    for (std::size_t i = 0; i < copies_.size(); ++i)
      pieces[index(copies_[i].location)].push_back({copies_[i].condition, &model.definitions[i]});
    Model result;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const auto [formula, universal] = joined(context, system_.locations[i].arguments, pieces[i]);
      result.push_back({terms_.conjunction({known_[i], formula ^ universal}) ^ universal, universal});
    }
    return result;
  }

private:
  struct Copy {
    LocationId location;
    Formula condition;
    /// Of the location's counters.
    std::vector<Value> values;
  };

  const Copy &at(PredicateId id) const { return copies_[index(id)]; }

  PredicateId copy_of(LocationId location, const Valuation &state) {
    const auto &[counters, conditions] = cases_[index(location)];
    Copy copy{location, {}, {}};
    Cube literals;
    for (const Var var : counters) literals.push_back(terms_.has_value(var, copy.values.emplace_back(state(var))));
    for (Evaluator holds(state); const Formula condition : conditions)
      literals.push_back(condition ^ !holds(condition));
    copy.condition = terms_.conjunction(std::move(literals));
    const auto [found, is_new] = ids_.try_emplace({location, copy.condition}, static_cast<PredicateId>(copies_.size()));
    if (!is_new) return found->second;
    Predicate predicate{system_.locations[index(location)].name + "#" + std::to_string(copies_.size()), {}};
    for (const Var var : system_.arguments(location)) predicate.sorts.push_back(var.sort());
    clauses_.predicates.push_back(std::move(predicate));
    copies_.push_back(std::move(copy));
    return found->second;
  }

  /// The constraint where the state at a step is in the copy.
  Formula restricted(const Context &context, Formula constraint, const Copy &copy, Step step) const {
    context.budget.spend(25 * nodes(constraint).size());
    Substitution fix(terms_);
    for (std::size_t i = 0; const Var var : cases_[index(copy.location)].counters)
      fix.assign(var.at(step), copy.values[i++]);
    return terms_.conjunction({fix(constraint), shifted(terms_, copy.condition, step)});
  }

  /// A counter that is taken modulo a constant changes by one of a few constants. Each is a case of its own, in which
  /// the loop can be accelerated.
  std::vector<Formula> by_steps(const Context &context, const Rule &rule, Formula constraint) {
    constexpr std::size_t most_steps = 3;
    std::vector<Formula> cases{constraint};
    if (rule.from.empty() || rule.from[0] != rule.to) return cases;
    std::set<Var> wrapping;
    for (const Formula part : conjuncts(constraint)) {
      const auto is_quotient = [](const Monomial &each) { return !each.coefficient.is_unit(); };
      if (part.kind() == Kind::divides ||
          (part.is_equality() && std::ranges::any_of(part.linear().monomials(), is_quotient)))
        for_each_var(part, [&](Var var) {
          if (var.step() == 1 && !part.linear().coefficient(var.at(0)).is_zero()) wrapping.insert(var);
        });
    }
    for (const Var var : wrapping) {
      Solver solver(context);
      solver.add(terms_.conjunction({constraint, known_[index(*rule.to)]}));
      std::vector<Formula> finer;
      for (const Formula each : cases)
        while (finer.size() <= most_steps && solver.satisfiable(each)) {
          const Linear next = var.at(0) + Evaluator(solver.model())(Linear(var) - var.at(0));
          finer.push_back(terms_.conjunction({applied_to(terms_, each, {var}, {next}), terms_.eq(var, next)}));
          solver.add(!finer.back());
        }
      if (finer.size() > most_steps) continue;
      cases = std::move(finer);
      has_steps_ = true;
    }
    return cases;
  }

  void add_clauses(const Context &context, std::size_t rule, Clause clause, PlainNames &names) {
    for (const Formula constraint : by_steps(context, system_.rules[rule], clause.constraint)) {
      clause.constraint = renamed(terms_, constraint, std::ref(names));
      work_ += nodes(clause.constraint).size();
      add(clause, Replayed::linear(system_.rules[rule]));
    }
  }

  TermStore &terms_;
  std::vector<Cases> cases_;
  std::vector<Formula> known_;
  /// For each predicate.
  std::vector<Copy> copies_;
  std::map<std::pair<LocationId, Formula>, PredicateId> ids_;
  std::size_t work_ = 0;
  bool has_steps_ = false;
};

Outcome<RuleSystem> split_by(const Input<RuleSystem> &input, std::vector<Cases> cases) {
  const auto result = std::make_shared<Splitter>(input.context, input.system, std::move(cases), input.known);
  if (!result->build(input.context)) return Obstacle{"the cases to split by are too many, or just one"};
  return result;
}

Outcome<RuleSystem> copy_for_counters(const Input<RuleSystem> &input) {
  std::vector<Cases> cases = program_counters(input.context, input.system, input.known);
  if (std::ranges::all_of(cases, &Cases::empty)) return Obstacle{"no argument is a program counter"};
  return split_by(input, std::move(cases));
}

Outcome<RuleSystem> copy_for_phases(const Input<RuleSystem> &input) {
  if (!is_small(input.system)) return Obstacle{"the system is too large to split into phases"};
  return split_by(input, loop_phases(input.context, input.system));
}

/// Copies help those engines that look for an invariant, or a closure, for each location.
constexpr Traits futile_on_copies{Trait::splitting, Trait::enumeration, Trait::bounded, Trait::induction,
                                  Trait::shortcuts, Trait::abstraction, Trait::scaling};

} // namespace

const OfRules split_by_counters{.name = "counters",
                                .title = "the engines on a location for each value of the program counters",
                                .keeps = Keeps::both,
                                .objection = needs_linear,
                                .apply = copy_for_counters,
                                .schedule = {.family = "split",
                                             .share = 6,
                                             .traits = {Trait::uses_invariants, Trait::splitting, Trait::enumeration},
                                             .futile = futile_on_copies}};

const OfRules split_by_phases{.name = "phases",
                              .title = "the engines on a location for each phase of a loop",
                              .keeps = Keeps::both,
                              .objection = needs_linear,
                              .apply = copy_for_phases,
                              .schedule = {.family = "split",
                                           .share = 4,
                                           .traits = {Trait::uses_invariants, Trait::splitting},
                                           .futile = futile_on_copies}};

} // namespace trawl::transform
