// Each rule of the kernel, with what it proves, and with damaged steps that it must refuse.
#include "src/kernel/proof/checker.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

namespace trawl::kernel::proof {
namespace {

struct Kernel {
  Kernel() {
    terms.sorts.add({{{{}, {Sort::integer, list}}, 0, true}});
    row = terms.sorts.array(Sort::integer, Sort::integer);
  }

  Term variable(Sort sort) { return terms.apply({Op::variable, sort, ++names}, {}); }
  Term number(int value) { return terms.number(value); }
  Term scaled(Term term, int factor, int constant = 0) { return terms.sum({{{term, factor}}, constant}); }
  Formula less(Term a, Term b) { return !terms.at_most(b, a); }
  Sort datatype(std::vector<std::vector<Sort>> constructors) {
    terms.sorts.add({{std::move(constructors)}});
    return static_cast<Sort>(terms.sorts.count() - 1);
  }
  Term select(Term array, Term index) { return terms.apply({Op::select}, {array, index}); }
  Term cons(Term head, Term tail) { return terms.apply({Op::construct, list, 1}, {head, tail}); }
  Term field(Term term, std::uint32_t place) { return terms.apply({Op::field, {}, 1, place}, {term}); }
  Term fold(Term term, Fold kind) { return terms.apply({Op::fold, {}, static_cast<std::uint64_t>(kind)}, {term}); }

  bool says(Fact fact, const std::set<Formula> &literals) const {
    return std::set(rules.clause(fact).begin(), rules.clause(fact).end()) == literals;
  }
  Fact farkas(const std::vector<Rules::Weighted> &premises) { return rules.farkas(premises); }
  Fact resolve(Clause clause, const std::vector<Fact> &premises) { return rules.resolve(std::move(clause), premises); }

  std::function<void()> on_spend = [] {};
  Checker checker{[this](std::size_t) { on_spend(); }};
  Rules &rules = checker.rules;
  Terms &terms = rules.terms;
  std::uint64_t names = 0;
  Sort list = static_cast<Sort>(terms.sorts.count()), row = {};
  Formula p = terms.variable(1), q = terms.variable(2), r = terms.variable(3);
  Term x = variable(Sort::integer), y = variable(Sort::integer), u = variable(Sort::real), v = variable(Sort::real);
};

TEST_CASE_FIXTURE(Kernel, "the kernel rounds atoms over the integers, and not over the reals") {
  CHECK(less(scaled(x, 2), number(4)) == terms.at_most(x, number(1)));
  CHECK(terms.at_most(scaled(x, 2), number(-3)) == terms.at_most(x, number(-2)));
  CHECK(terms.at_most(number(3), scaled(x, 2)) == !terms.at_most(x, number(1)));
  CHECK(terms.equal(scaled(x, 2), scaled(y, 2, 1)) == Formula::falsity);
  CHECK(terms.equal(scaled(x, -2), number(4)) == terms.equal(number(-2), x));
  CHECK(less(scaled(u, 2), number(4)) != terms.at_most(u, number(1)));
  CHECK(terms.at_most(scaled(u, 2), number(3)) != terms.at_most(u, number(1)));
  CHECK(terms[terms.equal(scaled(u, 2), scaled(y, 2, 1))].kind == Kind::zero);
  CHECK(terms.at_most(x, x) == Formula::truth);
  CHECK(terms.at_most(scaled(x, 1, 1), x) == Formula::falsity);
}

TEST_CASE_FIXTURE(Kernel, "the kernel refuses terms that are not well sorted") {
  const Term a = variable(row), l = variable(list);
  CHECK_THROWS_AS(select(x, x), Refusal);
  CHECK_THROWS_AS(select(a, u), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::select}, {a}), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::store}, {a, x, u}), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::fill, list}, {x}), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::construct, list, 2}, {}), Refusal);
  CHECK_THROWS_AS(cons(l, l), Refusal);
  CHECK_THROWS_AS(field(l, 2), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::tag}, {a}), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::fold, {}, 6}, {l}), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::quotient}, {u, x}), Refusal);
  CHECK_THROWS_AS(terms.apply({Op::sum}, {x}), Refusal);
  CHECK_THROWS_AS(terms.product(u, v), Refusal);
  CHECK_THROWS_AS(scaled(a, 2), Refusal);
  CHECK_THROWS_AS(terms.equal(a, l), Refusal);
  CHECK_THROWS_AS(terms.equal(x, l), Refusal);
  CHECK(terms.sort(select(variable(terms.sorts.array(Sort::real, Sort::real)), x)) == Sort::real);
}

TEST_CASE_FIXTURE(Kernel, "the kernel refuses numbers that refer to nothing") {
  CHECK_THROWS_AS(variable(Sort{1000}), Refusal);
  CHECK_THROWS_AS(terms.equal(x, Term{1000}), Refusal);
  CHECK_THROWS_AS(terms.conjunction({p, Formula{1000}}), Refusal);
  CHECK_THROWS_AS(checker.assume(Formula{1000}), Refusal);
  CHECK_THROWS_AS(resolve({Formula{1000}, Formula{1001}}, {}), Refusal);
  CHECK_THROWS_AS(resolve({}, {Fact{1000}}), Refusal);
  CHECK_THROWS_AS(checker.confirm(Fact{1000}), Refusal);
  CHECK_THROWS_AS(datatype({{}, {Sort{1000}}}), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "the kernel counts the values of sorts itself, and admits no empty one") {
  using enum Sorts::Size;
  const Sort unit = datatype({{}}), bit = datatype({{}, {}});
  CHECK(terms.sorts[unit].size == one);
  CHECK(terms.sorts[datatype({{unit, bit}})].size == finite);
  CHECK(terms.sorts[datatype({{}, {Sort::real}})].size == infinite);
  CHECK(terms.sorts[list].size == infinite);
  CHECK(terms.sorts[terms.sorts.array(Sort::integer, unit)].size == one);
  CHECK(terms.sorts[terms.sorts.array(bit, bit)].size == finite);
  CHECK(terms.sorts[terms.sorts.array(Sort::integer, bit)].size == infinite);
  const auto next = static_cast<Sort>(terms.sorts.count()), after = static_cast<Sort>(terms.sorts.count() + 1);
  CHECK_THROWS_AS(datatype({{next}}), Refusal);
  CHECK_THROWS_AS(datatype({{next}, {}}), Refusal);
  CHECK_THROWS_AS(datatype({}), Refusal);
  terms.sorts.add({{{{after}}}, {{{}, {}}}});
  CHECK(terms.sorts[next].size == finite);
}

TEST_CASE_FIXTURE(Kernel, "gates say what conjunctions and ite mean") {
  const Formula both = terms.conjunction({q, p}), choice = terms.ite(p, q, r);
  CHECK(says(rules.conjunct(both, q), {!both, q}));
  CHECK(says(rules.conjoin(both), {both, !p, !q}));
  CHECK(says(rules.branch(choice, true), {!choice, !p, q}));
  CHECK(says(rules.branch(!choice, false), {choice, p, !r}));
  CHECK_THROWS_AS(rules.conjunct(both, r), Refusal);
  CHECK_THROWS_AS(rules.conjunct(both, !q), Refusal);
  CHECK_THROWS_AS(rules.conjunct(!both, q), Refusal);
  CHECK_THROWS_AS(rules.conjunct(choice, q), Refusal);
  CHECK_THROWS_AS(rules.conjoin(!both), Refusal);
  CHECK_THROWS_AS(rules.conjoin(p), Refusal);
  CHECK_THROWS_AS(rules.branch(terms.conjunction({p, q, r}), true), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "unit propagation needs each premise, in order") {
  const Formula none = terms.conjunction({!p, !q});
  const Fact some = checker.assume(!none), gate = rules.conjoin(none), not_p = checker.assume(!p);
  CHECK(says(resolve({q}, {some, not_p, gate}), {q}));
  CHECK(says(resolve({r, !r}, {}), {r, !r}));
  CHECK_THROWS_AS(resolve({q}, {some, gate}), Refusal);
  CHECK_THROWS_AS(resolve({q}, {gate, some, not_p}), Refusal);
  CHECK_THROWS_AS(resolve({!q}, {some, not_p, gate}), Refusal);
  CHECK_THROWS_AS(resolve({}, {some, not_p, gate}), Refusal);
  CHECK_THROWS_AS(resolve({r, r}, {}), Refusal);
  CHECK_THROWS_AS(resolve({Formula::falsity}, {}), Refusal);
  CHECK_THROWS_AS(checker.confirm(not_p), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "a fact ends with the frame that it rests on") {
  const Fact outer = checker.assume(p);
  checker.push();
  const Fact inner = checker.assume(!p), absurd = resolve({}, {outer, inner}), lasting = resolve({p, q}, {outer});
  CHECK_NOTHROW(checker.confirm(absurd));
  checker.pop();
  checker.push();
  CHECK_THROWS_AS(checker.confirm(absurd), Refusal);
  CHECK_THROWS_AS(resolve({q}, {absurd}), Refusal);
  CHECK_THROWS_AS(resolve({}, {outer, inner}), Refusal);
  CHECK(says(resolve({p, q, r}, {lasting}), {p, q, r}));
  checker.pop();
  CHECK_THROWS_AS(checker.pop(), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "an interrupted step leaves nothing behind") {
  const Fact given = checker.assume(p);
  on_spend = [] { throw std::range_error("limit"); };
  CHECK_THROWS_AS(resolve({p, q}, {given}), std::range_error);
  on_spend = [] {};
  CHECK_THROWS_AS(resolve({}, {given}), Refusal);
  CHECK(says(resolve({p, q}, {given}), {p, q}));
}

TEST_CASE_FIXTURE(Kernel, "Farkas weights must cancel all variables and leave a contradiction") {
  const Formula a = terms.at_most(scaled(x, 2), y), b = terms.at_most(y, number(3)), c = terms.at_most(number(2), x);
  CHECK(says(farkas({{a, 1}, {b, 1}, {c, 2}}), {!a, !b, !c}));
  CHECK_THROWS_AS(farkas({{a, 1}, {b, 1}, {c, 1}}), Refusal);
  CHECK_THROWS_AS(farkas({{a, 1}, {c, 2}}), Refusal);
  CHECK_THROWS_AS(farkas({{a, 1}, {terms.at_most(y, number(4)), 1}, {c, 2}}), Refusal);
  CHECK_THROWS_AS(farkas({{terms.at_most(y, number(5)), -1}, {b, 1}}), Refusal);
  CHECK_THROWS_AS(farkas({{p, 1}}), Refusal);
  CHECK_THROWS_AS(farkas({}), Refusal);
  const Formula one = terms.equal(x, number(1));
  CHECK(says(farkas({{one, 1}, {c, 1}}), {!one, !c}));
  CHECK_NOTHROW(farkas({{one, -1}, {terms.at_most(x, number(0)), 1}}));
  CHECK_THROWS_AS(farkas({{!one, -1}, {c, 1}}), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "strict bounds on reals leave no gap") {
  CHECK_NOTHROW(farkas({{less(u, v), 1}, {terms.at_most(v, u), 1}}));
  CHECK_THROWS_AS(farkas({{terms.at_most(u, v), 1}, {terms.at_most(v, u), 1}}), Refusal);
  CHECK_THROWS_AS(farkas({{less(number(0), u), 1}, {less(u, number(1)), 1}}), Refusal);
  CHECK_THROWS_AS(farkas({{less(number(1), scaled(u, 2000)), 1999}, {less(scaled(u, 1999), number(1)), 2000}}),
                  Refusal);
  CHECK_THROWS_AS(farkas({{less(x, u), 1}, {less(u, scaled(x, 1, 1)), 1}}), Refusal);
  CHECK_THROWS_AS(farkas({{less(u, v), 0}}), Refusal);
  CHECK_NOTHROW(farkas({{less(number(0), x), 1}, {less(x, number(1)), 1}}));
}

TEST_CASE_FIXTURE(Kernel, "an equation holds or fails on one side") {
  CHECK(says(rules.trichotomy(terms.equal(u, v)), {terms.equal(u, v), less(u, v), less(v, u)}));
  CHECK(says(rules.trichotomy(terms.equal(x, y)), {terms.equal(x, y), less(x, y), less(y, x)}));
  CHECK_THROWS_AS(rules.trichotomy(!terms.equal(u, v)), Refusal);
  CHECK_THROWS_AS(rules.trichotomy(terms.equal(variable(row), variable(row))), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "equality is transitive and a congruence") {
  const Term a = variable(row), b = variable(row), c = variable(row), l = variable(list);
  CHECK(says(rules.transitivity(std::vector{a, b, c}), {!terms.equal(a, b), !terms.equal(b, c), terms.equal(a, c)}));
  CHECK(says(rules.congruence(select(a, x), select(b, y)),
             {!terms.equal(a, b), !terms.equal(x, y), terms.equal(select(a, x), select(b, y))}));
  CHECK_THROWS_AS(rules.transitivity({}), Refusal);
  CHECK_THROWS_AS(rules.transitivity(std::vector{a, l, c}), Refusal);
  CHECK_THROWS_AS(rules.congruence(a, b), Refusal);
  CHECK_THROWS_AS(rules.congruence(number(1), number(2)), Refusal);
  CHECK_THROWS_AS(rules.congruence(fold(l, Fold::size), fold(l, Fold::sum)), Refusal);
  CHECK_THROWS_AS(rules.congruence(terms.product(x, y), terms.apply({Op::quotient}, {x, y})), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "the axioms of arrays keep their premises") {
  const Term a = variable(row), b = variable(row), stored = terms.apply({Op::store}, {a, x, number(7)});
  const Term filled = terms.apply({Op::fill, row}, {y}), read = select(stored, y);
  CHECK(says(rules.read_fill(select(filled, x)), {terms.equal(select(filled, x), y)}));
  CHECK(says(rules.read_stored(read), {!terms.equal(x, y), terms.equal(read, number(7))}));
  CHECK(says(rules.read_past(read), {terms.equal(x, y), terms.equal(read, select(a, y))}));
  const Term key = terms.apply({Op::difference}, {a, b});
  CHECK(says(rules.array_extensionality(a, b), {!terms.equal(select(a, key), select(b, key)), terms.equal(a, b)}));
  CHECK_THROWS_AS(rules.read_fill(read), Refusal);
  CHECK_THROWS_AS(rules.read_stored(select(filled, x)), Refusal);
  CHECK_THROWS_AS(rules.read_past(select(a, x)), Refusal);
  CHECK_THROWS_AS(rules.read_past(terms.apply({Op::difference}, {stored, a})), Refusal);
  CHECK_THROWS_AS(rules.array_extensionality(a, variable(list)), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "only an array with infinitely many indices has a usual element") {
  const auto usual = [&](Term array) { return terms.apply({Op::usual}, {array}); };
  const Term filled = terms.apply({Op::fill, row}, {y}), stored = terms.apply({Op::store}, {filled, x, x});
  CHECK(says(rules.read_fill(usual(filled)), {terms.equal(usual(filled), y)}));
  CHECK(says(rules.read_past(usual(stored)), {terms.equal(usual(stored), usual(filled))}));
  CHECK_THROWS_AS(rules.read_stored(usual(stored)), Refusal);
  for (const Sort index : {datatype({{}, {}}), terms.sorts.array(Sort::integer, datatype({{}}))})
    CHECK_THROWS_AS(usual(variable(terms.sorts.array(index, Sort::integer))), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "the axioms of datatypes keep their premises") {
  const Term l = variable(list), m = variable(list), built = cons(x, l), nil = terms.default_value(list);
  const auto tag = [&](Term term) { return terms.apply({Op::tag}, {term}); };
  const auto height = [&](Term term) { return terms.apply({Op::height}, {term}); };
  const Formula is_cons = terms.equal(tag(l), number(1));
  CHECK(nil == terms.apply({Op::construct, list, 0}, {}));
  CHECK(says(rules.tag_range(l, false), {terms.at_most(number(0), tag(l))}));
  CHECK(says(rules.tag_range(l, true), {terms.at_most(tag(l), number(1))}));
  CHECK(says(rules.constructed_tag(built), {terms.equal(tag(built), number(1))}));
  CHECK(says(rules.constructed_field(built, 1), {terms.equal(field(built, 1), l)}));
  CHECK(says(rules.absent_field(field(l, 1)), {is_cons, terms.equal(field(l, 1), nil)}));
  CHECK(says(rules.lower_field(field(l, 1)), {!is_cons, less(height(field(l, 1)), height(l))}));
  const auto differ = [&](std::uint32_t place) {
    return terms.conjunction({is_cons, !terms.equal(field(l, place), field(m, place))});
  };
  CHECK(says(rules.datatype_extensionality(l, m),
             {terms.equal(l, m), !terms.equal(tag(l), tag(m)), differ(0), differ(1)}));
  CHECK_THROWS_AS(rules.tag_range(x, true), Refusal);
  CHECK_THROWS_AS(rules.constructed_tag(l), Refusal);
  CHECK_THROWS_AS(rules.constructed_field(built, 2), Refusal);
  CHECK_THROWS_AS(rules.constructed_field(nil, 0), Refusal);
  CHECK_THROWS_AS(rules.absent_field(built), Refusal);
  CHECK_THROWS_AS(rules.lower_field(field(l, 0)), Refusal);
  CHECK_THROWS_AS(rules.datatype_extensionality(variable(row), variable(row)), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "folds unfold by their definitions") {
  const Term l = variable(list), head = field(l, 0), tail = field(l, 1);
  const Formula is_nil = terms.has_constructor(l, 0), is_cons = terms.has_constructor(l, 1);
  const Term size = fold(l, Fold::size), least = fold(l, Fold::least), rest = fold(tail, Fold::least);
  CHECK(says(rules.unfold(size, 0), {!is_nil, terms.equal(size, number(0))}));
  CHECK(says(rules.unfold(size, 1), {!is_cons, terms.equal(size, scaled(fold(tail, Fold::size), 1, 1))}));
  CHECK(says(rules.unfold(fold(l, Fold::sum), 1),
             {!is_cons, terms.equal(fold(l, Fold::sum), terms.sum({{{head, 1}, {fold(tail, Fold::sum), 1}}}))}));
  const Formula longer = terms.ite(terms.at_most(head, rest), terms.equal(least, head), terms.equal(least, rest));
  CHECK(says(rules.unfold(least, 1),
             {!is_cons, terms.ite(less(fold(tail, Fold::size), number(1)), terms.equal(least, head), longer)}));
  CHECK(says(rules.natural_size(l), {terms.at_most(number(0), size)}));
  CHECK_THROWS_AS(rules.unfold(size, 2), Refusal);
  CHECK_THROWS_AS(rules.unfold(head, 1), Refusal);
  CHECK_THROWS_AS(rules.natural_size(x), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "quotients leave a remainder that is not negative") {
  const Term quotient = terms.apply({Op::quotient}, {x, y}), zero = number(0);
  const Term rest = terms.sum({{{x, 1}, {terms.product(quotient, y), -1}}});
  const auto below = [&](Term limit) { return terms.conjunction({terms.at_most(zero, rest), less(rest, limit)}); };
  CHECK(says(rules.division(quotient, 1), {!less(zero, y), below(y)}));
  CHECK(says(rules.division(quotient, -1), {!less(y, zero), below(scaled(y, -1))}));
  CHECK(says(rules.division(quotient, 0), {!terms.equal(y, zero), terms.equal(quotient, zero)}));
  CHECK_THROWS_AS(rules.division(terms.product(x, y), 1), Refusal);
  const auto fraction = [&](Term denominator) { return terms.apply({Op::fraction}, {number(3), denominator}); };
  CHECK(says(rules.numerator(fraction(number(4))), {terms.equal(scaled(fraction(number(4)), 4), number(3))}));
  CHECK_THROWS_AS(rules.numerator(fraction(zero)), Refusal);
  CHECK_THROWS_AS(rules.numerator(fraction(scaled(x, 1, 1))), Refusal);
  CHECK_THROWS_AS(rules.numerator(quotient), Refusal);
}

TEST_CASE_FIXTURE(Kernel, "products have signs, and multiply out") {
  const Term product = terms.product(x, y), zero = number(0), wide = terms.product(scaled(x, 2, 1), scaled(y, 3, -5));
  CHECK(says(rules.product_sign(x, y), {less(x, zero), less(y, zero), terms.at_most(zero, product)}));
  CHECK(says(rules.product_zero(y, x), {!terms.equal(y, zero), terms.equal(product, zero)}));
  CHECK(says(rules.expansion(wide), {terms.equal(wide, terms.sum({{{product, 6}, {x, -10}, {y, 3}}, -5}))}));
  CHECK(rules.expanded(terms.product(product, x)) == rules.expanded(terms.product(terms.product(x, x), y)));
  CHECK(rules.expanded(terms.product(product, x)) != rules.expanded(terms.product(product, y)));
  CHECK_THROWS_AS(rules.product_sign(u, v), Refusal);
  CHECK_THROWS_AS(rules.product_zero(x, variable(row)), Refusal);
  CHECK_THROWS_AS(rules.expansion(variable(list)), Refusal);
}

} // namespace
} // namespace trawl::kernel::proof
