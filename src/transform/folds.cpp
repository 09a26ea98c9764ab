// After Katsura, Kobayashi, Sakayori and Sato (SAS 2025). In place of a term, a predicate gets its tag and some folds.
// Equal terms have equal folds, and those of a term that a rule builds or takes apart follow from its fields.
// Terms with equal folds are not told apart, so a model goes back, and a derivation only guides the choice of folds.
#include "solver/term/folds.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/kinds.hpp"

#include <set>

namespace trawl::transform {
namespace {

class Folding : public Result<RuleSystem> {
public:
  Folding(const Context &context, const RuleSystem &system, std::vector<Fold> kinds)
      : terms_(context.terms), operations_(terms_.operations), system_(system), kinds_(std::move(kinds)) {
    for (const Location &location : system.locations) {
      Predicate &predicate = clauses_.predicates.emplace_back(Predicate{location.name, {}});
      for (const Linear &term : summary(location.arguments, 0)) predicate.sorts.push_back(term.sort());
    }
    for (const Rule &rule : system.rules) add_clause(context, rule);
  }

  std::string summary() const override { return std::to_string(kinds_.size()) + " folds"; }

  Model model_back(const Context &context, const Interpretation &model) const override {
    std::vector<Invariant> result;
    for (const Definition &definition : model.definitions) {
      const std::vector<Linear> arguments = summary(system_.locations[result.size()].arguments, 0);
      result.push_back({applied_to(terms_, quantifier_free(context, definition), definition.parameters, arguments)});
    }
    return result;
  }

private:
  bool is_datatype(Sort sort) const { return is_compound(sort) && !operations_.sorts[sort].is_array(); }

  /// The numbers that stand for a term; none for an array.
  std::vector<Linear> measures(const Linear &term) const {
    if (!is_datatype(term.sort())) return {};
    std::vector<Linear> result{operations_.tag(term)};
    for (const Fold kind : kinds_)
      if (kind == Fold::size || !is_exact(term.sort())) result.push_back(operations_.fold(term, kind));
    return result;
  }

  /// Whether the tag and the size tell all its terms apart, as for enumerations and the natural numbers.
  bool is_exact(Sort sort) const {
    std::size_t leaves = 0, steps = 0;
    for (const Constructor &constructor : operations_.sorts[sort].constructors) {
      if (constructor.fields.size() > 1 || (!constructor.fields.empty() && constructor.fields[0].sort != sort))
        return false;
      ++(constructor.fields.empty() ? leaves : steps);
    }
    return is_datatype(sort) && (steps == 0 || (steps == 1 && leaves == 1));
  }

  std::vector<Linear> summary(const std::vector<Var> &arguments, Step step) const {
    std::vector<Linear> result;
    for (const Var var : arguments)
      std::ranges::copy(var.is_compound() ? measures(var.at(step)) : std::vector<Linear>{var.at(step)},
                        std::back_inserter(result));
    return result;
  }

  /// The constraint without equations of terms, and with the definitions of the folds that it opens.
  Formula by_measures(Formula constraint) const {
    std::vector<Formula> parts;
    std::set<Var> opened;
    for (const Var each : applications(constraint)) {
      if (operations_.is(Op::construct, each)) opened.insert(each);
      if (operations_.is(Op::field, each)) opened.insert(operations_.arguments(each)[0].var());
    }
    for (const Var term : opened)
      for (std::uint32_t k = 0; k < operations_.sorts[term.sort()].constructors.size(); ++k)
        for (const Fold kind : kinds_) parts.push_back(fold_definition(terms_, term, kind, k));
    const Formula rest = Rewriter(terms_, [&](Formula atom) {
      if (atom.kind() != Kind::same) return atom;
      const std::vector<Linear> left = measures(atom.sides().first), right = measures(atom.sides().second);
      std::vector<Formula> agreement;
      for (std::size_t i = 0; i < left.size(); ++i) agreement.push_back(terms_.eq(left[i], right[i]));
      if (!is_exact(atom.linear().sort())) agreement.push_back(terms_.variable(terms_.fresh(Sort::boolean)));
      return terms_.conjunction(std::move(agreement));
    })(constraint);
    parts.push_back(rest);
    return terms_.conjunction(std::move(parts));
  }

  void add_clause(const Context &context, const Rule &rule) {
    PlainNames plain(context);
    std::vector<Formula> parts{by_measures(rule.constraint)};
    std::vector<Var> measured = applications(parts[0]);
    const auto applied = [&](LocationId location, Step step) {
      Application result{static_cast<PredicateId>(index(location)), {}};
      for (const Linear &term : summary(system_.arguments(location), step)) {
        const Var var = term.is_constant() ? terms_.fresh(Sort::integer) : term.var();
        if (term.is_constant()) parts.push_back(terms_.eq(var, term));
        if (var.is_application()) measured.push_back(var);
        result.arguments.push_back(plain(var));
      }
      return result;
    };
    Clause clause{{}, {}, {}, clauses_.clauses.size() + 1};
    if (rule.to) clause.head = applied(*rule.to, 1);
    for (const LocationId premise : rule.from)
      clause.body.push_back(applied(premise, premise_step(clause.body.size())));
    for (const Var each : measured) {
      const auto &[op, sort, kind, field] = operations_.function(each);
      if (op != Op::fold && op != Op::tag) continue;
      const Linear term = operations_.arguments(each)[0], tag = operations_.tag(term);
      parts.insert(parts.end(), {terms_.ge(tag, 0), terms_.lt(tag, std::ssize(operations_.sorts[sort].constructors))});
      if (op == Op::fold) parts.push_back(fold_range(terms_, term, static_cast<Fold>(kind)));
    }
    // From here on, each application is just a variable.
    clause.constraint = Rewriter(terms_, [&](Formula atom) {
      return atom.has_term() ? terms_.like(atom, atom.linear().renamed(std::ref(plain)))
                             : terms_.variable(plain(atom.var()));
    })(terms_.conjunction(std::move(parts)));
    clauses_.clauses.push_back(std::move(clause));
  }

  TermStore &terms_;
  Operations &operations_;
  const RuleSystem &system_;
  std::vector<Fold> kinds_;
};

/// The rules that a derivation takes, with a location for each step. A repeat counts once. A step's premises are taken
/// to come in the order of its rule's, and nothing is made if they do not.
class Skeleton {
public:
  Skeleton(const RuleSystem &system, const Derivation &derivation) : system_(system), steps_{system.state, {}, {}} {
    fits_ = add(derivation.steps);
  }

  /// Whether the steps are impossible under these folds.
  bool is_excluded(const Input<RuleSystem> &input, const std::vector<Fold> &kinds) const {
    return !fits_ || !input.is_refuted(Folding(input.context, steps_, kinds).clauses());
  }

private:
  bool add(const Steps &steps) {
    return std::ranges::all_of(steps, [&](const auto &step) {
      if (const auto *repeat = std::get_if<Repeat>(&step)) return add(repeat->steps);
      const auto &inference = std::get<Inference>(step);
      if (inference.is_again()) {
        const LocationId *earlier = find_value(facts_, last_fact(step).value());
        return earlier != nullptr && (unused_.push_back(*earlier), true);
      }
      Rule rule = system_.rules[inference.clause.value()];
      for (std::size_t i = rule.from.size(); i-- > 0; unused_.pop_back()) {
        if (unused_.empty() || steps_.arguments(unused_.back()) != system_.arguments(rule.from[i])) return false;
        rule.from[i] = unused_.back();
      }
      if (rule.to) {
        steps_.locations.push_back(system_.locations[index(*rule.to)]);
        rule.to = unused_.emplace_back(static_cast<LocationId>(steps_.locations.size() - 1));
        facts_.emplace(last_fact(step).value(), *rule.to);
      }
      steps_.rules.push_back(std::move(rule));
      return true;
    });
  }

  const RuleSystem &system_;
  RuleSystem steps_;
  std::vector<LocationId> unused_;
  HashMap<GroundAtom, LocationId> facts_;
  bool fits_ = false;
};

/// From the coarsest on.
std::vector<std::vector<Fold>> choices_of_folds() {
  using enum Fold;
  return {{size},
          {size, sum},
          {size, first, last},
          {size, first, least, greatest},
          {size, sum, first, last, least, greatest}};
}

/// Refinement takes the next choice of folds that excludes all counterexamples so far.
class RefinedFolding final : public Folding {
public:
  RefinedFolding(const Input<RuleSystem> &input, std::size_t choice, std::vector<Skeleton> spurious)
      : Folding(input.context, input.system, choices_of_folds()[choice]), choice_(choice),
        spurious_(std::move(spurious)) {}

  Outcome<RuleSystem> refined(const Input<RuleSystem> &input, const Derivation &derivation) const override {
    std::vector<Skeleton> spurious = spurious_;
    spurious.emplace_back(input.system, derivation);
    const std::vector<std::vector<Fold>> choices = choices_of_folds();
    for (std::size_t next = choice_ + 1; next < choices.size(); ++next)
      if (std::ranges::all_of(spurious, [&](const Skeleton &each) { return each.is_excluded(input, choices[next]); }))
        return std::make_shared<RefinedFolding>(input, next, std::move(spurious));
    return Obstacle{"the abstraction by folds is too coarse"};
  }

private:
  std::size_t choice_;
  std::vector<Skeleton> spurious_;
};

Outcome<RuleSystem> abstract_by_folds(const Input<RuleSystem> &input) {
  const Sorts &sorts = input.context.terms.operations.sorts;
  if (std::ranges::none_of(input.system.state, [&](Var var) { return sorts[var.sort()].is_recursive; }))
    return Obstacle{"the abstraction by folds needs recursive datatypes"};
  return std::make_shared<RefinedFolding>(input, 0, std::vector<Skeleton>());
}

} // namespace

const OfRules folds{.name = "folds",
                    .title = "the engines on the folds of datatypes",
                    .keeps = Keeps::sat,
                    .objection = needs_compounds,
                    .apply = abstract_by_folds,
                    .schedule = {.family = "folds",
                                 .share = 16,
                                 .traits = {Trait::abstraction},
                                 .futile = {Trait::enumeration, Trait::induction, Trait::shortcuts}}};

} // namespace trawl::transform
