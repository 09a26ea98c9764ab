#pragma once

#include "src/format/limits.hpp"
#include "src/lower/roles.hpp"

#include <deque>
#include <functional>

namespace trawl::lower {

/// A term of the input that is no formula. Equal structure means equal numbers, and parts have lower ones.
enum class TermId : std::uint32_t {};

/// SMT-LIB's terms, which unlike `Linear` may hold `ite`, `div` and `mod`. Where a comparison cannot absorb one
/// of these, a variable stands for it. Each such variable has a definition that gives it exactly one value, whatever
/// the other variables are; so the definitions can be conjoined at the top of a formula, in any polarity.
class TermTable {
public:
  enum class Comparison { equal, at_most };

  TermTable(TermStore &terms, Roles &roles, format::Expansion &expansion)
      : terms_(terms), roles_(roles), expansion_(expansion) {}

  /// Uses of an `ite` count as shared only within one command.
  void start_command() { ++command_; }

  std::size_t size() const { return table_.size(); }

  /// A real one may have integer variables, or none.
  TermId make(Linear term, bool real = false);
  TermId as_real(TermId term);
  /// The real that is the term over a positive denominator, and the reverse.
  TermId fraction(TermId numerator, const Integer &denominator);
  std::pair<TermId, Integer> as_fraction(TermId term) const;
  /// The greatest integer that a real is not below.
  TermId floor(TermId real);
  /// A new integer variable between two bounds, which stand as its definition.
  Var ranged(const Integer &low, const Integer &high, std::string_view name);
  bool is_ranged(Var var) const { return ranges_.contains(var); }
  /// A new variable with this definition. The caller answers for what it says beyond giving the variable one value.
  Var constrained(Sort sort, const std::function<Formula(Var)> &definition);
  /// Likewise, but the definition is made only when it is needed.
  Var deferred(std::function<Formula(Var)> definition);
  /// What depends on the defined variable shall depend on the variables of these formulas too.
  void accompany(Var var, std::vector<Formula> formulas) { companions_.emplace(var, std::move(formulas)); }
  /// With `subtract`, the first operand minus the others.
  TermId sum(std::span<const TermId> operands, bool subtract);
  TermId scaled(TermId term, const Integer &factor);
  /// None if it is not linear.
  std::optional<TermId> product(TermId a, TermId b);
  TermId ite(Formula condition, TermId then, TermId otherwise);
  /// These two are Euclidean, and require a divisor other than zero.
  TermId quotient(TermId term, const Integer &divisor);
  TermId remainder(TermId term, const Integer &divisor);
  /// An equal term that is cheap to copy: a long sum becomes a variable, which keeps nested sums linear in time.
  TermId shortened(TermId term);
  Formula compare(Comparison comparison, TermId a, TermId b) { return compare(comparison, a, b, 0); }

  /// Null unless the term is a number.
  const Integer *constant(TermId term) const;
  const Linear &linear(TermId term);
  /// A variable that equals the term, or the formula.
  Var variable(TermId term);
  Var variable(Formula formula);

  Formula definition(Var var);
  /// The defined variables that `formula` and `vars` depend on, however indirectly, but for those that are `known`.
  std::vector<Var> dependencies(Formula formula, std::span<const Var> vars = {}, const HashSet<Var> &known = {});

private:
  enum class Shape : std::uint8_t { linear, choice, remainder, fraction };

  struct Term {
    Shape shape = Shape::linear;
    Sort sort = Sort::integer;
    /// The term itself; for the other shapes, zero until `linear` is asked for it.
    Linear linear = {};
    /// `ite(condition, first, second)`, or `first mod second` or `first / second` with a positive constant.
    Formula condition = {};
    TermId first = {}, second = {};
    /// The number of leaves, if they are few and all constants; else 0.
    std::uint32_t constant_leaves = 0;
    /// The last command in which a comparison absorbed this choice.
    std::uint32_t lifted_in = 0;
  };

  struct Key {
    const Term *term;
    std::size_t hash() const;
    bool operator==(const Key &other) const;
  };

  /// A variable that equals `term`, or that is the quotient of that remainder. Booleans have only the formula.
  struct Definition {
    TermId term = {};
    bool is_quotient = false;
    std::optional<Formula> formula = {};
    std::function<Formula(Var)> deferred = {};
  };

  Term &at(TermId term) { return table_[static_cast<std::size_t>(term)]; }
  const Term &at(TermId term) const { return table_[static_cast<std::size_t>(term)]; }
  TermId intern(Term term);
  Var name(TermId term);
  Var quotient_variable(TermId remainder);
  bool lifting(TermId term, TermId other, unsigned depth) const;
  Formula compare(Comparison comparison, TermId a, TermId b, unsigned depth);
  Formula lift(Comparison comparison, TermId a, TermId b, TermId choice, unsigned depth);
  Formula atom(Comparison comparison, TermId a, TermId b);
  bool is_real(TermId term) const { return at(term).sort == Sort::real; }

  TermStore &terms_;
  Roles &roles_;
  format::Expansion &expansion_;
  std::uint32_t command_ = 1;
  std::deque<Term> table_;
  tsl::robin_map<Key, TermId, Hash, std::equal_to<>, std::allocator<std::pair<Key, TermId>>, true> unique_;
  HashMap<TermId, Var> names_, quotients_;
  HashMap<Formula, Var> formula_names_;
  HashMap<Var, Definition> definitions_;
  HashMap<Var, std::vector<Formula>> companions_;
  HashMap<Var, std::pair<Integer, Integer>> ranges_;
};

} // namespace trawl::lower
