#include "src/temporal/guesses.hpp"

#include "solver/term/traverse.hpp"

#include <algorithm>

namespace trawl::temporal {
namespace {

/// Projects linear constraints by the methods of Gauss and of Fourier and Motzkin, and drops what gets too much.
class Shadow {
public:
  Shadow(const Context &context, const Keep &keep) : context_(context), keep_(keep) {}

  void add(Formula literal) {
    if (literal.is_inequality()) bounds_.push_back(literal.excess());
    if (literal.is_equation() && literal.kind() != Kind::same) equations_.push_back(literal.linear());
  }

  /// Terms that are at most zero.
  std::vector<Linear> project() {
    for (std::size_t i = 0; i < equations_.size(); ++i) {
      const Linear equation = equations_[i];
      if (const std::optional<Var> var = unwanted(equation))
        substitute(*var, equation, i + 1);
      else
        bounds_.insert(bounds_.end(), {equation, -equation});
    }
    for (std::size_t i = 0; i < bounds_.size();) {
      if (const std::optional<Var> var = unwanted(bounds_[i]))
        resolve(*var);
      else
        ++i;
    }
    return bounds_;
  }

private:
  std::optional<Var> unwanted(const Linear &term) const {
    for (const Monomial &part : term.monomials())
      if (!keep_(part.var)) return part.var;
    return std::nullopt;
  }

  /// Adds a multiple of `by` to a positive multiple of `term`, so that the variable cancels.
  static void cancel(Linear &term, Var var, const Linear &by) {
    const Integer own = term.coefficient(var);
    if (own.is_zero()) return;
    const Integer other = by.coefficient(var);
    term *= abs(other);
    term.add(by, -own * other.sign());
    if (const Integer common = gcd(term.content(), term.constant()); common > 1) term.divide(common);
  }

  void substitute(Var var, const Linear &equation, std::size_t first) {
    context_.budget.spend(20 + equations_.size() + bounds_.size());
    for (std::size_t i = first; i < equations_.size(); ++i) cancel(equations_[i], var, equation);
    for (Linear &bound : bounds_) cancel(bound, var, equation);
  }

  void resolve(Var var) {
    constexpr std::size_t most_of_a_side = 4;
    std::vector<Linear> lower, upper;
    context_.budget.spend(100 + 2 * bounds_.size());
    std::erase_if(bounds_, [&](const Linear &bound) {
      const int sign = bound.coefficient(var).sign();
      if (sign != 0) (sign < 0 ? lower : upper).push_back(bound);
      return sign != 0;
    });
    for (std::vector<Linear> *side : {&lower, &upper}) {
      std::ranges::stable_sort(*side, {}, [](const Linear &bound) { return bound.monomials().size(); });
      if (std::min(lower.size(), upper.size()) > 1) side->resize(std::min(side->size(), most_of_a_side));
    }
    for (const Linear &low : lower)
      for (Linear high : upper) {
        cancel(high, var, low);
        if (!high.is_constant()) bounds_.push_back(std::move(high));
      }
  }

  const Context &context_;
  const Keep &keep_;
  std::vector<Linear> equations_, bounds_;
};

} // namespace

Cube guess_image(const Context &context, const Cube &known, Formula constraint, const std::vector<Var> &after) {
  constexpr std::size_t longest_sum = 5;
  const Keep keep = only(after, 1);
  Shadow shadow(context, keep);
  Cube result, parts = conjuncts(constraint);
  // Equations with later values come first, so that what is known keeps its form.
  std::ranges::stable_partition(
      parts, [](Formula part) { return part.has_term() && part.linear().monomials().back().var.step() == 1; });
  for (const Formula part : parts) {
    shadow.add(part);
    if (part.is_literal() && !part.is_equality() && speaks_only_of(part, keep))
      result.push_back(shifted(context.terms, part, -1));
  }
  for (const Formula literal : known) shadow.add(literal);
  for (const Linear &bound : shadow.project())
    if (!bound.is_constant() && bound.monomials().size() <= longest_sum)
      result.push_back(context.terms.at_most_zero(bound.shifted(-1)));
  return result;
}

Cube guess_signs(TermStore &terms, const std::vector<Var> &arguments) {
  constexpr std::size_t few = 8;
  Cube result;
  const auto signs = [&](const Linear &term) {
    result.insert(result.end(), {terms.ge(term, 0), terms.gt(term, 0), terms.le(term, 0), terms.lt(term, 0)});
  };
  for (const Var var : arguments) {
    if (var.is_bool()) result.insert(result.end(), {terms.variable(var), !terms.variable(var)});
    if (!is_number(var)) continue;
    signs(var);
    if (arguments.size() > few) continue;
    for (const Var other : arguments)
      if (other < var && other.sort() == var.sort()) signs(Linear(var) - other);
  }
  return result;
}

Cube guard_atoms(TermStore &terms, const Effect &effect, const std::vector<Var> &before) {
  const Keep keep = only(before);
  Cube result;
  for (const Formula atom : nodes(effect.guard))
    if (atom.is_literal() && !atom.is_true() && speaks_only_of(atom, keep)) result.push_back(atom);
  return split_equalities(terms, result);
}

Cube change_atoms(TermStore &terms, const Effect &effect, const std::vector<Var> &before) {
  const Keep keep = only(before);
  Cube result;
  for (const Var var : before) {
    if (!is_number(var)) continue;
    const Linear change = effect.value(var.at(1)) - var;
    // An argument that is overwritten changes by whatever it was.
    if (change.is_constant() || change.coefficient(var) == -1 || !speaks_only_of(terms.ge(change, 0), keep)) continue;
    result.insert(result.end(), {terms.ge(change, 0), terms.le(change, 0)});
  }
  return result;
}

} // namespace trawl::temporal
