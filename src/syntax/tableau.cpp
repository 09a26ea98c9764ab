// The tableau of Clarke, Grumberg and Hamaguchi (1994), with the past operators of Kesten, Pnueli and Raviv (1998).
// Each temporal formula becomes a term that, in every run with infinitely many bad steps, has that formula's value at
// each step. No term needs the inputs of another step.
#include "src/syntax/tableau.hpp"

#include "src/syntax/apply.hpp"
#include "src/syntax/walk.hpp"

namespace trawl::syntax {
namespace {

class Tableau {
public:
  Tableau(Terms &terms, Claim &claim)
      : terms_(terms), claim_(claim), init_{claim.machine.init}, step_{claim.machine.step} {}

  /// The value of `formula`, given the values of its operands.
  Term value(Temporal op, Term formula, Term a, Term b) {
    const Term yes = terms_.truth(true);
    const auto said = [&](bool is_negated) { return is_negated ? no(formula) : formula; };
    switch (op) {
    case Temporal::next: return next(a, terms_.arguments(formula)[0]);
    case Temporal::eventually: return until(yes, a, said(false));
    case Temporal::always: return no(until(yes, no(a), said(true)));
    case Temporal::until: return until(a, b, said(false));
    case Temporal::release: return no(until(no(a), no(b), said(true)));
    case Temporal::weak_until: return no(until(no(b), both(no(a), no(b)), said(true)));
    case Temporal::yesterday: return yesterday(a, said(false));
    case Temporal::weak_yesterday: return no(yesterday(no(a), said(true)));
    case Temporal::once: return since(yes, a, said(false));
    case Temporal::historically: return no(since(yes, no(a), said(true)));
    case Temporal::since: return since(a, b, said(false));
    case Temporal::triggered: break;
    }
    return no(since(no(a), no(b), said(true)));
  }

  /// Keeps the runs in which the value is false at first.
  void finish(Term value) {
    const auto [has_begun, will_have] = add("ltl.begun", Sort::boolean);
    init_.push_back(no(has_begun));
    step_.insert(step_.end(), {will_have, either(has_begun, no(value))});
    claim_.bad = promises_.empty() ? terms_.truth(true) : promises_[0];
    if (promises_.size() > 1) take_turns();
    claim_.machine.init = apply(terms_, Op::conjunction, init_);
    claim_.machine.step = apply(terms_, Op::conjunction, step_);
  }

private:
  Term no(Term a) { return apply(terms_, Op::negation, {a}); }
  Term both(Term a, Term b) { return apply(terms_, Op::conjunction, {a, b}); }
  Term either(Term a, Term b) { return apply(terms_, Op::disjunction, {a, b}); }
  Term same(Term a, Term b) { return apply(terms_, Op::equal, {a, b}); }

  /// A state variable: now, and after the step.
  std::pair<Term, Term> add(const std::string &name, Sort sort) {
    const Term now = claim_.machine.new_variable(terms_, name, sort);
    return {now, claim_.machine.add_state(terms_, now)};
  }
  std::pair<Term, Term> add_for(Term formula) {
    const auto variable = add("ltl." + std::to_string(claim_.legend.size()), Sort::boolean);
    claim_.legend.emplace_back(variable.first, formula);
    return variable;
  }

  // A variable for the future is guessed a step ahead. Then the next step exists only if the guess was right.
  Term next(Term a, Term formula) {
    const auto [now, later] = add_for(formula);
    step_.push_back(same(now, a));
    return later;
  }
  Term until(Term a, Term b, Term formula) {
    const auto [now, later] = add_for(formula);
    step_.push_back(same(now, either(b, both(a, later))));
    promises_.push_back(either(no(now), b));
    return now;
  }

  // A variable for the past remembers the step before.
  Term yesterday(Term a, Term formula) {
    const auto [now, later] = add_for(formula);
    init_.push_back(no(now));
    step_.push_back(same(later, a));
    return now;
  }
  Term since(Term a, Term b, Term formula) {
    const auto [before, now] = add_for(formula);
    init_.push_back(no(before));
    step_.push_back(same(now, either(b, both(a, before))));
    return now;
  }

  /// A counter waits for each promise in turn, so the first is met on its turn again and again only if all are.
  void take_turns() {
    const auto [turn, later] = add("ltl.turn", Sort::integer);
    const auto number = [&](std::size_t i) { return terms_.constant(Sort::integer, i % promises_.size()); };
    std::vector<Term> cases;
    for (std::size_t i = 0; i < promises_.size(); ++i)
      cases.push_back(both(same(turn, number(i)),
                           apply(terms_, Op::ite, {promises_[i], same(later, number(i + 1)), same(later, number(i))})));
    init_.push_back(same(turn, number(0)));
    step_.push_back(apply(terms_, Op::disjunction, cases));
    claim_.bad = both(same(turn, number(0)), promises_[0]);
  }

  Terms &terms_;
  Claim &claim_;
  std::vector<Term> init_, step_;
  /// Each must hold infinitely often, or else an `until` would wait for ever.
  std::vector<Term> promises_;
};

} // namespace

void add_tableau(Terms &terms, const std::map<FunctionId, Temporal> &operators, Term formula, Claim &claim) {
  Tableau tableau(terms, claim);
  TermMap<Term> values;
  for (const Term term : subterms(terms, formula)) {
    std::vector<Term> operands;
    for (const Term operand : terms.arguments(term)) operands.push_back(values.at(operand));
    if (terms.op(term) == Op::call && operators.contains(terms.function(term)))
      values.emplace(term, tableau.value(operators.at(terms.function(term)), term, operands.front(), operands.back()));
    else
      values.emplace(term, operands.empty() ? term : terms.remade(term, operands));
  }
  tableau.finish(values.at(formula));
}

} // namespace trawl::syntax
