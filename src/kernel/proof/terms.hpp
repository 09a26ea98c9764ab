// The language of proofs: terms and quantifier-free formulas. The comments here are their meaning.
#pragma once

#include "src/kernel/proof/sorts.hpp"
#include "src/kernel/proof/unique.hpp"

#include <gmpxx.h>

namespace trawl::kernel::proof {

/// A number in `Terms`.
enum class Term : std::uint32_t {};
/// Twice a number in `Terms`, plus one for a negation.
enum class Formula : std::uint32_t { truth, falsity };

constexpr Formula operator!(Formula formula) { return Formula{static_cast<std::uint32_t>(formula) ^ 1U}; }
constexpr bool is_negated(Formula formula) { return (static_cast<std::uint32_t>(formula) & 1U) != 0; }
constexpr Formula positive(Formula formula) { return is_negated(formula) ? !formula : formula; }

/// Numeric terms with integer coefficients, and a constant. Inside a node, the terms are in order and are no sums
/// themselves, and no coefficient is zero.
struct Sum {
  struct Part {
    Term term;
    mpz_class coefficient;
    friend bool operator==(const Part &, const Part &) = default;
  };
  std::vector<Part> parts = {};
  mpz_class constant = {};

  /// Adds `factor * other`.
  void add(const Sum &other, const mpz_class &factor);
  friend bool operator==(const Sum &, const Sum &) = default;
};

/// All functions are total. An integer may stand where a real is expected.
enum class Op : std::uint8_t {
  variable,  ///< told from the others of its sort by `index`
  sum,       ///< its node's `sum`
  product,   ///< of two integers
  quotient,  ///< of two integers, so that the remainder is not negative; 0 for the divisor 0
  fraction,  ///< the real quotient of two integers; 0 for the divisor 0
  select,    ///< of an array and an index
  store,     ///< of an array, an index and an element
  fill,      ///< the array that has one element everywhere
  construct, ///< constructor `index` on its fields
  field,     ///< field `place` under constructor `index`; the default value under another constructor
  tag,       ///< the number of the constructor
  fold,      ///< an integer, by the recursion `Fold(index)` on a datatype; see folds.cpp

  // Only proofs need the last three. They name things that exist, so that no rule needs a fresh variable.
  height,     ///< of a term of a datatype, as a tree of constructors
  difference, ///< of two arrays: some index at which they differ, if they do
  /// Of an array with infinitely many indices: the element that it has at all but finitely many. If there is none, it
  /// is the default value.
  usual,
};

enum class Fold : std::uint8_t { size, sum, first, last, least, greatest };

struct Function {
  Op op;
  /// Of the result. It need be given only for `variable`, `fill` and `construct`.
  Sort sort = {};
  std::uint64_t index = 0;
  std::uint32_t place = 0;
  friend auto operator<=>(const Function &, const Function &) = default;
};

struct TermNode {
  Function function;
  std::vector<Term> arguments = {};
  Sum sum = {};

  std::size_t hash() const;
  friend bool operator==(const TermNode &, const TermNode &) = default;
};

enum class Kind : std::uint8_t {
  truth,
  variable,    ///< told from the others by `name`
  at_most,     ///< `sum <= 0`
  zero,        ///< `sum = 0`
  same,        ///< the `sides`, arrays or terms of a datatype, are equal
  conjunction, ///< of the `children`, which are in order
  ite,         ///< the `children` are the condition and the two branches
};

struct FormulaNode {
  Kind kind;
  std::uint64_t name = 0;
  Sum sum = {};
  std::vector<Term> sides = {};
  std::vector<Formula> children = {};

  std::size_t hash() const;
  friend bool operator==(const FormulaNode &, const FormulaNode &) = default;
};

/// Makes terms and formulas, and refuses those that are not well sorted. Sums and atoms get a normal form, so that
/// `2x < 4` and `x <= 1` are one formula over the integers. Nothing else is simplified.
class Terms {
public:
  Terms() { formulas_.number({Kind::truth}); }

  const TermNode &operator[](Term term) const { return terms_[static_cast<std::uint32_t>(term)]; }
  /// The node, whatever the sign.
  const FormulaNode &operator[](Formula formula) const { return formulas_[static_cast<std::uint32_t>(formula) / 2]; }
  Sort sort(Term term) const { return (*this)[term].function.sort; }
  bool is_integer(const Sum &sum) const;
  /// A numeric term as a sum.
  Sum linear(Term term) const;
  /// Formulas have numbers below this.
  std::size_t formula_count() const { return 2 * formulas_.size(); }

  Term apply(Function function, std::vector<Term> arguments);
  Term sum(Sum sum);
  Term number(const mpz_class &value) { return sum({{}, value}); }
  /// Like `apply`, but with the factors in order, and a sum if one is a number.
  Term product(Term a, Term b);
  Term default_value(Sort sort);

  Formula variable(std::uint64_t name) { return make({Kind::variable, name}); }
  Formula at_most_zero(Sum sum);
  Formula zero(Sum sum);
  Formula equal(Term a, Term b);
  /// `a <= b`.
  Formula at_most(Term a, Term b) { return at_most_zero({{{a, 1}, {b, -1}}}); }
  Formula has_constructor(Term term, std::uint64_t constructor);
  Formula conjunction(std::vector<Formula> children);
  Formula ite(Formula condition, Formula then, Formula otherwise);

  Sorts sorts;

private:
  Formula make(FormulaNode node);
  Sort result(const Function &function, const std::vector<Term> &arguments) const;
  Sum normalised(Sum sum) const;

  Unique<TermNode> terms_;
  Unique<FormulaNode> formulas_;
};

} // namespace trawl::kernel::proof
