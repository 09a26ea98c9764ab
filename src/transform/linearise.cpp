// The premises of a rule are derived one after the other. For `P(x) and Q(y)`, a copy of Q gets x as further arguments,
// which it carries along, and the copy's facts start from P(x). So the copy holds of (x, y) exactly if both do.
//
// That works if no rule has two premises that depend on its head, which is any program whose procedures loop, or call
// themselves once.
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/replayable.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"

#include <numeric>

namespace trawl::transform {
namespace {

/// The copy of a location that starts from `entry`, whose arguments it carries before its own.
struct Copy {
  LocationId location;
  std::optional<PredicateId> entry;
  friend auto operator<=>(const Copy &, const Copy &) = default;
};

class Lineariser final : public Replayable {
public:
  Lineariser(const Context &context, const RuleSystem &system)
      : Replayable(system), context_(context), terms_(context.terms) {
    for (std::size_t i = 0; i < system.rules.size(); ++i) entering_[system.rules[i].to].push_back(i);
  }

  /// Why not, if it fails.
  const char *build() {
    for (const Rule &rule : system_.rules) {
      std::vector<std::size_t> &order = orders_.emplace_back(rule.from.size());
      std::iota(order.begin(), order.end(), 0);
      if (order.size() < 2) continue;
      // A premise that depends on the head must come first, or the copies would never end.
      const auto others =
          std::ranges::stable_partition(order, [&](std::size_t i) { return depends(rule.from[i], rule.to); });
      if (others.begin() - order.begin() > 1) return "two premises of a rule depend on its head";
    }
    const std::size_t most_work = 200000 + 30 * size_of(system_);
    for (const std::size_t query : entering_[std::nullopt]) add_clause(query, std::nullopt);
    for (std::uint32_t next = 0; next < copies_.size(); ++next) {
      if (work_ > most_work) return "a linear system would be too large";
      for (const std::size_t rule : entering_[copies_[next].location]) add_clause(rule, PredicateId{next});
    }
    return nullptr;
  }

  // A state is in the model unless some copy lacks it after a state that the copy starts from.
  Model model_back(const Context &context, const Interpretation &model) const override {
    std::vector<Formula> meanings;
    for (const Definition &definition : model.definitions) meanings.push_back(quantifier_free(context, definition));
    const auto applied = [&](PredicateId predicate, const std::vector<Var> &arguments) {
      return applied_to(terms_, meanings[index(predicate)], model.definitions[index(predicate)].parameters,
                        {arguments.begin(), arguments.end()});
    };
    std::vector<std::vector<Formula>> lacking(system_.locations.size());
    for (std::uint32_t i = 0; i < copies_.size(); ++i) {
      const auto [location, entry] = copies_[i];
      std::vector<Var> arguments = fresh_arguments(entry);
      const Formula started = entry ? applied(*entry, arguments) : Formula();
      std::ranges::copy(system_.arguments(location), std::back_inserter(arguments));
      lacking[index(location)].push_back(terms_.conjunction({started, !applied(PredicateId{i}, arguments)}));
    }
    std::vector<Invariant> result;
    for (const auto &cases : lacking) result.push_back({terms_.disjunction(cases), true});
    return result;
  }

private:
  bool depends(LocationId location, std::optional<LocationId> on) {
    HashSet<LocationId> seen{location};
    for (std::vector<LocationId> todo{location}; on && !todo.empty();) {
      const LocationId next = todo.back();
      todo.pop_back();
      if (next == on) return true;
      context_.budget.spend(20);
      for (const std::size_t rule : entering_[next])
        for (const LocationId premise : system_.rules[rule].from)
          if (seen.insert(premise).second) todo.push_back(premise);
    }
    return false;
  }

  std::vector<Var> fresh_arguments(std::optional<PredicateId> predicate) const {
    std::vector<Var> result;
    if (predicate)
      for (const Sort sort : clauses_.predicates[index(*predicate)].sorts) result.push_back(terms_.fresh(sort));
    return result;
  }

  PredicateId predicate_of(const Copy &copy) {
    const auto [found, is_new] = predicates_.try_emplace(copy, static_cast<PredicateId>(copies_.size()));
    if (!is_new) return found->second;
    copies_.push_back(copy);
    Predicate predicate{system_.locations[index(copy.location)].name, {}};
    if (copy.entry)
      predicate = {predicate.name + "#" + std::to_string(copies_.size()),
                   clauses_.predicates[index(*copy.entry)].sorts};
    for (const Var var : system_.arguments(copy.location)) predicate.sorts.push_back(var.sort());
    clauses_.predicates.push_back(std::move(predicate));
    return found->second;
  }

  /// The rule for one copy of its head. The body is the copy of its last premise, which carries all the others.
  void add_clause(std::size_t number, std::optional<PredicateId> head) {
    const Rule &rule = system_.rules[number];
    const auto plain = [&](Var var) { return var.step() == 0 ? var : names_(var); };
    const auto append = [&](std::vector<Var> &arguments, LocationId location, Step step) {
      for (const Var var : system_.arguments(location)) arguments.push_back(plain(var.at(step)));
    };
    std::optional<PredicateId> last = head ? copies_[index(*head)].entry : std::nullopt;
    std::vector<Var> arguments = fresh_arguments(last);
    Clause clause{{}, renamed(terms_, rule.constraint, plain), {}};
    if (head) append(clause.head.emplace(Application{*head, arguments}).arguments, *rule.to, 1);
    for (const std::size_t premise : orders_[number]) {
      last = predicate_of({rule.from[premise], last});
      append(arguments, rule.from[premise], premise_step(premise));
    }
    work_ += nodes(clause.constraint).size() + arguments.size();
    if (last) clause.body.push_back({*last, std::move(arguments)});
    add(std::move(clause), {rule.to, orders_[number]});
  }

  /// Valid while it builds.
  const Context &context_;
  TermStore &terms_;
  std::map<std::optional<LocationId>, std::vector<std::size_t>> entering_;
  /// For each rule, its premises in the order in which they are derived.
  std::vector<std::vector<std::size_t>> orders_;
  /// For each predicate.
  std::vector<Copy> copies_;
  std::map<Copy, PredicateId> predicates_;
  PlainNames names_{context_};
  std::size_t work_ = 0;
};

Outcome<RuleSystem> make_linear(const Input<RuleSystem> &input) {
  const auto result = std::make_shared<Lineariser>(input.context, input.system);
  if (const char *obstacle = result->build()) return Obstacle{obstacle};
  return result;
}

} // namespace

// PDR takes the source as it is.
const OfRules linearise{.name = "linear",
                        .title = "the engines on an equivalent linear system",
                        .keeps = Keeps::both,
                        .objection = needs_branching,
                        .apply = make_linear,
                        .schedule = {.family = "", .share = 4, .traits = {}, .futile = {Trait::lemmas}}};

} // namespace trawl::transform
