// Arrays and datatypes: sorts with few values, long terms, and projections.
#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"
#include "tests/solver/effort.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Containers : Fixture {
  Containers() { budget.limit_ticks(100000000); }

  Sort array(Sort index, Sort element) { return sorts.array(index, element).value(); }
  Sort datatype(const std::string &name, const std::function<std::vector<Constructor>(Sort)> &constructors) {
    const Sort sort = sorts.declare(name);
    sorts.define(sort, constructors(sort));
    REQUIRE(sorts.complete({&sort, 1}));
    return sort;
  }
  Sort list(const char *head = "head") {
    return datatype("List", [&](Sort self) {
      return std::vector<Constructor>{{"nil"}, {"cons", {{head, Sort::integer}, {"tail", self}}}};
    });
  }
  Sort unit() {
    return datatype("Unit", [](Sort) { return std::vector<Constructor>{{"unit"}}; });
  }
  Linear filled(Sort sort, const Linear &element) { return operations.apply({Op::fill, sort}, {element}); }
  Formula distinct(Sort sort, int count) {
    std::vector<Formula> parts;
    for (std::vector<Var> vars; std::ssize(vars) < count;) {
      const Var next = terms.fresh(sort);
      for (const Var other : vars) parts.push_back(!terms.eq(next, other));
      vars.push_back(next);
    }
    return all(parts);
  }

  Operations &operations = terms.operations;
  Sorts &sorts = operations.sorts;
  Sort row = array(Sort::integer, Sort::integer);
};

} // namespace

TEST_CASE_FIXTURE(Containers, "an array sort has as many values as there are functions") {
  const Sort one = array(Sort::integer, array(Sort::integer, unit())), four = array(Sort::bit, Sort::bit);
  CHECK(sorts[one].cardinality == 1);
  CHECK(sorts.all_values(array(four, Sort::bit)).size() == 16);
  CHECK(sorts.is_infinite(array(one, Sort::real)));
  // 16^16 is 2^64.
  const Sort sixteen = array(four, Sort::bit), huge = array(sixteen, sixteen);
  CHECK(sorts[huge].cardinality == Sorts::most_indices + 1);
  CHECK(!sorts.array(huge, Sort::bit));
  CHECK(satisfiable(distinct(four, 4)));
  CHECK(!satisfiable(distinct(four, 5)));
  CHECK(!satisfiable(distinct(one, 2)));
  const Sort cell = array(one, Sort::integer);
  CHECK(implies({}, terms.eq(operations.store(filled(cell, 0), terms.fresh(one), 1), filled(cell, 1))));
}

TEST_CASE_FIXTURE(Containers, "a datatype that is defined before its fields is finite if they are") {
  const std::vector<Sort> group{sorts.declare("Pair"), sorts.declare("Switch")};
  sorts.define(group[0], {{"pair", {{"left", group[1]}, {"right", group[1]}}}});
  sorts.define(group[1], {{"off"}, {"on"}});
  REQUIRE(sorts.complete(group));
  CHECK(sorts[group[0]].cardinality == 4);
  CHECK(sorts[group[0]].is_record());
}

TEST_CASE_FIXTURE(Containers, "terms of a recursive datatype are told apart, whichever constructor comes first") {
  const std::vector<Sort> forest{sorts.declare("Tree"), sorts.declare("Forest")};
  sorts.define(forest[0], {{"node", {{"children", forest[1]}}}});
  sorts.define(forest[1], {{"more", {{"first", forest[0]}, {"rest", forest[1]}}}, {"none"}});
  REQUIRE(sorts.complete(forest));
  const Sort down = datatype("Down", [](Sort self) { return std::vector<Constructor>{{"s", {{"p", self}}}, {"z"}}; });
  const Sort up = datatype("Up", [](Sort self) { return std::vector<Constructor>{{"o"}, {"t", {{"q", self}}}}; });
  for (const Sort sort : {down, up, forest[0], array(Sort::bit, down)})
    for (const int count : {2, 12}) CHECK(satisfiable(distinct(sort, count)));
  const Var a = terms.fresh(down), b = terms.fresh(down);
  const auto next = [&](Var term) { return operations.apply({Op::construct, down, 0}, {term}); };
  CHECK(satisfiable(all({!terms.eq(a, b), !terms.eq(a, next(b)), !terms.eq(b, next(a))})));
  CHECK(budget.spent() < 5000000);
}

TEST_CASE_FIXTURE(Containers, "a list of 30,000 elements is solved, evaluated, renamed and printed") {
  constexpr std::int64_t length = 30000;
  const Sort sort = list();
  const Var x = terms.fresh(sort, "x"), y = terms.fresh(sort, "y");
  Linear term = y;
  for (int i = 0; i < length; ++i) term = operations.apply({Op::construct, sort, 1}, {1, term});
  const Formula formula = all({terms.eq(x, term), !terms.eq(x, y), terms.zero(operations.tag(y))});
  Solver solver(context);
  REQUIRE(solver.satisfiable(formula));
  CHECK(Evaluator(solver.model(), &operations)(operations.fold(x, Fold::size)) == length);
  CHECK(variables(shifted(terms, formula, 1)) == std::vector{x.at(1), y.at(1)});
  CHECK(std::ssize(applications(formula)) == length + 1);
  CHECK(std::ranges::count(describe(terms, terms.eq(x, term)), '1') == length);
}

TEST_CASE_FIXTURE(Containers, "the work for stores in a row grows nearly linearly") {
  const auto ticks = [&](std::int64_t stores) {
    const Var first = terms.fresh(row), last = terms.fresh(row);
    Linear chain = first;
    for (std::int64_t i = 0; i < stores; ++i) chain = operations.store(chain, i, i + 1);
    const std::uint64_t start = budget.spent();
    Solver solver(context);
    REQUIRE(solver.satisfiable(all({terms.eq(last, chain), !terms.eq(first, last)})));
    CHECK(sorts.element(row, solver.value(last), stores / 2) == stores / 2 + 1);
    return budget.spent() - start;
  };
  CHECK(ticks(5000) < 15 * ticks(500));
}

TEST_CASE_FIXTURE(Containers, "an array has one value, whatever stores have led to it") {
  for (std::uint32_t seed = 0; seed < rounds(20); ++seed) {
    Generator random(terms, seed);
    std::map<Value, Value> entries;
    Value value = sorts.array_of(row, 2, {});
    for (int step = 0; step < 100; ++step) {
      const Value index = random.between(-20, 20), element = random.between(0, 2);
      value = sorts.stored(row, value, index, entries[index] = element);
      if (element == 2) entries.erase(index);
      REQUIRE(value == sorts.array_of(row, 2, entries));
      REQUIRE(sorts.element(row, value, index) == element);
    }
    CHECK(entries_of(sorts.parts(row, value)) == entries);
  }
}

TEST_CASE_FIXTURE(Containers, "projecting an array that an equation gives keeps its disequations") {
  const Var a = terms.fresh(row), b = terms.fresh(row), c = terms.fresh(row);
  const Formula formula = all({terms.eq(a, operations.store(b, 0, operations.select(a, 1))), !terms.eq(a, c)});
  CHECK(equivalent(qe(context, formula, [&](Var var) { return var != a; }),
                   !terms.eq(c, operations.store(b, 0, operations.select(b, 1)))));
}

TEST_CASE_FIXTURE(Containers, "an array that chooses the index of its own read is not free") {
  const Var a = terms.fresh(row), c = terms.fresh(row), where = terms.fresh(array(row, Sort::integer));
  const Formula formula = all({terms.zero(operations.select(a, operations.select(where, a))), !terms.eq(a, c)});
  Solver solver(context);
  REQUIRE(solver.satisfiable(formula));
  // If `c` is 0 everywhere, `where` can send every other array to an index at which that is not 0.
  CHECK(!cvp(context, formula, solver.model(), [&](Var var) { return var != a; }).empty());
}

TEST_CASE_FIXTURE(Containers, "bound names do not capture fields") {
  std::vector<Function> used;
  const auto sum_of = [&](Sort sort) {
    return fold_text(terms, {Op::fold, sort, static_cast<std::uint32_t>(Fold::sum)}, used);
  };
  CHECK(sum_of(list("|x|")).find("((x_ List))") != std::string::npos);
  CHECK(sum_of(list()).find("((x List))") != std::string::npos);
  const Linear head = operations.field(terms.fresh(list("?t"), "l"), 1, 0);
  CHECK(describe(terms, terms.zero(head)) == "(= (let ((?t_ l)) (ite ((_ is cons) ?t_) (?t ?t_) 0)) 0)");
}

} // namespace trawl::test
