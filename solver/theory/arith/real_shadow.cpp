// Gaussian and Fourier-Motzkin elimination, both of which are exact for a real variable.
#include "solver/theory/arith/real_shadow.hpp"

#include "solver/theory/arith/grid.hpp"

#include <algorithm>
#include <map>

namespace trawl {
namespace {

class RealShadow {
public:
  RealShadow(Budget &budget, const Simplex &simplex) : budget_(budget), simplex_(simplex) {}

  void add_bounds(Column column) {
    const Simplex::Bound *low = simplex_.bound(column, lower_end), *high = simplex_.bound(column, upper_end);
    const Linear form = simplex_.form(column);
    if (simplex_.is_fixed(column))
      return add({form - low->value,
                  Relation::equal,
                  {std::min(low->reason, high->reason), std::max(low->reason, high->reason)}});
    for (const Simplex::Bound *bound : {low, high}) {
      if (bound == nullptr) continue;
      const bool strict = simplex_.is_real(column) && grid::is_strict(bound->value);
      const Linear excess = form - (strict ? grid::point(bound->value) : bound->value);
      add({bound == high ? excess : -excess, strict ? Relation::less : Relation::at_most, {bound->reason}});
    }
  }

  std::vector<Consequence> finish() && {
    // Combining facts brings in no new variable, so the keys stay as they are.
    for (const auto &[var, uses] : uses_) solve(var);
    // The reals that add the fewest facts go first.
    for (const std::size_t growth : {0, 8, 64})
      for (bool progress = true; std::exchange(progress, false);)
        for (const auto &[var, uses] : uses_) progress = resolve(var, growth) || progress;
    for (const auto &[var, uses] : uses_) take(var);
    std::erase_if(facts_, [](const Consequence &fact) { return fact.term.is_constant(); });
    for (Consequence &fact : facts_)
      if (fact.relation == Relation::less) fact.term += 1, fact.relation = Relation::at_most;
    return std::move(facts_);
  }

private:
  using Relation = Consequence::Relation;

  void add(Consequence fact) {
    budget_.spend(30 + 5 * fact.term.monomials().size() + fact.reasons.size());
    if (fact.term.is_constant()) return;
    fact.term.divide(gcd(fact.term.content(), fact.term.constant()));
    for (const Monomial &part : fact.term.monomials())
      if (simplex_.is_real(as_column(part.var))) uses_[part.var].push_back(facts_.size());
    facts_.push_back(std::move(fact));
  }

  /// The places of the facts that have the variable. One that is gone has a constant term.
  const std::vector<std::size_t> &places(Var var) {
    std::vector<std::size_t> &all = uses_.at(var);
    budget_.spend(2 + all.size());
    std::erase_if(all, [&](std::size_t place) { return facts_[place].term.is_constant(); });
    return all;
  }

  std::vector<Consequence> take(Var var) {
    std::vector<Consequence> taken;
    for (const std::size_t place : places(var)) taken.push_back(std::exchange(facts_[place], {}));
    return taken;
  }

  /// Adds a positive multiple of `fact` plus the multiple of `other` that cancels the variable.
  void combine(const Consequence &fact, const Consequence &other, Var var) {
    const Integer lead = other.term.coefficient(var);
    Consequence sum{fact.term * abs(lead) - other.term * (fact.term.coefficient(var) * lead.sign()),
                    std::max(fact.relation, other.relation),
                    {}};
    std::ranges::set_union(fact.reasons, other.reasons, std::back_inserter(sum.reasons));
    add(std::move(sum));
  }

  /// Eliminates the variable by the shortest equation that has it, if any does.
  void solve(Var var) {
    const Consequence *best = nullptr;
    for (const std::size_t place : places(var))
      if (const Consequence &fact = facts_[place]; fact.relation == Relation::equal)
        if (best == nullptr || fact.term.monomials().size() < best->term.monomials().size()) best = &fact;
    if (best == nullptr) return;
    const Consequence equation = *best;
    for (const Consequence &fact : take(var)) combine(fact, equation, var);
  }

  /// Eliminates it from inequalities, if it is in any, and if that adds at most `growth` facts.
  bool resolve(Var var, std::size_t growth) {
    const auto is_upper = [&](const Consequence &fact) { return fact.term.coefficient(var).sign() > 0; };
    const std::vector<std::size_t> &all = places(var);
    const std::size_t uppers = std::ranges::count_if(all, [&](std::size_t place) { return is_upper(facts_[place]); });
    if (all.empty() || uppers * (all.size() - uppers) > all.size() + growth) return false;
    const std::vector<Consequence> taken = take(var);
    for (const Consequence &high : taken)
      for (const Consequence &low : taken)
        if (is_upper(high) && !is_upper(low)) combine(high, low, var);
    return true;
  }

  Budget &budget_;
  const Simplex &simplex_;
  std::vector<Consequence> facts_;
  /// For each real variable.
  std::map<Var, std::vector<std::size_t>> uses_;
};

} // namespace

std::vector<Consequence> real_shadow(Budget &budget, const Simplex &simplex, const std::vector<Column> &columns) {
  RealShadow shadow(budget, simplex);
  for (const Column column : columns) shadow.add_bounds(column);
  return std::move(shadow).finish();
}

} // namespace trawl
