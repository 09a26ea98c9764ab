// A bit-vector is an integer, whose bounds each clause states. Where a clause only copies one from a premise, they say
// nothing new, and would keep the argument from being sliced. So they go.
//
// That is exact. Every fact that the source derives is within the ranges of its declared sorts. By induction, the new
// clauses derive the same facts: the premises of a step are within range, so the dropped bounds hold of it. And a model
// of the new clauses is one of the source, whose constraints are stronger.
#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"
#include "src/transform/list.hpp"
#include "src/transform/reconstrained.hpp"

#include <algorithm>

namespace trawl::transform {
namespace {

/// The classes of variables that a clause equates.
class EqualVariables {
public:
  /// Takes the literal if it is `x = y`.
  bool absorb(Formula literal) {
    if (!is_copy(literal)) return false;
    const Var a = leader(literal.linear().monomials()[0].var), b = leader(literal.linear().monomials()[1].var);
    if (a != b) parents_.emplace(a, b);
    return true;
  }

  /// The same variable for all of a class.
  Var leader(Var var) {
    Var root = var;
    while (const Var *parent = find_value(parents_, root)) root = *parent;
    while (var != root) var = std::exchange(parents_.at(var), root);
    return root;
  }

private:
  static bool is_copy(Formula literal) {
    if (!literal.is_equality() || literal.applied() != nullptr) return false;
    const std::vector<Monomial> &parts = literal.linear().monomials();
    return parts.size() == 2 && literal.linear() == Linear(parts[0].var) - parts[1].var;
  }

  HashMap<Var, Var> parents_;
};

/// The variable of `x <= c`, or of its negation.
std::optional<Var> bounded_variable(Formula literal) {
  if (literal.kind() != Kind::less_equal || literal.applied() != nullptr) return std::nullopt;
  const std::vector<Monomial> &parts = literal.linear().monomials();
  return parts.size() == 1 ? std::optional(parts[0].var) : std::nullopt;
}

/// Whether such a bound holds of every signed word of this width.
bool holds_of_all_words(Formula bound, std::size_t width) {
  const Integer half = power_of_two(width - 1), limit = -bound.linear().constant();
  return bound.negated() ? limit < -half : limit >= half - 1;
}

Formula without_known_ranges(const Context &context, const HornSystem &system, const Clause &clause) {
  if (clause.body.empty()) return clause.constraint;
  std::vector<Formula> parts = conjuncts(clause.constraint), others;
  context.budget.spend(5 * parts.size());
  EqualVariables equal;
  for (const Formula part : parts)
    if (!equal.absorb(part)) others.push_back(part);

  // The width is that of the premise's place, whatever the variable's own is: a byte in a place for 16 bits has bounds
  // that say something. Of several places in one class, the narrowest says most.
  HashMap<Var, std::size_t> widths;
  for (const auto &[predicate, arguments] : clause.body)
    for (std::size_t i = 0; const Sort sort : system.predicates[index(predicate)].declared) {
      const Var var = arguments[i++];
      if (const std::size_t width = context.terms.operations.sorts[sort].width; width > 0) {
        std::size_t &least = widths.try_emplace(equal.leader(var), width).first.value();
        least = std::min(least, width);
      }
    }
  const auto is_known = [&](Formula part) {
    const std::optional<Var> var = bounded_variable(part);
    const std::size_t *width = var ? find_value(widths, equal.leader(*var)) : nullptr;
    return width != nullptr && holds_of_all_words(part, *width);
  };

  // A class that the clause reads keeps its bounds, which the engines need for its arithmetic.
  std::erase_if(others, is_known);
  for (const Var var : variables(context.terms.conjunction(std::move(others)))) widths.erase(equal.leader(var));
  return std::erase_if(parts, is_known) == 0 ? clause.constraint : context.terms.conjunction(std::move(parts));
}

const char *needs_words(const HornSystem &system) {
  const auto is_plain = [](const Predicate &predicate) { return predicate.declared.empty(); };
  return std::ranges::all_of(system.predicates, is_plain) ? "no predicate has a bit-vector" : nullptr;
}

Outcome<HornSystem> drop_known_ranges(const Input<HornSystem> &input) {
  return Reconstrained::of(
      input.system, [&](const Clause &clause) { return without_known_ranges(input.context, input.system, clause); });
}

} // namespace

const OfClauses ranges{.name = "ranges",
                       .title = "the clauses without the ranges of bit-vectors that they only copy",
                       .keeps = Keeps::both,
                       .objection = needs_words,
                       .apply = drop_known_ranges,
                       .schedule = {&SimplifyOptions::ranges}};

} // namespace trawl::transform
