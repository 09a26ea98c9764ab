#include "src/kernel/obligation.hpp"

#include "src/kernel/formulas.hpp"

namespace trawl::kernel {

Obligation::Obligation(Terms &terms, std::unique_ptr<Refuter> refuter, Term goal, std::span<const Theorem> theorems,
                       Reading reading)
    : terms_(terms), refuter_(std::move(refuter)), goal_(goal), theorems_(theorems), reading_(std::move(reading)),
      universe_(terms, Universe::Elements::one) {
  assume(goal);
}

void Obligation::assume(Term formula) {
  const auto stays = [&](Term term) {
    // A choice inside a lambda would depend on its variable. So a lambda becomes an array of which nothing is known.
    if (terms_.op(term) == Op::lambda && !grounds_.contains(term))
      grounds_.emplace(term, terms_.variable("lambda", terms_.sort(term)));
    return !terms_.has(syntax::Content::binder, term) && !(reading_ && terms_.has(syntax::Content::predicate, term));
  };
  const auto change = [&](Term term, Term remade) {
    if (is_binder(terms_.op(term))) {
      for (const Term variable : terms_.bound(term))
        expect(chosen_.insert(variable).second, "two quantifiers have the same variable");
      return terms_.body(remade);
    }
    const bool is_atom = terms_.op(term) == Op::call && terms_.sort(term) == Sort::boolean &&
                         terms_[terms_.function(term)].kind == syntax::Function::Kind::declared;
    return is_atom && reading_ ? reading_(remade) : remade;
  };
  refuter_->assume(rebuilt(terms_, formula, grounds_, stays, change));
}

// Any term will do, since all its variables have their values by now. Those of the instance's own quantifiers are new,
// and are chosen afterwards.
Term Obligation::suggested_instance(Term body, std::span<const Term> variables, std::span<const Term> arguments) {
  for (const Term argument : arguments)
    expect(!terms_.has(syntax::Content::binder, argument) && universe_.has_constants_of(argument),
           "a suggested term has a binder, or a constant that need not exist");
  return instance(terms_, body, variables, arguments);
}

Term Obligation::instantiate(Term quantifier, std::span<const Term> arguments) {
  const Op op = terms_.op(quantifier);
  expect((op == Op::forall || op == Op::exists) && grounds_.contains(quantifier), "there is no such quantifier");
  const Term result = suggested_instance(terms_.body(quantifier), terms_.bound(quantifier), arguments);
  assume(op == Op::forall ? apply(terms_, Op::implication, {quantifier, result})
                          : apply(terms_, Op::implication, {result, quantifier}));
  return result;
}

Term Obligation::use(std::size_t theorem, std::span<const Term> arguments) {
  expect(theorem < theorems_.size(), "there is no such theorem");
  const auto [function, formula] = theorems_[theorem];
  const Term result = suggested_instance(formula, terms_[function].variables, arguments);
  assume(result);
  return result;
}

Verdict Tools::refute(Term goal, std::span<const Theorem> theorems, Obligation::Reading reading) const {
  try {
    Obligation obligation(terms, refuter(), goal, theorems, std::move(reading));
    const Verdict opinion = tactic(obligation);
    if (obligation.is_refuted()) return Verdict::valid();
    return opinion.is_valid() ? Verdict::undecided("no proof was given") : opinion;
  } catch (const Refusal &refusal) {
    return Verdict::undecided(refusal.what());
  }
}

} // namespace trawl::kernel
