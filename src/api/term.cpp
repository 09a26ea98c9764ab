#include "solver/term/print.hpp"
#include "src/api/language.hpp"
#include "src/format/smtlib/printer.hpp"
#include "src/syntax/names.hpp"

#include <charconv>
#include <ostream>

namespace trawl::api {

struct Term::Impl {
  const Form &form() const {
    if (offset != 0) stored.value = shifted(owner->terms, std::get<Formula>(stored.value), std::exchange(offset, 0));
    return stored;
  }

  Access::Owner owner;
  mutable Form stored;
  /// The steps by which a formula has yet to be moved.
  mutable Step offset = 0;
};

namespace {

/// The context of the operands of one operation on normal forms.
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
  require(!std::holds_alternative<syntax::Term>(impl.form().value),
          "only terms of linear arithmetic, and of arrays and datatypes over it, can stand here");
  require(std::holds_alternative<Value>(impl.form().value), wanted);
  return std::get<Value>(impl.form().value);
}

bool are_normal(const Term &a, const Term &b) { return Access::is_normal(a) && Access::is_normal(b); }

Term arithmetic(syntax::Op on_numbers, syntax::Op on_words, const std::vector<Term> &operands) {
  const auto is_word = [](const Term &each) { return each.sort() == Sort::bitvector; };
  return applied(std::ranges::any_of(operands, is_word) ? on_words : on_numbers, operands);
}

bool any_real(const Term &a, const Term &b) { return a.sort() == Sort::real || b.sort() == Sort::real; }

} // namespace

const Access::Owner &Access::owner(const Term &term) { return term.impl_->owner; }

const Form &Access::form(const Term &term) { return term.impl_->form(); }

Term Access::term(Owner owner, Form form) {
  return Term(std::make_shared<const Term::Impl>(Term::Impl{std::move(owner), std::move(form)}));
}

Term Access::term(Owner owner, Linear linear) {
  const int denominator = linear.has_real() ? 1 : 0;
  return term(std::move(owner), Form{std::move(linear), denominator});
}

Term Access::real(Owner owner, Linear numerator, Integer denominator) {
  const Integer common = gcd(gcd(numerator.content(), numerator.constant()), denominator);
  numerator.divide(common);
  return term(std::move(owner), Form{std::move(numerator), exact_div(denominator, common)});
}

trawl::Sort Access::sort(const Term &term) {
  if (std::holds_alternative<Formula>(form(term).value)) return trawl::Sort::boolean;
  return form(term).denominator.is_zero() ? linear(owner(term), term).sort() : trawl::Sort::real;
}

Term Access::term(Owner owner, Formula formula) { return term(std::move(owner), Form{formula}); }

Term Access::term(Owner owner, Formula formula, Step offset) {
  return Term(std::make_shared<const Term::Impl>(Term::Impl{std::move(owner), Form{formula}, offset}));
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
  const Integer &denominator = form(term).denominator;
  return {checked<Linear>(owner, *term.impl_, "expected an integer term, not a formula"),
          denominator.is_zero() ? one : denominator};
}

const Linear &Access::linear(const Owner &owner, const Term &term) {
  require(form(term).denominator <= 1, "a real with a denominator cannot stand here");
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
  if (!is_normal(term)) return std::nullopt;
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

Type Term::type() const {
  const auto *typed = std::get_if<syntax::Term>(&impl_->form().value);
  if (typed == nullptr) return Access::type(impl_->owner, Access::sort(*this));
  Language language(impl_->owner);
  return language.type(language.terms.sort(*typed));
}

Sort Term::sort() const {
  // The parts of extensions ask often, so the common cases make no type.
  if (std::holds_alternative<Formula>(impl_->form().value)) return Sort::boolean;
  if (!impl_->form().denominator.is_zero()) return Sort::real;
  return Access::is_normal(*this) && Access::sort(*this) == trawl::Sort::integer ? Sort::integer : type().sort();
}

std::string Term::to_string() const {
  if (const auto *typed = std::get_if<syntax::Term>(&impl_->form().value)) {
    const syntax::Terms &terms = Language(impl_->owner).terms;
    if (terms.op(*typed) == syntax::Op::value)
      return smtlib::value_text(terms, terms.sort(*typed), terms.value(*typed));
    return smtlib::Printer(terms).text(*typed);
  }
  const VarNames names = [&](Var var) {
    const TermStore &terms = impl_->owner->terms;
    return impl_->owner->own ? syntax::symbol_text(terms.name(var)) : describe(terms, var);
  };
  if (const Formula *formula = std::get_if<Formula>(&impl_->form().value)) return to_smtlib(*formula, names);
  const auto [sum, denominator] = Access::fraction(impl_->owner, *this);
  if (sort() == Sort::real && sum.is_constant()) return to_smtlib(Sorts(), trawl::Sort::real, Access::value(*this));
  const std::string text = to_smtlib(sum, names, impl_->owner ? &impl_->owner->terms.operations : nullptr);
  return denominator.is_one() ? text : "(/ " + text + " " + denominator.to_string() + ".0)";
}

std::int64_t Term::to_int64() const {
  if (sort() == Sort::bitvector) return applied(syntax::Op::ubv_to_int, {*this}).to_int64();
  require(Access::is_normal(*this), "the term is not a constant number");
  const Linear &value = Access::linear(impl_->owner, *this);
  require(value.is_constant(), "the term is not a constant");
  const std::string digits = value.constant().to_string();
  std::int64_t number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec != std::errc())
    throw std::out_of_range(digits + " does not fit in 64 bits");
  return number;
}

bool Term::to_bool() const {
  require(Access::is_normal(*this), "the term is not a constant formula");
  const Formula value = Access::formula(impl_->owner, *this);
  require(value.kind() == Kind::truth, "the formula is not a constant");
  return value.is_true();
}

Term operator+(const Term &a, const Term &b) {
  if (!are_normal(a, b)) return arithmetic(syntax::Op::plus, syntax::Op::bvadd, {a, b});
  const Operands of{a, b};
  return of.result(of.difference(a, -b), of.number(a).second * of.number(b).second, any_real(a, b));
}

Term operator-(const Term &a, const Term &b) {
  return are_normal(a, b) ? a + -b : arithmetic(syntax::Op::minus, syntax::Op::bvsub, {a, b});
}

Term operator-(const Term &a) {
  return Access::is_normal(a) ? a * -1 : arithmetic(syntax::Op::minus, syntax::Op::bvneg, {a});
}

Term operator*(const Term &a, const Term &b) {
  if (!are_normal(a, b)) return arithmetic(syntax::Op::times, syntax::Op::bvmul, {a, b});
  const Operands of{a, b};
  const Linear &left = of.number(a).first, &right = of.number(b).first;
  if (!left.is_constant() && !right.is_constant()) return applied(syntax::Op::times, {a, b});
  return of.result(left.is_constant() ? right * left.constant() : left * right.constant(),
                   of.number(a).second * of.number(b).second, any_real(a, b));
}

Term operator/(const Term &a, const Term &b) {
  if (!is_number(b)) return applied(syntax::Op::divide, {a, b});
  const Operands of{b};
  const auto [divisor, below] = of.number(b);
  require(!divisor.constant().is_zero(), "a divisor cannot be the constant 0");
  require(a.sort() != Sort::bitvector, "bit-vectors are divided as signed or as unsigned");
  return a * Access::real(nullptr, below * divisor.constant().sign(), abs(divisor.constant()));
}

Term operator==(const Term &a, const Term &b) {
  if (!are_normal(a, b)) return applied(syntax::Op::equal, {a, b});
  Operands of{a, b};
  if (a.sort() == Sort::boolean) return of.result(of.terms().iff(of.formula(a), of.formula(b)));
  if (a.sort() < Sort::array) return of.result(of.terms().zero(of.difference(a, b)));
  require(Access::sort(a) == Access::sort(b), "the terms have different sorts");
  return of.result(of.terms().eq(of.linear(a), of.linear(b)));
}

Term operator!=(const Term &a, const Term &b) { return !(a == b); }

Term operator<=(const Term &a, const Term &b) {
  if (!are_normal(a, b)) return applied(syntax::Op::less_equal, {a, b});
  Operands of{a, b};
  return of.result(of.terms().at_most_zero(of.difference(a, b)));
}

Term operator<(const Term &a, const Term &b) {
  return are_normal(a, b) ? !(b <= a) : applied(syntax::Op::less, {a, b});
}

Term operator>=(const Term &a, const Term &b) { return b <= a; }

Term operator>(const Term &a, const Term &b) { return b < a; }

Term divides(const Term &modulus, const Term &term) {
  Operands of{modulus, term};
  require(modulus.sort() == Sort::integer && term.sort() == Sort::integer, "divisibility is of integers");
  const Linear &divisor = of.linear(modulus);
  require(divisor.is_constant() && !divisor.constant().is_zero(), "a modulus is a constant other than zero");
  if (!Access::is_normal(term)) return applied(syntax::Op::mod, {term, modulus}) == 0;
  return of.result(of.terms().divides(divisor.constant(), of.linear(term)));
}

Term operator!(const Term &a) {
  if (!Access::is_normal(a)) return applied(syntax::Op::negation, {a});
  const Operands of{a};
  return of.result(!of.formula(a));
}

Term operator&&(const Term &a, const Term &b) {
  if (!are_normal(a, b)) return applied(syntax::Op::conjunction, {a, b});
  Operands of{a, b};
  return of.result(of.terms().conjunction({of.formula(a), of.formula(b)}));
}

Term operator||(const Term &a, const Term &b) {
  return are_normal(a, b) ? !(!a && !b) : applied(syntax::Op::disjunction, {a, b});
}

Term implies(const Term &a, const Term &b) {
  return are_normal(a, b) ? !a || b : applied(syntax::Op::implication, {a, b});
}

Term ite(const Term &condition, const Term &then, const Term &otherwise) {
  if (!Access::is_normal(condition) || !are_normal(then, otherwise) || then.sort() != Sort::boolean)
    return applied(syntax::Op::ite, {condition, then, otherwise});
  Operands of{condition, then, otherwise};
  return of.result(of.terms().ite(of.formula(condition), of.formula(then), of.formula(otherwise)));
}

void require_formula(const Access::Owner &owner, const Term &term) {
  if (Access::is_normal(term)) return void(Access::formula(owner, term));
  require(Access::owner(term) == owner, "the term belongs to another context");
  require(term.sort() == Sort::boolean, "expected a formula");
}

std::ostream &operator<<(std::ostream &out, const Term &term) { return out << term.to_string(); }

std::ostream &operator<<(std::ostream &out, Answer answer) {
  return out << (answer == Answer::sat ? "sat" : answer == Answer::unsat ? "unsat" : "unknown");
}

} // namespace trawl::api
