// The circuit alone, with the test in the place of the SAT solver.
#include "solver/sat/circuit.hpp"
#include "tests/solver/effort.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

using Gate = Circuit::Gate;
using Lits = std::vector<Lit>;

struct Wiring {
  Lit gate(Gate kind, Lits inputs = {}, Gate negation = Gate::undefined) {
    const Lit lit = all.emplace_back(Lit{2 * static_cast<std::uint32_t>(all.size() + 1)});
    circuit.cover(lit);
    circuit.define(lit, kind, std::move(inputs));
    circuit.define(~lit, negation);
    return lit;
  }
  Lit atom() { return gate(Gate::atom, {}, Gate::atom); }
  Lit boolean() { return gate(Gate::all, {}, Gate::off); }
  void assign(const Lits &lits) {
    for (const Lit lit : lits) circuit.assign(lit);
    circuit.settle();
  }

  /// Whether the literal follows from the atoms for the theory, with only the justified Booleans true.
  bool follows(Lit lit) const {
    const auto inputs = circuit.inputs(lit);
    const auto input_follows = [&](Lit input) { return follows(input); };
    switch (circuit.gate(lit)) {
    case Gate::atom: return std::ranges::count(circuit.atoms(), lit) > 0;
    case Gate::off: return !circuit.is_justified(~lit);
    case Gate::all: return inputs.empty() ? circuit.is_justified(lit) : std::ranges::all_of(inputs, input_follows);
    case Gate::any: return std::ranges::any_of(inputs, input_follows);
    case Gate::ite: return (follows(inputs[0]) && follows(inputs[1])) || (follows(~inputs[0]) && follows(inputs[2]));
    case Gate::undefined: break;
    }
    return false;
  }

  Circuit circuit;
  Lits all;
};

/// Random gates over a hidden assignment, which therefore satisfies their clauses.
struct RandomWiring : Wiring {
  explicit RandomWiring(std::uint32_t seed) : random(terms, seed) {
    if (seed % 4 == 1) circuit.forbid_sleep();
    Lits leaves;
    for (int i = 0; i < 8; ++i) leaves.push_back(i < 5 ? atom() : boolean());
    for (const Lit leaf : leaves) truth.push_back(leaf ^ random.one_in(2));
    const auto leaf = [&] {
      const Lit lit = random.pick(leaves);
      return lit ^ random.one_in(2);
    };
    const auto input = [&] { return all.size() > leaves.size() && random.one_in(2) ? random.pick(all) : leaf(); };
    const auto holds = [&](Lit lit) { return std::ranges::count(truth, lit) > 0; };
    for (int i = 0; i < 12; ++i) {
      const Lits inputs{leaf(), input(), input()};
      const Gate kind = random.pick<Gate>({Gate::all, Gate::any, Gate::any, Gate::ite});
      const bool value = kind == Gate::all   ? std::ranges::all_of(inputs, holds)
                         : kind == Gate::any ? std::ranges::any_of(inputs, holds)
                                             : holds(inputs[holds(inputs[0]) ? 1 : 2]);
      truth.push_back(gate(kind, inputs) ^ !value);
      if (value) roots.push_back(all.back());
    }
  }

  auto state() {
    Lits justified;
    for (const Lit lit : truth)
      if (circuit.is_justified(lit)) justified.push_back(lit);
    return std::tuple(circuit.atoms(), justified, circuit.all_justified(), circuit.first_open());
  }

  TermStore terms;
  Generator random;
  Lits truth, roots;
};

} // namespace

TEST_CASE_FIXTURE(Wiring, "a conjunction needs all its inputs, and a disjunction one that is true") {
  const Lit a = atom(), b = atom(), c = atom(), either = gate(Gate::any, {b, c}), both = gate(Gate::all, {a, either});
  circuit.need(both);
  assign({both, a, either});
  CHECK(circuit.first_open() == either);
  assign({c, b});
  CHECK(circuit.all_justified());
  CHECK(circuit.atoms().size() == 2);
  CHECK(circuit.atoms() == Lits{a, circuit.choice(either)});
}

TEST_CASE_FIXTURE(Wiring, "an ite needs its condition and the branch that is taken") {
  const Lit condition = atom(), then = atom(), otherwise = atom(), root = gate(Gate::ite, {condition, then, otherwise});
  circuit.need(root);
  assign({root, then, otherwise});
  CHECK(!circuit.all_justified());
  assign({~condition});
  CHECK(circuit.atoms() == Lits{~condition, otherwise});
}

TEST_CASE_FIXTURE(Wiring, "a disjunction sleeps on a Boolean that can stay false, and wakes when that is true") {
  const Lit guard = boolean(), body = atom(), root = gate(Gate::any, {~guard, body});
  circuit.need(root);
  assign({root});
  CHECK(circuit.all_justified());
  circuit.open_level();
  assign({guard});
  CHECK(circuit.first_open() == root);
  circuit.backtrack(0);
  CHECK(circuit.all_justified());
}

TEST_CASE_FIXTURE(Wiring, "an input that a guard gets during the search stays needed after a backtrack") {
  const Lit guard = gate(Gate::all), late = atom();
  circuit.need(guard);
  assign({guard});
  circuit.open_level();
  circuit.open_level();
  circuit.extend(guard, late);
  for (const std::size_t level : {1, 0}) {
    circuit.backtrack(level);
    circuit.settle();
    CHECK(circuit.first_open() == late);
  }
}

TEST_CASE_FIXTURE(Wiring, "a split is open until it has a value, which the theory then gets") {
  const Lit split = atom();
  circuit.need_either(split);
  CHECK(circuit.only_split_is_open());
  assign({~split});
  CHECK(circuit.all_justified());
  CHECK(circuit.atoms() == Lits{~split});
}

TEST_CASE_FIXTURE(Wiring, "without relevancy, the theory gets atoms that nothing needs") {
  const Lit a = atom();
  circuit.ignore_relevancy();
  assign({a});
  CHECK(circuit.atoms() == Lits{a});
}

TEST_CASE("once all is justified the needed atoms imply the roots, and a backtrack restores the state") {
  for (std::uint32_t seed = 0; seed < rounds(300); ++seed) {
    CAPTURE(seed);
    RandomWiring test(seed);
    if (test.roots.empty()) continue;
    Circuit &circuit = test.circuit;
    const Lits wanted{test.roots.back(), test.random.pick(test.roots)};
    for (const Lit root : wanted) circuit.need(root);
    circuit.settle();
    std::vector<decltype(test.state())> states;
    for (int step = 0; step < 60; ++step) {
      if (!states.empty() && test.random.one_in(15)) {
        const auto level = static_cast<std::size_t>(test.random.between(0, std::ssize(states) - 1));
        circuit.backtrack(level);
        REQUIRE(test.state() == states[level]);
        states.resize(level);
      }
      states.push_back(test.state());
      circuit.open_level();
      test.assign(step == 59 ? test.truth : Lits{test.random.pick(test.truth), test.random.pick(test.truth)});
      if (circuit.all_justified()) REQUIRE(std::ranges::all_of(wanted, [&](Lit root) { return test.follows(root); }));
    }
    CHECK(circuit.all_justified());
  }
}

} // namespace trawl::test
