#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/passes/constraint.hpp"
#include "src/passes/factor.hpp"
#include "src/passes/flags.hpp"
#include "src/passes/peel.hpp"
#include "tests/witness/bench.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

using namespace trawl;

namespace {

/// The variables u, v and q are existential.
struct Constraints : test::Bench {
  Constraints() : Bench("(set-logic HORN)") {}

  Formula all(std::vector<Formula> parts) { return terms.conjunction(std::move(parts)); }
  Formula any(std::vector<Formula> parts) { return terms.disjunction(std::move(parts)); }
  Formula peeled(Formula formula) {
    std::vector<Formula> kept;
    for (const passes::Conjunct &part : passes::peel(context, formula, existential))
      if (!part.chosen) kept.push_back(part.formula);
    return all(kept);
  }

  Formula random_formula(int depth) {
    const Var ints[] = {x, y, u, v};
    if (depth == 0 || random() % 4 == 0) {
      Linear term = Linear(ints[random() % 4]) * (random() % 4 == 0 ? 2 : 1);
      if (random() % 2 == 0) term -= ints[random() % 4];
      term += static_cast<std::int64_t>(random() % 3);
      const Formula atoms[] = {
          p, q, terms.at_most_zero(term), terms.zero(term), terms.zero(term), terms.divides(2, term)};
      const Formula atom = atoms[random() % 6];
      return atom ^ (random() % 3 == 0);
    }
    const Formula a = random_formula(depth - 1), b = random_formula(depth - 1), c = random_formula(depth - 1);
    const Formula forms[] = {all({a, b}), any({a, b}), any({p, a}), any({!p, a}), terms.iff(a, b), terms.ite(a, b, c)};
    return forms[random() % 6];
  }

  std::mt19937 random{1};
  Var x = terms.fresh(Sort::integer), y = terms.fresh(Sort::integer);
  Formula p = terms.variable(terms.fresh(Sort::boolean));
  Var u = terms.fresh(Sort::integer), v = terms.fresh(Sort::integer);
  Formula q = terms.variable(terms.fresh(Sort::boolean));
  Keep existential = [this](Var var) { return var >= u; };
};

} // namespace

TEST_CASE_FIXTURE(Constraints, "bounds are merged, and decide the atoms of other conjuncts") {
  const auto merged = [&](std::vector<Formula> parts) { return passes::merge_bounds(context, all(std::move(parts))); };
  CHECK(merged({terms.le(x, 3), terms.le(x, 5), terms.ge(x, 3)}) == terms.eq(x, 3));
  CHECK(merged({terms.le(x, 3), terms.ge(x, 4), p}).is_false());
  CHECK(merged({terms.le(x, 3), any({terms.eq(x, 4), p})}) == all({terms.le(x, 3), p}));
}

TEST_CASE_FIXTURE(Constraints, "a local that is bounded on one side only takes its atoms with it") {
  const Formula one_sided = all({any({p, terms.gt(u, x)}), !terms.eq(u, y), any({q, terms.le(x, y)})});
  CHECK(passes::drop_pure(context, one_sided, existential).is_true());
  const Formula enclosed = all({terms.gt(u, x), terms.lt(u, y)});
  CHECK(passes::drop_pure(context, enclosed, existential) == enclosed);
}

TEST_CASE_FIXTURE(Constraints, "definitions of unused locals are peeled off, and real conditions stay") {
  const Formula by_cases = all({any({p, terms.eq(u, x)}), any({!p, terms.eq(u, v)})});
  const Formula quotient = all({terms.le(Linear(v) * 3, y), terms.le(y, Linear(v) * 3 + 2)});
  CHECK(peeled(all({by_cases, quotient, terms.le(x, y)})) == terms.le(x, y));
  const Formula narrow = all({terms.le(Linear(v) * 3, y), terms.le(y, Linear(v) * 3 + 1)});
  CHECK(peeled(narrow) == narrow);
}

TEST_CASE_FIXTURE(Constraints, "an assignment under a guard is substituted where the same guard stands") {
  const Formula block = all({any({p, terms.eq(u, Linear(x) + 1)}), any({p, terms.le(u, y)})});
  CHECK(passes::eliminate_guarded(context, block, existential) == any({p, terms.lt(x, y)}));
}

TEST_CASE_FIXTURE(Constraints, "an equality that one case states and the other implies is factored out") {
  const Formula stated = all({terms.eq(x, y), p}), implied = all({terms.eq(x, 5), terms.eq(y, 5)});
  CHECK(passes::factor_conjuncts(context, any({stated, implied})) == all({terms.eq(x, y), any({p, terms.eq(x, 5)})}));
  const Formula apart = any({stated, all({terms.eq(x, 5), terms.eq(y, 6)})});
  CHECK(passes::factor_conjuncts(context, apart) == apart);
}

TEST_CASE_FIXTURE(Constraints, "an integer flag becomes the condition that it stands for") {
  passes::VariablePool pool(terms, {{"P", std::vector(1, Sort::integer)}});
  const Var argument = pool.argument(0, Sort::integer), flag = pool.local(0, Sort::integer);
  const Formula test = terms.le(argument, 3);
  const Formula definition = any({all({test, terms.eq(flag, 1)}), all({!test, terms.eq(flag, 0)})});
  const Formula boolean = terms.variable(pool.local(0, Sort::boolean));
  CHECK(passes::flags_to_booleans(context, all({definition, terms.gt(flag, 0)}), pool) ==
        all({terms.iff(boolean, test), boolean}));
  const Formula summed = all({definition, terms.gt(flag, argument)});
  CHECK(passes::flags_to_booleans(context, summed, pool) == summed);
}

TEST_CASE_FIXTURE(Constraints, "every simplification of a random constraint keeps its projection") {
  int changes = 0;
  for (int round = 0; round < 600; ++round) {
    const Formula formula = all({random_formula(2), random_formula(1), random_formula(1)});
    const Formula projection = qe(context, formula, std::not_fn(existential));
    for (const Formula simpler :
         {passes::merge_bounds(context, formula), passes::drop_pure(context, formula, existential),
          passes::eliminate_guarded(context, formula, existential), peeled(formula),
          passes::factor_conjuncts(context, formula)}) {
      if (simpler == formula) continue;
      ++changes;
      Solver solver(context);
      CHECK(!solver.satisfiable(!terms.iff(projection, qe(context, simpler, std::not_fn(existential)))));
    }
  }
  CHECK(changes > 300);
}
