#include "solver/term/print.hpp"
#include "src/api/access.hpp"
#include "src/syntax/names.hpp"

#include <charconv>
#include <ostream>

namespace trawl::api {

struct Term::Impl {
  Access::Owner owner;
  std::variant<Linear, Formula> value;
  /// 0 unless it is a real.
  Integer denominator = 0;
};

namespace {

/// The context of the operands of one operation.
class Operands {
public:
  Operands(std::initializer_list<std::reference_wrapper<const Term>> operands) {
    for (const Term &operand : operands)
      if (!owner_) owner_ = Access::owner(operand);
  }

  /// Constants fold, so that nothing is ever put into the spare store.
  TermStore &terms() { return owner_ ? owner_->terms : spare_.emplace(); }
  const Linear &linear(const Term &term) const { return Access::linear(owner_, term); }
  /// The numerator and the denominator.
  auto number(const Term &term) const {
    require(term.sort() < Sort::array, "expected a number");
    return Access::fraction(owner_, term);
  }
  /// A positive multiple of `a - b`.
  Linear difference(const Term &a, const Term &b) const {
    return number(a).first * number(b).second - number(b).first * number(a).second;
  }
  Term result(Linear numerator, Integer denominator, bool real) const {
    return real ? Access::real(owner_, std::move(numerator), std::move(denominator)) : result(std::move(numerator));
  }
  Formula formula(const Term &term) const { return Access::formula(owner_, term); }
  template <class Value> Term result(Value value) const { return Access::term(owner_, std::move(value)); }

private:
  Access::Owner owner_;
  std::optional<TermStore> spare_;
};

template <class Value, class Impl>
const Value &checked(const Access::Owner &owner, const Impl &impl, const char *wanted) {
  require(!impl.owner || (owner && &impl.owner->terms == &owner->terms), "the term belongs to another context");
  require(std::holds_alternative<Value>(impl.value), wanted);
  return std::get<Value>(impl.value);
}

bool any_real(const Term &a, const Term &b) { return a.sort() == Sort::real || b.sort() == Sort::real; }

} // namespace

const Access::Owner &Access::owner(const Term &term) { return term.impl_->owner; }

Term Access::term(Owner owner, Linear linear) {
  const int denominator = linear.has_real() ? 1 : 0;
  return Term(std::make_shared<const Term::Impl>(Term::Impl{std::move(owner), std::move(linear), denominator}));
}

Term Access::real(Owner owner, Linear numerator, Integer denominator) {
  const Integer common = gcd(gcd(numerator.content(), numerator.constant()), denominator);
  numerator.divide(common);
  return Term(std::make_shared<const Term::Impl>(
      Term::Impl{std::move(owner), std::move(numerator), exact_div(denominator, common)}));
}

trawl::Sort Access::sort(const Term &term) {
  const Linear *linear = std::get_if<Linear>(&term.impl_->value);
  return linear == nullptr                   ? trawl::Sort::boolean
         : term.impl_->denominator.is_zero() ? linear->sort()
                                             : trawl::Sort::real;
}

Term Access::term(Owner owner, Formula formula) {
  return Term(std::make_shared<const Term::Impl>(Term::Impl{std::move(owner), formula}));
}

Term Access::term(const Owner &owner, Var var) {
  return var.is_bool() ? term(owner, owner->terms.variable(var)) : term(owner, Linear(var));
}

Term Access::constant(const Owner &owner, trawl::Sort sort, const Value &value) {
  if (is_compound(sort)) return term(owner, owner->terms.operations.constant(sort, value));
  if (sort == trawl::Sort::real) return real(nullptr, value.number().numerator(), value.number().denominator());
  return sort == trawl::Sort::boolean ? Term(value.truth()) : term(nullptr, Linear(value.integer()));
}

Value Access::value(const Term &term) {
  if (term.sort() == Sort::boolean) return Value::of(term.to_bool());
  const auto [sum, denominator] = fraction(owner(term), term);
  const std::optional<Value> value = sum.is_constant() ? sum.constant() : owner(term)->terms.operations.value(sum);
  require(value.has_value(), "the term is not a constant");
  return Value(value->number() / denominator);
}

std::pair<const Linear &, const Integer &> Access::fraction(const Owner &owner, const Term &term) {
  static const Integer one = 1;
  const Integer &denominator = term.impl_->denominator;
  return {checked<Linear>(owner, *term.impl_, "expected an integer term, not a formula"),
          denominator.is_zero() ? one : denominator};
}

const Linear &Access::linear(const Owner &owner, const Term &term) {
  require(term.impl_->denominator <= 1, "a real with a denominator cannot stand here");
  return fraction(owner, term).first;
}

Formula Access::formula(const Owner &owner, const Term &term) {
  return checked<Formula>(owner, *term.impl_, "expected a formula, not an integer term");
}

void Access::bind(Substitution &substitution, const Owner &owner, Var var, const Term &value) {
  if (var.is_bool())
    substitution.set(var, formula(owner, value));
  else if (sort(value) != var.sort() && !(var.is_real() && value.sort() == Sort::integer))
    throw std::invalid_argument("the term does not have the variable's sort");
  else if (var.is_real() && fraction(owner, value).first.is_constant())
    substitution.assign(var, Access::value(value));
  else
    substitution.set(var, linear(owner, value));
}

std::optional<Var> Access::variable(const Owner &owner, const Term &term) {
  if (term.sort() == Sort::boolean) {
    const Formula value = formula(owner, term);
    return value.kind() == Kind::variable && !value.negated() ? std::optional(value.var()) : std::nullopt;
  }
  const auto [value, denominator] = fraction(owner, term);
  return value.is_variable() && denominator.is_one() && value.sort() == sort(term) ? std::optional(value.var())
                                                                                   : std::nullopt;
}

Term Term::integer(const std::string &digits) { return Access::term(nullptr, Linear(Integer::parse(digits))); }

Term Term::boolean(bool value) { return Access::term(nullptr, Formula::constant(value)); }

Type Term::type() const { return Access::type(impl_->owner, Access::sort(*this)); }

Sort Term::sort() const { return type().sort(); }

std::string Term::to_string() const {
  const VarNames names = [&](Var var) {
    const TermStore &terms = impl_->owner->terms;
    return impl_->owner->own ? syntax::symbol_text(terms.name(var)) : describe(terms, var);
  };
  if (const Formula *formula = std::get_if<Formula>(&impl_->value)) return to_smtlib(*formula, names);
  const auto [sum, denominator] = Access::fraction(impl_->owner, *this);
  if (sort() == Sort::real && sum.is_constant()) return to_smtlib(Sorts(), trawl::Sort::real, Access::value(*this));
  const std::string text = to_smtlib(sum, names, impl_->owner ? &impl_->owner->terms.operations : nullptr);
  return denominator.is_one() ? text : "(/ " + text + " " + denominator.to_string() + ".0)";
}

std::int64_t Term::to_int64() const {
  const Linear &value = Access::linear(impl_->owner, *this);
  require(value.is_constant(), "the term is not a constant");
  const std::string digits = value.constant().to_string();
  std::int64_t number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc())
    throw std::out_of_range(digits + " does not fit in 64 bits");
  return number;
}

bool Term::to_bool() const {
  const Formula value = Access::formula(impl_->owner, *this);
  require(value.kind() == Kind::truth, "the formula is not a constant");
  return value.is_true();
}

Term operator+(const Term &a, const Term &b) {
  const Operands of{a, b};
  return of.result(of.difference(a, -b), of.number(a).second * of.number(b).second, any_real(a, b));
}

Term operator-(const Term &a, const Term &b) { return a + -b; }

Term operator-(const Term &a) { return a * -1; }

Term operator*(const Term &a, const Term &b) {
  const Operands of{a, b};
  const Linear &left = of.number(a).first, &right = of.number(b).first;
  require(left.is_constant() || right.is_constant(), "a product of variables is not linear");
  return of.result(left.is_constant() ? right * left.constant() : left * right.constant(),
                   of.number(a).second * of.number(b).second, any_real(a, b));
}

Term operator/(const Term &a, const Term &b) {
  const Operands of{a, b};
  const auto [divisor, below] = of.number(b);
  require(divisor.is_constant() && !divisor.constant().is_zero(), "a divisor is a constant other than zero");
  return a * Access::real(nullptr, below * divisor.constant().sign(), abs(divisor.constant()));
}

Term operator==(const Term &a, const Term &b) {
  Operands of{a, b};
  if (a.sort() == Sort::boolean) return of.result(of.terms().iff(of.formula(a), of.formula(b)));
  if (a.sort() < Sort::array) return of.result(of.terms().zero(of.difference(a, b)));
  require(Access::sort(a) == Access::sort(b), "the terms have different sorts");
  return of.result(of.terms().eq(of.linear(a), of.linear(b)));
}

Term operator!=(const Term &a, const Term &b) { return !(a == b); }

Term operator<=(const Term &a, const Term &b) {
  Operands of{a, b};
  return of.result(of.terms().at_most_zero(of.difference(a, b)));
}

Term operator<(const Term &a, const Term &b) { return !(b <= a); }

Term operator>=(const Term &a, const Term &b) { return b <= a; }

Term operator>(const Term &a, const Term &b) { return !(a <= b); }

Term divides(const Term &modulus, const Term &term) {
  Operands of{modulus, term};
  require(modulus.sort() == Sort::integer && term.sort() == Sort::integer, "divisibility is of integers");
  const Linear &divisor = of.linear(modulus);
  require(divisor.is_constant() && !divisor.constant().is_zero(), "a modulus is a constant other than zero");
  return of.result(of.terms().divides(divisor.constant(), of.linear(term)));
}

Term operator!(const Term &a) {
  const Operands of{a};
  return of.result(!of.formula(a));
}

Term operator&&(const Term &a, const Term &b) {
  Operands of{a, b};
  return of.result(of.terms().conjunction({of.formula(a), of.formula(b)}));
}

Term operator||(const Term &a, const Term &b) { return !(!a && !b); }

Term implies(const Term &a, const Term &b) { return !a || b; }

Term ite(const Term &condition, const Term &then, const Term &otherwise) {
  Operands of{condition, then, otherwise};
  return of.result(of.terms().ite(of.formula(condition), of.formula(then), of.formula(otherwise)));
}

std::ostream &operator<<(std::ostream &out, const Term &term) { return out << term.to_string(); }

std::ostream &operator<<(std::ostream &out, Answer answer) {
  return out << (answer == Answer::sat ? "sat" : answer == Answer::unsat ? "unsat" : "unknown");
}

} // namespace trawl::api
