#include "solver/qe.hpp"
#include "solver/term/traverse.hpp"
#include "src/engine/trl/transitive_projection.hpp"
#include "src/engine/unroll/learning_unrolling.hpp"
#include "src/pipeline/configuration.hpp"
#include "tests/engine/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Paper : System {
  Paper() {
    Configuration preset;
    preset.use_preset("paper");
    engine = preset.solve.engine;
    engine.check_relations = true;
    options.sip = preset.solver.sip;
  }

  /// `tp` in some model of the loop and the condition, with its counter eliminated.
  Formula tp(Formula loop, Formula condition = {}) {
    Solver solver(context);
    REQUIRE(solver.satisfiable(all({loop, condition})));
    Cube cube = sip(context, loop, solver.model());
    const Counted relation = transitive_projection(context, engine, cube, solver.model());
    CHECK(is_additive(context, relation));
    return qe(context, relation.formula, [&](Var var) { return var != relation.counter; });
  }
  Linear change(Var var) { return Linear(next(var)) - var; }
};

} // namespace

TEST_CASE_FIXTURE(System, "the self-check refuses a relation that is not transitive, whatever made it") {
  define_running_example();
  Blackboard board;
  const Task task{context, system, engine, board};
  LearningUnrolling unrolling(task, task.problem());
  const Var n = integer();
  const Formula even_step = steps(x, x + Linear(n) * 2);
  CHECK_NOTHROW(unrolling.learn({all({even_step, terms.gt(n, 0)})}));
  CHECK_THROWS_WITH(unrolling.learn({all({even_step, terms.gt(n, 0), terms.lt(n, 9)})}),
                    "a learned relation is not transitive");
  CHECK_THROWS_WITH(unrolling.learn({steps(x, x + 1)}), "a learned relation is not transitive");
}

TEST_CASE_FIXTURE(Paper, "cvp of two steps of the running example is the case of the model") {
  const Formula step = any({increment(), decrement()});
  Model model;
  for (const Var var : {w.at(1), x.at(1), y.at(1), w.at(2)}) model.set(var, 1);
  const Cube cube = cvp(context, all({step, shifted(terms, step, 1)}), model, [](Var var) { return var.step() != 1; });
  CHECK(equivalent(all(cube), all({terms.zero(w), terms.eq(w.at(2), 1), terms.eq(x.at(2), x), terms.eq(y.at(2), y)})));
}

TEST_CASE_FIXTURE(Paper, "tp of the running example's transitions is as printed") {
  const Formula in_step = terms.eq(change(x), change(y));
  CHECK(equivalent(tp(increment()), all({terms.zero(w), terms.gt(next(x), x), in_step})));
  CHECK(equivalent(tp(decrement()), all({steps(w, w), terms.eq(w, 1), terms.lt(next(x), x), in_step})));
}

TEST_CASE_FIXTURE(Paper, "tp multiplies the constant of a divisibility by the counter") {
  Cube loop{terms.divides(2, x), terms.divides(3, change(x) + 1)};
  Model model;
  model.set(next(x), 2);
  const auto [relation, n] = transitive_projection(context, engine, loop, model);
  CHECK(equivalent(relation, all({terms.gt(n, 0), terms.divides(3, change(x) + n), terms.divides(2, x)})));
}

TEST_CASE_FIXTURE(Paper, "sharper projections follow the sign of a change, keep growth, and keep a transitive loop") {
  engine = {};
  const Formula sum = all({steps(x, x + 1), steps(y, Linear(y) + x)});
  CHECK(implies(tp(sum, terms.gt(x, 0)), all({terms.gt(x, 0), terms.gt(next(y), y)})));
  CHECK(implies(tp(sum, terms.lt(x, 0)), all({terms.lt(x, 0), terms.lt(next(y), y)})));
  CHECK(implies(tp(steps(x, Linear(x) * 2), terms.gt(x, 0)),
                all({terms.ge(next(x), Linear(x) * 2), terms.divides(2, next(x))})));
  CHECK(implies(tp(steps(x, Linear(x) * 3), terms.gt(x, 0)), terms.divides(2, change(x))));
  const Formula copy = all({steps(x, y), steps(y, y), terms.ge(next(w), Linear(w) + y), terms.gt(y, 0)});
  CHECK(equivalent(tp(copy), copy));
}

TEST_CASE("tp is consistent with its model and transitive on random loops, with and without each sharpening") {
  for (std::uint32_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Paper test;
    Generator random(test.terms, seed);
    test.engine.split_signs = random.one_in(2);
    test.engine.keep_transitive = random.one_in(2);
    const Var flag = test.boolean().var();
    random.integers = {test.x, test.y, test.x.at(1), test.y.at(1)};
    random.booleans = {flag, flag.at(1)};
    const Formula update = test.steps(test.x, Linear(test.x) * random.between(0, 2) +
                                                  Linear(test.y) * random.between(-1, 1) + random.between(-2, 2));
    const Formula loop = test.all({random.one_in(3) ? Formula() : update, random.formula(1), random.literal()});
    Solver solver(test.context);
    if (!solver.satisfiable(loop)) continue;
    Cube cube = sip(test.context, loop, solver.model());
    const Counted counted = transitive_projection(test.context, test.engine, cube, solver.model());
    CHECK(is_additive(test.context, counted));
    const Formula relation = simplified(test.context, counted, solver.model());
    const Valuation once = [&](Var var) { return var == counted.counter ? Value(1) : solver.value(var); };
    CHECK(Evaluator(once)(relation));
    CHECK(test.implies(counted.formula, relation));
    // Where the counter is gone, transitivity itself can be asked.
    if (std::ranges::count(variables(relation), counted.counter) > 0) continue;
    const Formula across = renamed(test.terms, relation, [](Var var) { return var.at(2 * var.step()); });
    CHECK(test.implies(test.all({relation, shifted(test.terms, relation, 1)}), across));
  }
}

TEST_CASE_FIXTURE(Paper, "the loop found is the shortest and then the earliest, and never one learned transition") {
  const Transition a{RelationId::original, boolean()}, b{RelationId::original, boolean()},
      learned{RelationId{1}, boolean()};
  DependencyGraph graph;
  const auto find = [&](const Trace &trace) {
    graph.add(trace);
    const auto loop = graph.find_loop(trace, [](Loop) { return true; });
    return loop ? std::pair(loop->start, loop->length) : std::pair(0, 0);
  };
  CHECK(find({a, b}) == std::pair(0, 0));
  graph.add({learned, learned});
  CHECK(find({learned}) == std::pair(0, 0));
  CHECK(find({b, a}) == std::pair(0, 2));
  CHECK(find({a, b, b}) == std::pair(1, 1));
}

TEST_CASE_FIXTURE(Paper, "the running example is safe, and the run is told in the paper's words") {
  define_running_example();
  CHECK(proves_safety("trl"));
  for (const char *word : {"trace", "loop s =", "learned π2", "blocking clause", "backtrack"})
    CHECK(log.str().find(word) != std::string::npos);
}

TEST_CASE_FIXTURE(Paper, "the paper's nested loop is unsafe, also where only a product reaches the error") {
  const Formula inner = all({terms.gt(y, 0), steps(x, x + 1), steps(y, y - 1), steps(w, w)});
  const Formula step = any({inner, all({terms.zero(y), steps(x, x), steps(y, w), steps(w, w)})});
  define(terms.le(x, 0), step, terms.ge(x, 1000));
  CHECK(std::holds_alternative<Unsafe>(solve("trl")));
  define(all({terms.zero(x), terms.zero(y), terms.ge(w, 900), terms.le(w, 1000)}), step, terms.ge(x, 1000000000));
  CHECK(std::holds_alternative<Unsafe>(solve("trl")));
}

TEST_CASE_FIXTURE(Paper, "a relation that is too coarse stops the paper's TRL, and refinement mends it") {
  define(all({terms.zero(x), terms.zero(y), terms.zero(w)}),
         all({steps(x, Linear(x) + y), steps(y, Linear(y) + w), steps(w, w + 1)}), terms.lt(x, 0));
  CHECK(std::holds_alternative<Unknown>(solve("trl")));
  engine.refine = true;
  CHECK(proves_safety("trl"));
  CHECK(statistics.snapshot().counts["trl/trl.strengthened"] > 0);
}

TEST_CASE_FIXTURE(System, "a model keeps the congruence that the unrolling was held to") {
  engine.direction = EngineOptions::direction_choice::forward;
  for (const std::int64_t stride : {3, 5, 7}) {
    CAPTURE(stride);
    const std::int64_t start = 1000 * stride;
    define(all({terms.eq(x, start), terms.zero(y)}),
           terms.ite(terms.ge(y, x), all({steps(x, x + stride), steps(y, y)}), all({steps(x, x), steps(y, y + 1)})),
           all({terms.gt(y, start), terms.gt(x, y + stride)}));
    CHECK(proves_safety("trl"));
  }
}

TEST_CASE_FIXTURE(Paper, "backward TRL proves safety and finds deep counterexamples") {
  engine.direction = EngineOptions::direction_choice::backward;
  define_running_example();
  CHECK(proves_safety("trl"));
  define(terms.zero(x), steps(x, x + 3), terms.eq(x, 3000000000000));
  CHECK(std::holds_alternative<Unsafe>(solve("trl")));
}

} // namespace trawl::test
