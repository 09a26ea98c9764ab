#include "solver/interpolate.hpp"
#include "solver/term/traverse.hpp"
#include "tests/oracle.hpp"
#include "tests/solver/effort.hpp"
#include "tests/solver/random_terms.hpp"

#include <doctest/doctest.h>

namespace trawl::test {

TEST_CASE_FIXTURE(Fixture, "a Farkas combination relates variables that each side only bounds") {
  const Var x = integer(), y = integer();
  const Keep both = [](Var) { return true; };
  Partition origin(context), above(context);
  origin.add(all({terms.zero(x), terms.zero(y)}));
  above.add(terms.ge(x, y + 5));
  CHECK(interpolate(origin, above, both, Strength::strong) == terms.le(x, y));
  CHECK(interpolate(origin, above, both, Strength::weak) == terms.lt(x, y + 5));
}

TEST_CASE_FIXTURE(Fixture, "where only the integers give a contradiction, a projection is the interpolant") {
  const Var x = integer(), y = integer(), z = integer();
  const auto sequence = interpolate_sequence(context, {{terms.eq(x, Linear(y) * 2)}, {terms.eq(x, Linear(z) * 2 + 1)}});
  CHECK(equivalent(sequence.value().at(0), terms.divides(2, x)));
}

TEST_CASE_FIXTURE(Fixture, "a sequence follows an unrolling, and takes the hints that help") {
  const Var x = integer();
  const Formula step = terms.eq(x.at(1), x + 1);
  std::vector<Placed> parts{{terms.zero(x)}, {step, 0}, {step, 1}, {terms.lt(x, 0), 2}};
  const auto at_least = [&](Step place, int bound) { return terms.ge(x.at(place), bound); };
  CHECK(interpolate_sequence(context, parts) == std::vector{at_least(0, 0), at_least(1, 1), at_least(2, 2)});
  const auto hints = [&](std::size_t cut) {
    return std::vector{at_least(static_cast<Step>(cut), 0), at_least(static_cast<Step>(cut), 9), at_least(7, 0)};
  };
  CHECK(interpolate_sequence(context, parts, Strength::weak, hints) ==
        std::vector{at_least(0, 0), at_least(1, 0), at_least(2, 0)});
  parts.pop_back();
  CHECK_FALSE(interpolate_sequence(context, parts).has_value());
}

TEST_CASE("z3 confirms random sequences of interpolants, and the cases that have none" *
          doctest::skip(!is_installed("z3"))) {
  constexpr std::uint32_t seeds = 250;
  std::string script, expected;
  std::uint32_t sequences = 0;
  for (std::uint32_t seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    Fixture test;
    Generator random(test.terms, seed);
    vary(test.options, random, seed);
    const std::vector<Var> integers{test.integer(), test.integer(), test.integer(), test.integer()};
    random.booleans = {test.boolean().var()};
    std::vector<Placed> parts;
    for (std::size_t i = 0; i < 3; ++i) {
      random.integers = {integers[i], integers[i + 1], integers[1]};
      parts.push_back({test.all({random.formula(2), random.formula(1), random.literal()})});
    }
    const auto ask_for = [&](Formula formula, const char *answer) {
      const VarNames name = [](Var var) { return "v" + std::to_string(var.slot()); };
      script += "(push)";
      for (const Var var : variables(formula))
        script += "(declare-const " + name(var) + " " + Sorts()[var.sort()].name + ")";
      script += "(assert " + to_smtlib(formula, name) + ")(check-sat)(pop)\n";
      expected += answer;
    };
    const auto joined = [&](std::size_t first, std::size_t end) {
      std::vector<Var> vars;
      for (std::size_t i = first; i < end; ++i)
        for (const Var var : variables(parts[i].formula)) vars.push_back(var);
      return HashSet<Var>(vars.begin(), vars.end());
    };
    auto sequence = interpolate_sequence(test.context, parts, seed % 2 == 0 ? Strength::strong : Strength::weak);
    if (!sequence) {
      ask_for(test.all({parts[0].formula, parts[1].formula, parts[2].formula}), "sat\n");
      continue;
    }
    ++sequences;
    sequence->push_back(Formula::constant(false));
    REQUIRE(sequence->size() == parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      ask_for(test.all({i == 0 ? Formula() : (*sequence)[i - 1], parts[i].formula, !(*sequence)[i]}), "unsat\n");
      for (const Var var : variables((*sequence)[i]))
        CHECK((joined(0, i + 1).contains(var) && joined(i + 1, parts.size()).contains(var)));
    }
  }
  CHECK(ask("z3 -T:60", script) == expected);
  CHECK(sequences > seeds / 4);
}

TEST_CASE("verifying interpolants leaves no trace in the ticks or the terms") {
  const auto run = [](bool checked, Mix mix, std::uint32_t seed) {
    Fixture test;
    test.options.self_check = checked;
    Generator random(test.terms, seed);
    RandomTerms made(test.terms, random, mix);
    const Formula shared = made.formula(1);
    const std::vector<Placed> parts{{test.all({shared, made.literal()})}, {test.all({!shared, made.literal()})}};
    REQUIRE(interpolate_sequence(test.context, parts).has_value());
    return std::pair(test.budget.spent(), test.terms.size());
  };
  for (const Mix mix : {Mix::integers, Mix::reals, Mix::arrays, Mix::datatypes, Mix::real_containers, Mix::finite})
    for (std::uint32_t seed = 0; seed < 10; ++seed) CHECK(run(true, mix, seed) == run(false, mix, seed));
}

} // namespace trawl::test
