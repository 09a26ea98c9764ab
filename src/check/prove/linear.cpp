#include "src/check/prove/linear.hpp"

#include "solver/theory/arith/grid.hpp"
#include "solver/theory/arith/integer_check.hpp"
#include "src/check/prove/aliases.hpp"

namespace trawl::check {
namespace {

/// Asserts the kernel's literals in a simplex.
///
/// That has no strict bounds. So the reals are multiplied by an unknown `scale`, which can make any gap wide:
/// `t + c < 0` has a solution just if `t + c * scale <= -1` has one with `scale >= 1`, and the Farkas weights of the
/// two are the same. Integers are multiplied too if they share a sum with reals. In place of 1 it takes the spacing of
/// the grid, so that the simplex sees no strict bound of its own kind.
class LiteralBounds {
public:
  LiteralBounds(const Context &context, const proof::Terms &terms)
      : simplex(context), budget_(context.budget), terms_(terms) {}

  /// Prepares for the strict bounds among these literals and their splits. Without it, they count as weak ones.
  void allow_strict(std::span<const proof::Formula> literals) {
    const auto is_integer = [&](const proof::Sum::Part &part) {
      return terms_.sort(part.term) == proof::Sort::integer;
    };
    for (const proof::Formula literal : literals)
      if (const proof::Sum &sum = terms_[literal].sum; !terms_.is_integer(sum)) {
        mixed_ = mixed_ || std::ranges::any_of(sum.parts, is_integer);
        if (!scale_) scale_ = simplex.add_variable(true);
      }
    if (scale_) simplex.assert_bound(*scale_, lower_end, grid::spacing, Lit::none);
  }

  void use_aliases(std::span<const proof::Formula> literals) {
    constexpr std::size_t few = 8;
    if (literals.size() > few) aliases_ = Aliases(terms_, literals);
  }

  /// A term over the columns that is at most zero if the inequality holds, or zero if the equation does.
  Linear excess(proof::Formula literal) {
    const proof::Sum &sum = terms_[literal].sum;
    const bool is_integer = terms_.is_integer(sum);
    std::vector<Monomial> parts;
    parts.reserve(sum.parts.size() + 1);
    Integer constant = Integer::from_mpz(sum.constant.get_mpz_t());
    for (const auto &[term, coefficient] : sum.parts) {
      const Aliases::Alias *alias = aliases_.find(term);
      const auto [found, is_new] = columns.try_emplace(alias != nullptr ? alias->root : term);
      if (is_new) found.value() = simplex.add_variable(terms_.sort(term) == proof::Sort::real);
      parts.push_back({as_var(found->second), Integer::from_mpz(coefficient.get_mpz_t())});
      if (alias != nullptr) constant += parts.back().coefficient * Integer::from_mpz(alias->offset.get_mpz_t());
    }
    Linear result(std::move(parts), std::move(constant));
    if (is_negated(literal)) result = (is_integer ? 1 : 0) - result;
    if (!scale_) return is_integer ? result : result * grid::spacing;
    if (is_integer && !mixed_) return result;
    result.add(as_var(*scale_), result.constant());
    result.set_constant(is_negated(literal) && !is_integer ? grid::spacing : 0);
    return result;
  }

  /// Of an inequality or an equation. False if there is a `conflict` already.
  bool assume(proof::Formula literal) {
    budget_.spend(30 + 10 * terms_[literal].sum.parts.size());
    Linear sum = excess(literal);
    const bool is_equation = terms_[literal].kind == proof::Kind::zero;
    if (sum.is_constant()) {
      const int sign = sum.constant().sign();
      if (sign > 0 || (sign < 0 && is_equation)) absurd_ = {literal, sign};
      return !absurd_;
    }
    const bool flip = sum.monomials().front().coefficient.sign() < 0;
    if (flip) sum *= -1;
    const Integer value = -sum.constant();
    sum.set_constant(0);
    const Column column = simplex.column_for(sum);
    const auto limit = [&](Side side, int sign) {
      reasons_.emplace_back(literal, sign);
      return simplex.assert_bound(column, side, value, static_cast<Lit>(reasons_.size()));
    };
    const Side side = flip ? lower_end : upper_end;
    return limit(side, 1) && (!is_equation || limit(opposite(side), -1));
  }

  /// Once for each failure of `assume` or of the simplex.
  std::vector<proof::Rules::Weighted> conflict() {
    std::vector<proof::Rules::Weighted> weighted;
    if (absurd_) weighted.push_back(*std::exchange(absurd_, std::nullopt));
    for (const Premise &premise : weighted.empty() ? simplex.conflict() : std::span<const Premise>()) {
      if (premise.reason == Lit::none) continue;
      const auto [literal, sign] = reasons_[code(premise.reason) - 1];
      weighted.push_back({literal, {}});
      (premise.weight * sign).to_mpz(weighted.back().weight.get_mpz_t());
    }
    aliases_.balance(terms_, weighted);
    return weighted;
  }

  Simplex simplex;
  HashMap<proof::Term, Column> columns;

private:
  Budget &budget_;
  const proof::Terms &terms_;
  Aliases aliases_;
  /// A literal that the aliases alone refute.
  std::optional<proof::Rules::Weighted> absurd_;
  std::optional<Column> scale_;
  bool mixed_ = false;
  /// The reason of a bound is its place here, from 1. An equation's second bound has a negative weight.
  std::vector<std::pair<proof::Formula, int>> reasons_;
};

/// Splits that refute the literals over the integers, if the solver finds some at its first attempt.
std::optional<SplitHints> search_splits(const Context &context, proof::Terms &terms,
                                        const std::vector<proof::Formula> &literals) {
  LiteralBounds bounds(context, terms);
  for (const proof::Formula literal : literals) bounds.assume(literal);
  Splits splits;
  if (!bounds.simplex.check() ||
      !std::holds_alternative<IntegerCheck::Conflict>(IntegerCheck(context, bounds.simplex).run(&splits)))
    return std::nullopt;
  HashMap<Column, proof::Term> unknowns;
  for (const auto &[term, column] : bounds.columns) unknowns.emplace(column, term);
  return hints_from(splits, [&](const Linear &term) {
    proof::Sum sum;
    term.constant().to_mpz(sum.constant.get_mpz_t());
    for (const auto &[var, coefficient] : term.monomials()) {
      sum.parts.push_back({unknowns.at(as_column(var)), {}});
      coefficient.to_mpz(sum.parts.back().coefficient.get_mpz_t());
    }
    return terms.at_most_zero(std::move(sum));
  });
}

class LinearRefuter {
public:
  LinearRefuter(const Context &context, proof::Rules &rules)
      : context_(context), rules_(rules), bounds_(context, rules.terms) {}

  std::optional<proof::Fact> run(std::span<const proof::Formula> literals, const SplitHints &hints) {
    bounds_.allow_strict(literals);
    bounds_.use_aliases(literals);
    for (const proof::Formula literal : literals) {
      const proof::Kind kind = rules_.terms[literal].kind;
      if (kind == proof::Kind::zero && is_negated(literal)) {
        disequations_.push_back(literal);
      } else if (kind == proof::Kind::zero || kind == proof::Kind::at_most) {
        if (!bounds_.assume(literal)) return rules_.farkas(bounds_.conflict());
        assumed_.push_back(literal);
      }
    }
    // Nearly always one disequation is enough. Splitting on each in turn spares a recursion through all the others.
    if (disequations_.size() > 1) {
      const std::vector<proof::Formula> all = disequations_;
      for (const proof::Formula literal : all) {
        disequations_ = {literal};
        if (const std::optional<proof::Fact> fact = refute({}, 0)) return fact;
      }
      disequations_ = all;
    }
    return refute(hints, 0);
  }

private:
  static bool is_leaf(proof::Formula split) { return positive(split) == proof::Formula::truth; }

  static std::size_t end_of(const std::vector<proof::Formula> &tree, std::size_t node) {
    for (std::size_t open = 1; open > 0 && node < tree.size(); ++node) is_leaf(tree[node]) ? --open : ++open;
    return node;
  }

  int sign_of_excess(proof::Formula literal) { return bounds_.simplex.value(bounds_.excess(literal)).sign(); }

  std::optional<proof::Fact> refute_under(proof::Formula literal, const SplitHints &hints, std::size_t node) {
    const Simplex::Trial trial(bounds_.simplex);
    if (!bounds_.assume(literal)) return rules_.farkas(bounds_.conflict());
    assumed_.push_back(literal);
    const std::optional<proof::Fact> fact = refute(hints, node);
    assumed_.pop_back();
    return fact;
  }

  /// Refutes the bounds with the help of the cuts, and of the subtree that starts at `node`.
  std::optional<proof::Fact> refute(const SplitHints &hints, std::size_t node) {
    if (!bounds_.simplex.check()) return rules_.farkas(bounds_.conflict());
    const auto again = [&](proof::Formula literal) { return refute_under(literal, hints, node); };
    for (const proof::Formula cut : hints.cuts)
      if (!is_leaf(cut) && sign_of_excess(cut) > 0 && sign_of_excess(!cut) > 0)
        return by_cases(rules_, cut, !cut, {}, again);
    if (node < hints.tree.size() && !is_leaf(hints.tree[node])) {
      const proof::Formula first = hints.tree[node];
      return by_cases(rules_, first, !first, {}, [&](proof::Formula literal) {
        return refute_under(literal, hints, literal == first ? node + 1 : end_of(hints.tree, node + 1));
      });
    }
    for (const proof::Formula literal : disequations_)
      if (sign_of_excess(!literal) == 0) {
        const proof::Fact cover = rules_.trichotomy(!literal);
        return by_cases(rules_, rules_.clause(cover)[1], rules_.clause(cover)[2], cover, again);
      }
    const auto found = hints.search ? search_splits(context_, rules_.terms, assumed_) : std::nullopt;
    return found ? refute(*found, 0) : std::nullopt;
  }

  const Context &context_;
  proof::Rules &rules_;
  LiteralBounds bounds_;
  std::vector<proof::Formula> assumed_, disequations_;
};

} // namespace

std::optional<proof::Fact> refute_linear(const Context &context, proof::Rules &rules,
                                         std::span<const proof::Formula> literals, const SplitHints &hints) {
  return LinearRefuter(context, rules).run(literals, hints);
}

} // namespace trawl::check
