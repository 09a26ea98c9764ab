#include "solver/term/print.hpp"
#include "src/api/access.hpp"
#include "src/smtlib/read/symbols.hpp"

#include <charconv>
#include <ostream>

namespace trawl::api {

struct Term::Impl {
  Access::Owner owner;
  std::variant<Linear, Formula> value;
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

} // namespace

const Access::Owner &Access::owner(const Term &term) { return term.impl_->owner; }

Term Access::term(Owner owner, Linear linear) {
  return Term(std::make_shared<const Term::Impl>(Term::Impl{std::move(owner), std::move(linear)}));
}

Term Access::term(Owner owner, Formula formula) {
  return Term(std::make_shared<const Term::Impl>(Term::Impl{std::move(owner), formula}));
}

Term Access::term(const Owner &owner, Var var) {
  return var.is_bool() ? term(owner, owner->terms.variable(var)) : term(owner, Linear(var));
}

Term Access::constant(trawl::Sort sort, const Value &value) {
  return sort == trawl::Sort::boolean ? Term(value.truth()) : term(nullptr, Linear(value.integer()));
}

Value Access::value(const Term &term) {
  if (term.sort() == Sort::boolean) return Value::of(term.to_bool());
  const Linear &sum = linear(owner(term), term);
  require(sum.is_constant(), "the term is not a constant");
  return sum.constant();
}

const Linear &Access::linear(const Owner &owner, const Term &term) {
  return checked<Linear>(owner, *term.impl_, "expected an integer term, not a formula");
}

Formula Access::formula(const Owner &owner, const Term &term) {
  return checked<Formula>(owner, *term.impl_, "expected a formula, not an integer term");
}

void Access::bind(Substitution &substitution, const Owner &owner, Var var, const Term &value) {
  if (var.is_bool())
    substitution.set(var, formula(owner, value));
  else
    substitution.set(var, linear(owner, value));
}

std::optional<Var> Access::variable(const Owner &owner, const Term &term) {
  if (term.sort() == Sort::boolean) {
    const Formula value = formula(owner, term);
    return value.kind() == Kind::variable && !value.negated() ? std::optional(value.var()) : std::nullopt;
  }
  const Linear &value = linear(owner, term);
  if (value.is_constant() || value != Linear(value.monomials()[0].var)) return std::nullopt;
  return value.monomials()[0].var;
}

Term Term::integer(const std::string &digits) { return Access::term(nullptr, Linear(Integer::parse(digits))); }

Term Term::boolean(bool value) { return Access::term(nullptr, Formula::constant(value)); }

Sort Term::sort() const { return std::holds_alternative<Formula>(impl_->value) ? Sort::boolean : Sort::integer; }

std::string Term::to_string() const {
  const VarNames names = [&](Var var) {
    const TermStore &terms = impl_->owner->terms;
    return impl_->owner->own ? smtlib::symbol_text(terms.name(var)) : describe(terms, var);
  };
  return std::visit([&](const auto &value) { return to_smtlib(value, names); }, impl_->value);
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
  return of.result(of.linear(a) + of.linear(b));
}

Term operator-(const Term &a, const Term &b) { return a + -b; }

Term operator-(const Term &a) { return a * -1; }

Term operator*(const Term &a, const Term &b) {
  const Operands of{a, b};
  if (of.linear(a).is_constant()) return of.result(of.linear(b) * of.linear(a).constant());
  require(of.linear(b).is_constant(), "a product of variables is not linear");
  return of.result(of.linear(a) * of.linear(b).constant());
}

Term operator==(const Term &a, const Term &b) {
  Operands of{a, b};
  if (a.sort() == Sort::boolean) return of.result(of.terms().iff(of.formula(a), of.formula(b)));
  return of.result(of.terms().eq(of.linear(a), of.linear(b)));
}

Term operator!=(const Term &a, const Term &b) { return !(a == b); }

Term operator<=(const Term &a, const Term &b) {
  Operands of{a, b};
  return of.result(of.terms().le(of.linear(a), of.linear(b)));
}

Term operator<(const Term &a, const Term &b) { return !(b <= a); }

Term operator>=(const Term &a, const Term &b) { return b <= a; }

Term operator>(const Term &a, const Term &b) { return !(a <= b); }

Term divides(const Term &modulus, const Term &term) {
  Operands of{modulus, term};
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
