// Words that are only added, multiplied by constants and told apart need not wrap around. Each such *ring variable*
// becomes an integer that is congruent to it, modulo the number of words. An invariant such as x = y + z then has one
// case in place of one for each overflow, and goes back as a congruence.
//
// That is sound if every step of the source can be followed from any congruent integers. On each path, each equation
// with a ring variable has one of its own among the next values and locals, with the coefficient 1 or -1. Solving for
// it gives a value that is congruent to the source's. Words that differ are not congruent, so their integers differ.
#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/as_clauses.hpp"
#include "src/transform/support/clauses.hpp"
#include "src/transform/support/dead.hpp"
#include "src/transform/support/kinds.hpp"
#include "src/transform/support/normal_form.hpp"

namespace trawl::transform {
namespace {

/// How many words there are of the widest kind that the rules state a range for; 0 if there is none of a byte or more.
Integer number_of_words(const RuleSystem &system) {
  constexpr std::int64_t bytes = 256;
  Integer most = 0;
  for (const Rule &rule : system.rules)
    for (const auto &[upper, lower] : windows_in(rule.constraint))
      if (const Integer width = width_of(upper, lower); width >= bytes && width == power_of_two(width.bits() - 1))
        most = std::max(most, width);
  return most;
}

/// The rules without the wrapping of ring variables. All integers begin as such, and drop out when a rule shows that
/// their exact values matter.
class Unwrapping {
public:
  Unwrapping(const Context &context, const RuleSystem &system, Integer modulus)
      : context_(context), terms_(context.terms), state_(system.state.begin(), system.state.end()),
        modulus_(std::move(modulus)), exact_locals_(system.rules.size()) {
    for (is_changed_ = true; std::exchange(is_changed_, false);) {
      constraints.clear();
      has_gain = false;
      for (rule_ = 0; rule_ < system.rules.size(); ++rule_) {
        constraints.push_back(unwrapped(system.rules[rule_].constraint));
        if (!drop_compared(constraints.back())) drop_unsolved(constraints.back());
      }
    }
  }

  bool is_ring_argument(Var var) const { return var.is_integer() && !exact_state_.contains(var); }

  /// For each rule.
  std::vector<Formula> constraints;
  /// Whether some equation has lost a multiple of the modulus.
  bool has_gain = false;

private:
  bool is_ring(Var var) const {
    return state_.contains(var.at(0)) ? is_ring_argument(var.at(0))
                                      : var.is_integer() && !exact_locals_[rule_].contains(var);
  }
  bool has_ring(Formula literal) const {
    return literal.is_literal() && std::ranges::any_of(variables(literal), [&](Var var) { return is_ring(var); });
  }
  void make_exact(Formula literal) {
    for_each_var(literal, [&](Var var) {
      is_changed_ |= is_ring(var);
      (state_.contains(var.at(0)) ? exact_state_ : exact_locals_[rule_]).insert(var.at(0));
    });
  }

  Formula unwrapped_literal(Formula literal) {
    if (!literal.is_equality() || literal.applied() != nullptr || !has_ring(literal)) return literal;
    const Integer half = exact_div(modulus_, 2);
    const auto least = [&](const Integer &number) { return mod(number + half, modulus_) - half; };
    std::vector<Monomial> monomials = literal.linear().monomials();
    for (Monomial &monomial : monomials) monomial.coefficient = least(monomial.coefficient);
    const Linear sum(std::move(monomials), least(literal.linear().constant()));
    // A common factor must not cancel, and the exact variables alone cannot make up for a multiple of the modulus.
    if (!sum.content().is_one() || !has_ring(terms_.zero(sum))) return literal;
    has_gain |= sum != literal.linear();
    return terms_.zero(sum);
  }

  /// The cases of a sum that wraps become one. Its range, or the window of its quotient, goes.
  Formula unwrapped(Formula formula) {
    ranges_.clear();
    for (const auto &[upper, lower] : windows_in(formula))
      if (width_of(upper, lower) == modulus_ && upper.linear().monomials().size() == 1)
        ranges_.emplace(upper.linear().var(), upper.linear().constant());
    HashMap<Formula, Formula> done;
    const auto result = [&](Formula part) { return part.is_literal() ? unwrapped_literal(part) : done.at(part); };
    for (const Formula node : compounds_in(formula)) {
      std::vector<Formula> parts = parts_of(node);
      context_.budget.spend(30 * parts.size());
      for (const auto &[upper, lower] : windows_in(node))
        if (width_of(upper, lower) == modulus_ && has_ring(upper)) std::erase(parts, upper), std::erase(parts, lower);
      std::ranges::transform(parts, parts.begin(), result);
      if (node.kind() != Kind::ite)
        done[node] = connected_like(terms_, node, std::move(parts));
      else if (parts[1] == parts[3])
        done[node] = parts[1];
      else
        done[node] =
            terms_.disjunction({terms_.conjunction({parts[0], parts[1]}), terms_.conjunction({parts[2], parts[3]})});
    }
    return result(formula);
  }

  /// Whether the literal says that two words with one range differ.
  bool tells_apart(Formula literal) const {
    if (!(!literal).is_equality() || literal.applied() != nullptr) return false;
    const Var a = literal.linear().var(), b = literal.linear().monomials().back().var;
    return literal.linear() == Linear(a) - b && ranges_.contains(a) && ranges_.contains(b) &&
           ranges_.at(a) == ranges_.at(b);
  }

  static std::vector<Formula> literals_of(Formula formula) {
    std::vector<Formula> literals{formula};
    for (const Formula node : compounds_in(formula)) std::ranges::copy(parts_of(node), std::back_inserter(literals));
    std::erase_if(literals, [](Formula part) { return !part.is_literal(); });
    return literals;
  }

  /// True if any variable drops out.
  bool drop_compared(Formula formula) {
    bool drops = false;
    for (const Formula literal : literals_of(formula))
      if (has_ring(literal) && !(literal.is_equality() && literal.applied() == nullptr) && !tells_apart(literal)) {
        make_exact(literal);
        drops = true;
      }
    return drops;
  }

  // The equations that can be solved one after the other are those that would be dead assignments. The mark stays in
  // the place of each, so that a disjunction does not become true and hide the rest.
  void drop_unsolved(Formula formula) {
    const Formula mark = terms_.variable(mark_);
    HashMap<Formula, Formula> done;
    const auto marked = [&](Formula part) {
      if (!part.is_literal()) return done.at(part);
      if (!has_ring(part)) return mark;
      return part.is_equality() ? terms_.conjunction({part, mark}) : mark;
    };
    for (const Formula node : compounds_in(formula)) {
      std::vector<Formula> parts = parts_of(node);
      std::ranges::transform(parts, parts.begin(), marked);
      done[node] = connected_like(terms_, node, std::move(parts));
    }
    const auto is_output = [&](Var var) { return is_ring(var) && (var.step() == 1 || !state_.contains(var.at(0))); };
    for (const Formula literal : literals_of(without_dead_assignments(context_, marked(formula), is_output)))
      make_exact(literal);
  }

  const Context &context_;
  TermStore &terms_;
  HashSet<Var> state_;
  Integer modulus_;
  Var mark_ = terms_.fresh(Sort::boolean);
  HashSet<Var> exact_state_;
  /// For each rule, since they share locals.
  std::vector<HashSet<Var>> exact_locals_;
  bool is_changed_ = false;
  /// The current rule, and the constant of the upper bound of each word whose range it states.
  std::size_t rule_ = 0;
  HashMap<Var, Integer> ranges_;
};

class Unwrapped final : public Result<RuleSystem> {
public:
  Unwrapped(const Context &context, const RuleSystem &system, const Unwrapping &unwrapping, Integer modulus)
      : system_(system), modulus_(std::move(modulus)) {
    for (const Var var : system.state)
      if (unwrapping.is_ring_argument(var)) ring_.insert(var);
    RuleSystem unwrapped = system;
    for (std::size_t i = 0; Rule & rule : unwrapped.rules) rule.constraint = unwrapping.constraints[i++];
    clauses_ = as_clauses(context, unwrapped);
  }

  // A state belongs to the invariant if some congruent integers do.
  Model model_back(const Context &context, const Interpretation &model) const override {
    Model result;
    for (const Location &location : system_.locations) {
      const Definition &definition = model.definitions[result.size()];
      std::vector<Linear> congruent;
      for (const Var var : location.arguments)
        congruent.push_back(ring_.contains(var) ? var + Linear(context.terms.fresh(Sort::integer)) * modulus_ : var);
      const Formula formula =
          applied_to(context.terms, quantifier_free(context, definition), definition.parameters, congruent);
      result.push_back(
          {qe(context, formula, [&](Var var) { return std::ranges::count(location.arguments, var) > 0; })});
    }
    return result;
  }

private:
  const RuleSystem &system_;
  Integer modulus_;
  HashSet<Var> ring_;
};

const char *needs_few_words(const RuleSystem &system) {
  constexpr std::size_t most_nodes = 2000;
  if (size_of(system) > most_nodes) return "the system is too large to unwrap its words";
  return number_of_words(system).is_zero() ? "the clauses have no words" : nullptr;
}

Outcome<RuleSystem> unwrap_words(const Input<RuleSystem> &input) {
  const Integer modulus = number_of_words(input.system);
  const Unwrapping unwrapping(input.context, input.system, modulus);
  if (!unwrapping.has_gain) return Obstacle{"each word that wraps around is compared by size"};
  return std::make_shared<Unwrapped>(input.context, input.system, unwrapping, modulus);
}

} // namespace

const OfRules residues{
    .name = "residues",
    .title = "the engines on integers that are congruent to words",
    .keeps = Keeps::sat,
    .objection = needs_few_words,
    .apply = unwrap_words,
    .schedule = {.family = "",
                 .share = 5,
                 .traits = {Trait::scaling},
                 .futile = {Trait::scaling, Trait::bounded, Trait::induction, Trait::shortcuts, Trait::enumeration}}};

} // namespace trawl::transform
