// After Loos and Weispfenning (1993): a variable takes the value of the bound that is tightest in the model.
#include "solver/project/reals.hpp"

#include "solver/term/store.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {
namespace {

class RealProjection {
public:
  RealProjection(const Context &context, const Valuation &model, const Keep &keep)
      : context_(context), terms_(context.terms), value_(std::cref(model), &terms_.operations), keep_(keep) {}

  Cube run(const Cube &cube) && {
    for (const Formula literal : cube) add(literal);
    // Equations first, since they add nothing. Eliminating a real may leave an integer atom, so integers come last.
    for (const bool by_equation : {true, false})
      for (std::size_t i = 0; i < order_.size(); ++i) // NOLINT(modernize-loop-convert): `add` may append.
        if (order_[i].is_real()) eliminate(order_[i], by_equation);
    for (std::size_t i = 0; i < order_.size(); ++i) // NOLINT(modernize-loop-convert)
      if (!order_[i].is_real()) fix(order_[i]);
    std::erase(literals_, Formula());
    return std::move(literals_);
  }

private:
  void add(Formula literal) {
    context_.budget.spend(literal.is_real() ? 60 + 8 * literal.linear().monomials().size() : 5);
    if (literal.is_real())
      for_each_var(literal, [&](Var var) {
        if (keep_(var)) return;
        if (!uses_.contains(var)) order_.push_back(var);
        uses_[var].push_back(literals_.size());
      });
    literals_.push_back(literal);
  }

  Cube take(Var var) {
    Cube taken;
    for (const std::size_t i : std::exchange(uses_[var], {}))
      if (!literals_[i].is_true()) taken.push_back(std::exchange(literals_[i], {}));
    return taken;
  }

  /// A positive multiple of `term` plus the multiple of `by` that cancels the variable.
  static Linear cancelled(const Linear &term, const Linear &by, Var var) {
    const Integer own = by.coefficient(var);
    return term * abs(own) - by * (term.coefficient(var) * own.sign());
  }

  void eliminate(Var var, bool by_equation) {
    std::optional<Formula> equation;
    for (const std::size_t i : uses_.at(var))
      if (const Formula literal = literals_[i]; literal.is_equation())
        if (!equation || literal.linear().monomials().size() < equation->linear().monomials().size())
          equation = literal;
    if (!equation && by_equation) return;
    Cube sides[2];
    for (const Formula literal : take(var)) {
      if (equation)
        add(terms_.like(literal, cancelled(literal.linear(), equation->linear(), var)));
      else
        sides[literal.excess().coefficient(var).sign() > 0 ? 1 : 0].push_back(literal);
    }
    if (sides[0].size() > sides[1].size()) std::swap(sides[0], sides[1]);
    if (sides[0].size() * sides[1].size() > sides[0].size() + sides[1].size()) sides[0] = {tightest(var, sides[0])};
    for (const Formula own : sides[0])
      for (const Formula other : sides[1])
        add(terms_.bound(cancelled(other.excess(), own.excess(), var), own.is_strict() || other.is_strict()));
  }

  /// Also adds that it is the tightest.
  Formula tightest(Var var, const Cube &side) {
    const Formula best = std::ranges::min(side, {}, [&](Formula bound) {
      const Linear excess = bound.excess();
      return std::pair(-value_.exact(excess) / abs(excess.coefficient(var)), !bound.is_strict());
    });
    for (const Formula other : side)
      add(terms_.bound(cancelled(other.excess(), best.excess(), var), other.is_strict() && !best.is_strict()));
    return best;
  }

  /// Beside a real that is kept, an integer can only keep its value.
  void fix(Var var) {
    const Cube used = take(var);
    const Linear value = value_(var).integer();
    for (const Formula literal : used)
      add(terms_.like(literal, literal.linear().substituted([&](Var each) { return each == var ? &value : nullptr; })));
    if (!used.empty()) add(terms_.eq(var, value));
  }

  const Context &context_;
  TermStore &terms_;
  Evaluator value_;
  const Keep &keep_;
  /// `true` marks one that is gone.
  Cube literals_;
  HashMap<Var, std::vector<std::size_t>> uses_;
  std::vector<Var> order_;
};

} // namespace

Cube project_reals(const Context &context, const Cube &cube, const Valuation &model, const Keep &keep) {
  return RealProjection(context, model, keep).run(cube);
}

bool merge_real_bounds(const Context &context, const Cube &bounds, Cube &result) {
  /// That the sum, or its negation, is at most `value`; a strict one is less.
  struct Limit {
    std::pair<Rational, bool> value;
    Formula literal;
  };
  HashMap<Linear, std::size_t> place;
  std::vector<std::array<std::optional<Limit>, 2>> ranges;
  for (const Formula literal : bounds) {
    const Linear excess = literal.is_equation() ? literal.linear() : literal.excess();
    const int sign = excess.monomials().front().coefficient.sign();
    Linear sum = excess.without_constant();
    const Rational value(-excess.constant(), sum.content());
    sum.divide(sum.content() * sign);
    const auto [found, is_new] = place.try_emplace(std::move(sum), ranges.size());
    auto &range = is_new ? ranges.emplace_back() : ranges[found->second];
    const auto limit = [&](std::optional<Limit> &side, Limit next) {
      if (!side || next.value < side->value) side = std::move(next);
    };
    limit(range[sign > 0 ? 1 : 0], {{value, !literal.is_strict()}, literal});
    if (literal.is_equation()) limit(range[0], {{-value, true}, literal});
  }
  context.budget.spend(30 * bounds.size());
  for (const auto &[low, high] : ranges) {
    const int room = low && high ? (low->value.first + high->value.first).sign() : 1;
    if (room < 0 || (room == 0 && !(low->value.second && high->value.second))) return false;
    if (room == 0) result.push_back(context.terms.zero(high->literal.linear()));
    if (room > 0 && low) result.push_back(low->literal);
    if (room > 0 && high) result.push_back(high->literal);
  }
  return true;
}

} // namespace trawl
