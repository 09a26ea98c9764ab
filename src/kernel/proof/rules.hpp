#pragma once

#include "src/kernel/proof/terms.hpp"

#include <functional>
#include <span>

namespace trawl::kernel::proof {

/// A disjunction of formulas, which are called its literals.
using Clause = std::vector<Formula>;
/// The number of a clause that has been proved.
enum class Fact : std::uint32_t {};

/// The rules of proof. Each checks its arguments, and either throws a `Refusal` or returns a new fact. There is no
/// other way to make one, so every fact follows from what a `Checker` has assumed, whoever calls the rules and with
/// whatever arguments. A proof is a sequence of such calls, as in Milner's LCF.
class Rules {
public:
  /// Is told of the work, in ticks. It may throw, which leaves all facts as they are.
  using Spend = std::function<void(std::size_t)>;
  struct Weighted {
    Formula literal;
    mpz_class weight;
  };

  /// Until the next rule is applied.
  std::span<const Formula> clause(Fact fact) const { return item(facts_, fact).clause; }

  // Logic.

  /// A conjunction implies each of its children.
  Fact conjunct(Formula conjunction, Formula child);
  /// The children imply their conjunction.
  Fact conjoin(Formula conjunction);
  /// An `ite`, of either sign, implies the branch that the value of its condition selects.
  Fact branch(Formula ite, bool condition);
  /// The clause, if unit propagation refutes its negation in one pass over the premises.
  Fact resolve(Clause clause, std::span<const Fact> premises);

  // Linear arithmetic. A split on an integer sum needs no rule, since `t <= c` is the negation of `t >= c + 1`.

  /// Not all these inequalities and equations hold, since their weighted sum is absurd (Farkas's lemma).
  Fact farkas(std::span<const Weighted> premises);
  /// A numeric equation holds, or one of the two strict inequalities.
  Fact trichotomy(Formula equation);

  // Equality.

  /// If each term equals the next, then the first equals the last.
  Fact transitivity(std::span<const Term> chain);
  /// Two applications of one function are equal if their arguments are.
  Fact congruence(Term a, Term b);

  // Arrays. A reading is a `select`, or `usual`.

  /// A reading of `fill(v)` is `v`.
  Fact read_fill(Term reading);
  /// `select(store(a, i, v), j)` is `v` if `i = j`.
  Fact read_stored(Term select);
  /// A reading of `store(a, i, v)` is that of `a`, unless it is a `select` at `i`.
  Fact read_past(Term reading);
  /// Two arrays are equal if they agree at their `difference`.
  Fact array_extensionality(Term a, Term b);

  // Datatypes.

  /// The tag is the number of a constructor: it is not negative, or for `above`, less than their count.
  Fact tag_range(Term term, bool above);
  /// A constructed term has its constructor.
  Fact constructed_tag(Term construct);
  /// A constructed term has its argument as a field.
  Fact constructed_field(Term construct, std::uint32_t place);
  /// A field is the default value under another constructor.
  Fact absent_field(Term field);
  /// A field under its own constructor is less high than the whole, so no term is a part of itself.
  Fact lower_field(Term field);
  /// Two terms are equal if they have one constructor and the same fields under it.
  Fact datatype_extensionality(Term a, Term b);
  /// The definition of a fold, if its term has this constructor.
  Fact unfold(Term fold, std::uint32_t constructor);
  /// The size is not negative.
  Fact natural_size(Term term);

  // Products and quotients.

  /// Says what a quotient is, if its divisor has this sign.
  Fact division(Term quotient, int sign);
  /// A fraction times its denominator, a positive number, is its numerator.
  Fact numerator(Term fraction);
  /// The product of two integers is not negative if neither is.
  Fact product_sign(Term a, Term b);
  /// The product of two integers is zero if the first is.
  Fact product_zero(Term a, Term b);
  /// A term equals its `expanded` form.
  Fact expansion(Term term);
  /// The term with its products multiplied out, but not the products inside those.
  Term expanded(Term term);

  Terms terms;

private:
  friend class Checker;
  /// Frames of assumptions are numbered as they are opened, so an inner one has a higher number.
  using Frame = std::uint64_t;
  struct Entry {
    Clause clause;
    /// The innermost frame with an assumption that it rests on.
    Frame frame;
  };

  explicit Rules(Spend spend) : spend_(std::move(spend)) {}
  Fact record(Clause clause, Frame frame = 0);
  /// Refuses a fact whose frame has been closed.
  const Entry &standing(Fact fact) const;
  const TermNode &application(Term term, Op op) const;
  /// The array that is read.
  const TermNode &subject_of(Term reading, Op op) const;
  std::vector<Term> factors(Term term);

  Spend spend_;
  std::vector<Entry> facts_;
  /// Whether each frame is open.
  std::vector<bool> open_{true};
  /// For `resolve`: a formula is true if it has the mark of the present call.
  std::vector<std::uint64_t> marks_;
  std::uint64_t mark_ = 0;
};

} // namespace trawl::kernel::proof
