// The contract of `mbp` beyond the integers. tests/theories compares the theories with other solvers.
#include "solver/base/options.hpp"
#include "solver/project/project.hpp"
#include "solver/solver.hpp"
#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

struct Theories {
  Theories() {
    sorts.define(list, {{"nil"}, {"cons", {{"head", Sort::integer}, {"tail", list}}}});
    sorts.complete({&list, 1});
  }

  std::size_t below(std::size_t bound) { return random() % bound; }
  Linear variable(Sort sort) {
    while (pool[sort].size() < 3) pool[sort].push_back(terms.fresh(sort));
    return pool[sort][below(3)];
  }

  Linear term(Sort sort, int depth) {
    const SortInfo &info = sorts[sort];
    const auto small = [&] { return static_cast<std::int64_t>(below(5)) - 2; };
    if (depth == 0 || below(3) == 0) return variable(sort);
    if (!is_compound(sort) && below(2) == 0) {
      const Linear scaled = variable(sort) * small();
      return scaled + term(sort, depth - 1) + variable(below(8) == 0 ? Sort::integer : sort) + small();
    }
    for (const Sort outer : used) {
      if (below(2) == 0 || !is_compound(outer)) continue;
      if (outer == list && (sort == list || sort == Sort::integer))
        return operations.field(term(list, depth - 1), 1, sort == list ? 1 : 0);
      if (outer == list || sorts[outer].element != sort) continue;
      const Linear array = term(outer, depth - 1);
      return operations.select(array, term(sorts[outer].index, depth - 1));
    }
    if (!is_compound(sort) || sort == Sort::bit) return variable(sort);
    if (sort == list)
      return operations.apply({Op::construct, list, 1}, {term(Sort::integer, depth - 1), term(list, depth - 1)});
    if (below(5) == 0) return operations.apply({Op::fill, sort}, {term(info.element, depth - 1)});
    return operations.apply({Op::store, sort},
                            {term(sort, depth - 1), term(info.index, depth - 1), term(info.element, depth - 1)});
  }

  Formula literal() {
    const Sort sort = used[below(used.size())];
    const Linear a = term(sort, 2), b = term(sort, 2);
    const Formula atom = is_compound(sort) || below(3) == 0 ? terms.eq(a, b) : terms.le(a, b);
    return atom ^ (below(3) == 0);
  }

  /// Each model of a projection, and not only the one that guided it, must extend to a model of the cube.
  void check_projections(std::vector<Sort> among) {
    used = std::move(among);
    int projected = 0;
    for (int round = 0; round < 150; ++round) {
      options.self_check = round % 2 == 0;
      const Formula formula = terms.conjunction({literal(), literal(), literal(), literal()});
      Solver solver(context), others(context);
      if (!solver.satisfiable(formula)) continue;
      const Keep keep = [&](Var var) { return (var.slot() + round) % 3 != 0; };
      const Formula projection = terms.conjunction(cvp(context, formula, solver.model(), keep));
      CAPTURE(round);
      REQUIRE(Evaluator(solver.model())(projection));
      REQUIRE(std::ranges::all_of(variables(projection), keep));
      ++projected;
      others.add(projection);
      for (int sample = 0; sample < 4; ++sample) {
        if (!others.satisfiable(literal())) continue;
        Substitution fixed(terms);
        for (const Var var : variables(formula))
          if (keep(var)) fixed.assign(var, others.value(var));
        REQUIRE(Solver(context).satisfiable(fixed(formula)));
      }
    }
    CHECK(projected > 50);
  }

  TermStore terms;
  Operations &operations = terms.operations;
  Sorts &sorts = operations.sorts;
  SolverOptions options;
  Budget budget;
  Statistics statistics;
  Context context{terms, options, budget, statistics};
  Sort list = sorts.declare("List"), row = sorts.array(Sort::integer, Sort::integer).value();
  std::mt19937 random{7};
  std::vector<Sort> used;
  std::map<Sort, std::vector<Var>> pool;
};

TEST_CASE_FIXTURE(Theories, "mbp keeps its contract on arrays") {
  check_projections({Sort::integer, row});
  check_projections(
      {Sort::integer, row, sorts.array(Sort::integer, row).value(), sorts.array(row, Sort::integer).value()});
  check_projections({Sort::bit, sorts.array(Sort::bit, Sort::bit).value()});
}

TEST_CASE_FIXTURE(Theories, "mbp keeps its contract on datatypes") {
  check_projections({Sort::integer, list});
  check_projections({Sort::integer, list, sorts.array(Sort::integer, list).value()});
}

TEST_CASE_FIXTURE(Theories, "mbp keeps its contract on reals") { check_projections({Sort::real}); }

TEST_CASE_FIXTURE(Theories, "mbp keeps its contract on reals inside arrays") {
  check_projections({Sort::real, sorts.array(Sort::real, Sort::real).value()});
  check_projections({Sort::integer, Sort::real, sorts.array(Sort::integer, Sort::real).value(),
                     sorts.array(Sort::real, list).value()});
}

TEST_CASE_FIXTURE(Theories, "mbp keeps its contract on products") {
  const Var x = terms.fresh(Sort::integer), y = terms.fresh(Sort::integer), z = terms.fresh(Sort::integer);
  const Formula formula = terms.conjunction({terms.eq(operations.product(x, y), z), terms.eq(x, 3), terms.gt(y, 4)});
  Solver solver(context);
  REQUIRE(solver.satisfiable(formula));
  CHECK(terms.conjunction(cvp(context, formula, solver.model(), [&](Var var) { return var == z; })) ==
        terms.conjunction({terms.divides(3, z), terms.ge(z, 15)}));
}

} // namespace
} // namespace trawl::test
