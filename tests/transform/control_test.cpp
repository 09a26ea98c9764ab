// The parts that find a program in a transition formula.
#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "src/transform/support/control_graph.hpp"
#include "src/transform/support/dead.hpp"
#include "src/transform/support/jumps.hpp"
#include "src/transform/support/normal_form.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

#include <random>

namespace trawl::test {
namespace {

struct Control : Fixture {
  Formula sets(Var var, const Linear &value) { return terms.eq(var.at(1), value); }
  Formula keeps(Var var) { return sets(var, var); }
  Formula jump(std::int64_t from, std::int64_t to, Formula body) {
    return all({terms.eq(pc, from), sets(pc, to), body});
  }
  Formula byte(Var var) { return all({terms.ge(var, -128), terms.le(var, 127)}); }
  Formula sliced(Formula formula) {
    return transform::without_dead_assignments(context, formula, [&](Var var) { return var == y || var == z; });
  }
  void define(Formula step, Formula error) {
    const LocationId only{0};
    system = {
        {pc, x, y, z}, {{"P", {pc, x, y, z}}}, {{{}, only, sets(pc, 0)}, {{only}, only, step}, {{only}, {}, error}}};
  }

  Var pc = integer("pc"), x = integer("x"), y = integer("y"), z = integer("z");
  RuleSystem system;
};

TEST_CASE_FIXTURE(Control, "an assignment is dead only on paths that say nothing else of its variable") {
  const Formula small = terms.le(x, 3), large = terms.ge(x, 9);
  CHECK(sliced(terms.eq(y, x)).is_true());
  const Formula chain = all({terms.eq(y, x), terms.eq(z, y + 1), terms.ge(z, 5)});
  CHECK(sliced(chain) == chain);
  CHECK(sliced(all({small, terms.eq(y, x), terms.eq(z, y + 1)})) == small);
  const Formula used = all({large, terms.eq(y, x), terms.le(y, 12)});
  CHECK(sliced(any({used, all({small, terms.eq(y, 0)})})) == any({used, small}));
  const Formula even = terms.eq(Linear(y) * 2, x);
  CHECK(sliced(even) == even);
  CHECK(sliced(!even).is_true());
}

TEST_CASE_FIXTURE(Control, "two bounds on a sum are dead if every dividend has a quotient between them") {
  const auto window = [&](std::int64_t high) {
    return all({terms.ge(x - Linear(y) * 4, 0), terms.le(x - Linear(y) * 4, high)});
  };
  CHECK(sliced(window(3)).is_true());
  CHECK(sliced(all({window(3), terms.eq(z, y)})).is_true());
  CHECK(sliced(window(2)) == window(2));
  const Formula used = all({window(3), terms.eq(pc, y)}), empty = all({terms.ge(y, 1), terms.le(y, 0)});
  CHECK(sliced(used) == used);
  CHECK(sliced(empty) == empty);
}

TEST_CASE_FIXTURE(Control, "without its dead assignments, a random formula says the same of the live variables") {
  std::mt19937_64 random(1);
  const auto below = [&](std::size_t limit) { return static_cast<std::int64_t>(random() % limit); };
  const std::vector<Var> vars{pc, x, y, z};
  const Keep is_live = [&](Var var) { return var == pc || var == x; };
  int changed = 0;
  for (int round = 0; round < 150; ++round) {
    std::vector<Formula> made;
    const auto one = [&] { return made[below(made.size())] ^ (below(3) == 0); };
    while (made.size() < 5) {
      const Linear term = Linear(vars[below(4)]) * (1 + below(4) / 3) - Linear(vars[below(4)]) * below(2) + below(3);
      made.push_back(below(5) == 0 ? terms.divides(3, term) : below(2) == 0 ? terms.zero(term) : terms.le(term, 0));
    }
    while (made.size() < 10) made.push_back(below(5) == 0 ? terms.ite(one(), one(), one()) : all({one(), one()}));
    const Formula whole = all({one(), made.back()}), plain = transform::without_ites(context, whole);
    const Formula rest = sliced(plain);
    CHECK(implies(plain, whole));
    CHECK(implies(whole, rest));
    CHECK(implies(rest, qe(context, whole, is_live)));
    changed += rest != plain ? 1 : 0;
  }
  CHECK(changed > 30);
}

TEST_CASE_FIXTURE(Control, "a program counter is a constant before and after every path") {
  const Formula zero = terms.zero(x), start = terms.zero(pc);
  define(terms.ite(terms.zero(pc), all({sets(pc, 1), sets(x, 2)}), any({jump(1, 0, zero), jump(2, 2, sets(x, 0))})),
         zero);
  CHECK(transform::jump_variables(system) == std::vector<std::vector<Var>>{{pc}});
  for (const Formula other : {all({start, keeps(pc)}), all({start, !sets(pc, 1)}), all({!start, sets(pc, 1)})}) {
    define(any({jump(1, 0, zero), other}), zero);
    CHECK(std::string(transform::needs_program_counter(system)) == "no argument is a program counter");
  }
}

TEST_CASE_FIXTURE(Control, "a round that several parts of a step read is no program counter") {
  const Formula rounds = any({jump(0, 1, keeps(y)), jump(1, 0, keeps(z))});
  define(all({rounds, terms.implies(terms.zero(y), keeps(x))}), terms.zero(x));
  CHECK(transform::needs_program_counter(system) == nullptr);
  define(all({rounds, terms.implies(terms.zero(pc), keeps(x))}), terms.zero(x));
  CHECK(transform::needs_program_counter(system) != nullptr);
}

TEST_CASE_FIXTURE(Control, "cofactors give each target, up to a limit") {
  transform::Cofactors cofactors(context, any({jump(0, 1, keeps(x)), jump(0, 2, keeps(y)), jump(1, 0, keeps(z))}), {pc},
                                 {pc.at(1)});
  CHECK_FALSE(cofactors.jumps({0}, 1));
  CHECK(cofactors.jumps({0}, 2).value().size() == 2);
  CHECK(cofactors.jumps({2}, 2).value().empty());
  const std::vector<transform::Jump> jumps = cofactors.jumps({1}, 1).value();
  REQUIRE(jumps.size() == 1);
  CHECK(jumps[0].target == std::vector<Value>{0});
  CHECK(jumps[0].rest == keeps(z));
}

TEST_CASE_FIXTURE(Control, "each location has the variables that are live there, and a run gets the others back") {
  // Only z reads z, and the ranges read nothing.
  define(all({byte(x), byte(y), byte(z), byte(x.at(1)), byte(y.at(1)), byte(z.at(1)),
              any({jump(0, 1, all({sets(x, 4), keeps(y), sets(z, 7)})),
                   jump(1, 2, all({keeps(x), sets(y, x + 1), sets(z, z + 1)})), jump(3, 4, keeps(x))})}),
         all({terms.eq(pc, 2), terms.eq(y, 5)}));
  const auto graph = transform::ControlGraph::of(context, system);
  REQUIRE(graph != nullptr);
  std::vector<std::vector<Var>> live;
  for (const Location &location : graph->system().locations) live.push_back(location.arguments);
  CHECK(live == std::vector<std::vector<Var>>{{}, {x}, {y}});
  const Run run = graph->run_back(context, {{LocationId{0}, {}}, {LocationId{1}, {4}}, {LocationId{2}, {5}}}).value();
  CHECK(std::get<State>(run.at(2)).values == std::vector<Value>{2, 4, 5, 8});
  CHECK_FALSE(graph->run_back(context, {{LocationId{0}, {}}, {LocationId{1}, {3}}, {LocationId{2}, {5}}}));
}

TEST_CASE_FIXTURE(Control, "a flag for the first step makes no control graph") {
  define(any({jump(0, 1, sets(x, 1)), jump(1, 1, keeps(x))}), terms.zero(x));
  CHECK(transform::ControlGraph::of(context, system) == nullptr);
}

} // namespace
} // namespace trawl::test
