// The kernel by itself, with suggestions that are wrong and witnesses that no reader would make.
#include "src/check/toolbox.hpp"
#include "src/kernel/assertions.hpp"
#include "src/kernel/derivation.hpp"
#include "src/kernel/formulas.hpp"
#include "tests/check/question.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

using syntax::Term;

/// Says that each step has so many premises, if it is not the first, and gives each variable the next of its values.
struct FixedAdvice : kernel::Advisor {
  explicit FixedAdvice(std::vector<syntax::Value> values, std::size_t premises = 1)
      : values(std::move(values)), premises(premises) {}

  std::size_t begin(const syntax::Inference &inference, std::span<const Term>) override {
    return inference.assertion == 1 ? 0 : premises;
  }
  std::optional<syntax::Value> value(Term) override { return values[next++ % values.size()]; }

  std::vector<kernel::Bound> bounds() override { return {}; }

  std::vector<syntax::Value> values;
  std::size_t premises, next = 0;
};

struct Trial : Question {
  using Question::Question;

  /// An obligation gets the instance at each counter, and then one attempt.
  std::string derives(const syntax::Witness &witness, FixedAdvice advice) {
    kernel::Tools tools = box.tools();
    tools.tactic = [&](kernel::Obligation &obligation) {
      const Term assertion = terms.arguments(obligation.goal()).back();
      for (const Term counter : free_variables(terms, obligation.goal()))
        if (terms.op(assertion) == syntax::Op::forall) obligation.instantiate(assertion, {&counter, 1});
      obligation.attempt();
      return kernel::Verdict::invalid("no");
    };
    return text(
        kernel::check_derivation(kernel::Theory(tools, problem), std::get<syntax::Derivation>(witness), advice));
  }
  std::string derives(std::string_view witness, FixedAdvice advice) {
    return derives(read(witness), std::move(advice));
  }

  std::string refutes(const std::function<void(kernel::Obligation &, Term)> &act) {
    kernel::Tools tools = box.tools();
    const Term goal = problem.assertions[0].formula;
    tools.tactic = [&](kernel::Obligation &obligation) { return act(obligation, goal), kernel::Verdict::valid(); };
    return text(tools.refute(goal));
  }

  std::string satisfies(const syntax::Model &model, const syntax::Evaluator::Oracle &choices = {}) {
    try {
      return text(kernel::check_model(kernel::Theory(box.tools(), problem, model), choices));
    } catch (const kernel::Refusal &refusal) {
      return text(refusal.verdict());
    }
  }

  check::Toolbox box{context, terms};
};

const std::string stepping = "(declare-fun P (Int) Bool) (assert (P 0))";

} // namespace

TEST_CASE("the kernel evaluates a step itself, on values of the right sorts") {
  Trial trial(stepping + "(assert (forall ((x Int)) (=> (and (P 0) (< 0 (* 2 x) 3)) false)))");
  CHECK(trial.derives("(derivation (1 (P 0)) (2 false))", FixedAdvice({1})) == "valid");
  CHECK(trial.derives("(derivation (1 (P 0)) (2 false))", FixedAdvice({2})).starts_with("invalid: step 2"));
  CHECK(
      trial.derives("(derivation (1 (P 0)) (2 false))", FixedAdvice({mpq_class(1, 2)})).starts_with("invalid: step 2"));
  CHECK(trial.derives("(derivation (1 (P 0)) (2 false))", FixedAdvice({1}, 0)).starts_with("invalid: step 2"));
  CHECK(trial.derives("(derivation (2 false))", FixedAdvice({1})) ==
        "invalid: step 1: there are too few facts before it");
  CHECK(trial.derives("(derivation (1 (P 1)) (2 false))", FixedAdvice({1})).starts_with("invalid: step 1"));
  CHECK(trial.derives("(derivation (1 (P 0)))", FixedAdvice({1})) == "invalid: the derivation does not end in false");
  Trial word(stepping + "(assert (forall ((x (_ BitVec 2))) (=> (and (P 0) (> (bv2nat x) 3)) false)))");
  CHECK(word.derives("(derivation (1 (P 0)) (2 false))", FixedAdvice({4})).starts_with("invalid: step 2"));
}

TEST_CASE("an atom that is neither a premise nor the fact stays unknown") {
  Trial trial(stepping + "(assert (or (not (P 0)) (P 1) (P 2))) (assert (not (P 1)))");
  CHECK(trial.derives("(derivation (1 (P 0)) (2 (P 1)) (3 false))", FixedAdvice({0})).starts_with("invalid: step 2"));
}

TEST_CASE("a premise under forall must be there for each value") {
  const auto verdict = [](const std::string &bound) {
    Trial trial(stepping + "(assert (=> (forall ((k Int)) (=> (<= 0 k " + bound + ") (P k))) false))");
    return trial.derives("(derivation (1 (P 0)) (2 false))", FixedAdvice({0}));
  };
  CHECK(verdict("0") == "valid");
  CHECK(verdict("1").starts_with("invalid: step 2"));
}

TEST_CASE("a derivation needs no second element of an uninterpreted sort") {
  const auto verdict = [](const std::string &guard, std::vector<syntax::Value> values) {
    Trial trial("(declare-sort U 0)" + stepping + "(assert (forall ((u U) (v U)) (=> (and (P 0) " + guard +
                ") false)))");
    syntax::Derivation derivation = std::get<syntax::Derivation>(trial.read("(derivation (1 (P 0)) (2 false))"));
    const kernel::Tools tools{trial.terms, trial.box.tools().spend, trial.box.tools().refuter,
                              [](kernel::Obligation &) { return kernel::Verdict::undecided("no"); }};
    FixedAdvice advice(std::move(values));
    return kernel::check_derivation(kernel::Theory(tools, trial.problem), derivation, advice).is_valid();
  };
  const std::string zeros = "((as const (Array U Int)) 0)", ones = "((as const (Array U Int)) 1)";
  CHECK(verdict("(= u v)", {0}));
  CHECK_FALSE(verdict("(distinct u v)", {0, 1}));
  CHECK(verdict("(= (store " + zeros + " u 0) " + zeros + ")", {0}));
  CHECK_FALSE(verdict("(not (= (store " + zeros + " u 1) " + ones + "))", {0}));
  CHECK_FALSE(verdict("(distinct (store " + zeros + " u 1) " + ones + ")", {0}));
}

TEST_CASE("a repeat needs its start, a count, integers, and every iteration") {
  Trial trial(stepping + "(assert (forall ((x Int)) (=> (and (P x) (distinct x 777)) (P (+ x 1)))))"
                         "(assert (forall ((x Int)) (=> (and (P x) (distinct x 0)) false)))");
  const auto verdict = [&](const std::string &repeat, int last) {
    return trial.derives("(derivation (1 (P 0)) " + repeat + " (3 false))", FixedAdvice({last}));
  };
  CHECK(verdict("(repeat i 777 (2 (P (+ i 1))))", 777) == "valid");
  CHECK(verdict("(repeat i 777 (2 (P (+ i 1))))", 778).starts_with("invalid: step 4"));
  CHECK(verdict("(repeat i 778 (2 (P (+ i 1))))", 778).starts_with("invalid: step 3"));
  CHECK(verdict("(repeat i 5 (2 (P (+ i 2))))", 6) ==
        "invalid: step 2: the fact before a repeat is not its last fact at counter -1");
  CHECK(verdict("(repeat i (- 3) (2 (P (+ i 1))))", -3) == "invalid: step 2: the count of a repeat is less than 1");
  CHECK(verdict("(repeat i 2 (2 (P (/ (+ i 1) 2))))", 1) == "invalid: step 2: a value is not always an integer");
  CHECK(verdict("(repeat i 2 (repeat j (- (* 3 i) 1) (2 (P (+ i j)))) (again 1))", 0) ==
        "invalid: step 3: the count of a repeat is not shown to be at least 1");
  CHECK(verdict("(repeat i 2 (3 false))", 0) == "invalid: step 2: a step that derives false is used as a fact");
}

TEST_CASE("a bound on a polynomial holds only if it does at each point") {
  using kernel::Polynomial;
  const Polynomial i = Polynomial::counter(0), j = Polynomial::counter(1);
  std::mt19937 random(1);
  const auto some = [&] { return Polynomial(static_cast<int>(random() % 9) - 4); };
  int accepted = 0;
  for (int round = 0; round < 1500; ++round) {
    const Polynomial excess =
        ((some() * i + some() * j + some()) * i + some() * j + some()) * (round % 2 == 0 ? i : j) +
        some() * Polynomial(9);
    const int low = round % 5 - 3, high = low + round % 4;
    if (!kernel::Bound{excess, {{Polynomial(low), Polynomial(high)}, {Polynomial(-2), i}}}.holds([](std::uint64_t) {}))
      continue;
    ++accepted;
    for (int x = low; x <= high; ++x)
      for (int y = -2; y <= x; ++y) REQUIRE(sgn(excess.with(0, Polynomial(x)).with(1, Polynomial(y)).constant()) <= 0);
  }
  CHECK(accepted > 200);
}

TEST_CASE("again cannot offer its own step, and a counter stays inside its repeat") {
  Trial trial(stepping + "(assert (not (P 1)))");
  const syntax::FunctionId predicate = trial.problem.functions[0];
  const syntax::Inference end{2, {}};
  CHECK(trial.derives(syntax::Derivation{{syntax::Again{1}, end}}, FixedAdvice({0})) ==
        "invalid: step 1: there is no such earlier step");
  const syntax::Fact loose{predicate, {trial.terms.variable("i", syntax::Sort::real)}}, short_one{predicate, {}};
  CHECK(trial.derives(syntax::Derivation{{syntax::Inference{1, loose}, end}}, FixedAdvice({0}))
            .starts_with("invalid: step 1: a value is no polynomial"));
  CHECK(trial.derives(syntax::Derivation{{syntax::Inference{1, short_one}, end}}, FixedAdvice({0}))
            .starts_with("invalid: step 1: a fact has no"));
}

TEST_CASE("a tactic's word counts for nothing, and its terms are checked") {
  Trial trial("(assert (forall ((x Int)) (distinct (* 2 x) 1 4)))");
  const auto at = [&](syntax::Sort sort, const mpq_class &value) {
    return trial.refutes([&](kernel::Obligation &obligation, Term goal) {
      obligation.instantiate(goal, std::array{trial.terms.constant(sort, value)});
      obligation.attempt();
    });
  };
  CHECK(trial.refutes([](kernel::Obligation &, Term) {}) == "undecided: no proof was given");
  CHECK(at(syntax::Sort::integer, 2) == "valid");
  CHECK(at(syntax::Sort::integer, 3) == "undecided: no proof was given");
  CHECK(at(syntax::Sort::real, mpq_class(1, 2)) == "undecided: an instance has a term of the wrong sort");
  CHECK(at(syntax::Sort::integer, mpq_class(1, 2)).starts_with("undecided: a suggested term"));
  CHECK(trial.refutes([](kernel::Obligation &obligation, Term) { obligation.use(0, {}); }) ==
        "undecided: there is no such theorem");
  CHECK(trial.refutes([&](kernel::Obligation &obligation, Term goal) {
    obligation.instantiate(substituted(trial.terms, goal, {}), std::array{kernel::integer(trial.terms, 2)});
  }) == "undecided: there is no such quantifier");
}

TEST_CASE("two quantifiers cannot share the choice of a variable") {
  Trial trial("(assert true)");
  syntax::Terms &terms = trial.terms;
  const Term b = terms.variable("b", syntax::Sort::boolean);
  const Term both = kernel::all_of(terms, {syntax::bind(terms, syntax::Op::exists, {b}, b),
                                           syntax::bind(terms, syntax::Op::exists, {b}, kernel::negated(terms, b))});
  CHECK(Question::text(trial.box.tools().refute(both)) == "undecided: two quantifiers have the same variable");
}

TEST_CASE("a meaning is well formed, and depends on no other") {
  Trial trial("(declare-const x Int) (assert (< 0 (* 2 x) 3))");
  syntax::Terms &terms = trial.terms;
  const syntax::FunctionId x = trial.problem.functions[0];
  const auto as = [&](Term body) { return trial.satisfies({{}, {{x, {}, body}}}); };
  CHECK(as(kernel::integer(terms, 1)) == "valid");
  CHECK(as(kernel::integer(terms, mpq_class(1, 2))) ==
        "invalid: a definition in the model does not have the declared sorts");
  CHECK(as(terms.constant(syntax::Sort::real, 1)) ==
        "invalid: a definition in the model does not have the declared sorts");
  CHECK(as(terms.variable("y", syntax::Sort::integer)) ==
        "invalid: a definition in the model has a variable that is no parameter");
  CHECK(as(terms.call(x)) == "undecided: a definition in the model depends on another, or on itself");
  const syntax::Meaning one{x, {}, kernel::integer(terms, 1)};
  CHECK(trial.satisfies({{}, {one, one}}) == "invalid: the model defines a function twice");
}

TEST_CASE("an unspecified value is chosen once") {
  Trial trial("(declare-const x Int) (assert (< (div x 0) (div 1 0)))");
  const auto rising = [next = 0](Term, auto) mutable { return syntax::Value(next++); };
  const auto with = [&](int x) {
    return syntax::Model{{}, {{trial.problem.functions[0], {}, kernel::integer(trial.terms, x)}}};
  };
  CHECK(trial.satisfies(with(2), rising) == "valid");
  CHECK(trial.satisfies(with(1), rising) != "valid");
}

TEST_CASE("a lemma needs an admitted function and its induction") {
  Trial trial("(define-fun-rec f ((n Int)) Int (ite (> n 0) (+ 1 (f (- n 1))) 0))"
              "(define-fun-rec g ((n Int)) Int (+ 1 (g n)))");
  syntax::Terms &terms = trial.terms;
  const syntax::Model empty;
  kernel::Theory theory(trial.box.tools(), trial.problem, empty);
  const syntax::FunctionId f = trial.problem.recursive[0], g = trial.problem.recursive[1];
  const auto bound = [&](syntax::FunctionId function, syntax::Op op, int limit) {
    return apply(terms, op, {terms.call(function, terms[function].variables), kernel::integer(terms, limit)});
  };
  CHECK_FALSE(theory.induce(f, bound(f, syntax::Op::greater_equal, 0)));
  CHECK_FALSE(theory.admit(std::array{kernel::Measure{f, apply(terms, syntax::Op::minus, {terms[f].variables[0]})}}));
  CHECK_FALSE(theory.admit(std::array{kernel::Measure{g, terms[g].variables[0]}}));
  REQUIRE(theory.admit(std::array{kernel::Measure{f, terms[f].variables[0]}}));
  CHECK_FALSE(theory.induce(f, bound(f, syntax::Op::greater_equal, 1)));
  CHECK_FALSE(theory.induce(f, bound(f, syntax::Op::less_equal, 5)));
  CHECK(theory.induce(f, bound(f, syntax::Op::greater_equal, 0)));
  CHECK(Question::text(kernel::check_model(theory)) == "undecided: the recursion of g is not seen to end");
  CHECK_FALSE(kernel::check_contradiction(theory).is_valid());
}

} // namespace trawl::test
