// What a `Prover` promises, and the conflicts that random scripts seldom reach.
#include "solver/hooks/parts.hpp"
#include "src/check/prove.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

namespace trawl::test {
namespace {

struct Proving : Fixture {
  Proving() { options.self_check = false; }

  bool refutes(std::vector<Formula> parts) {
    check::Prover prover(context);
    prover.add(all(std::move(parts)));
    const check::Prover::Result result = prover.check();
    CHECK_MESSAGE(!result.rejected(), result.message);
    return result.refuted();
  }
  std::uint64_t count(const char *name) { return statistics.counter(name).value(); }
  Formula within(const Integer &low, const Linear &term, const Integer &high) {
    return all({terms.le(low, term), terms.le(term, high)});
  }

  Operations &operations = terms.operations;
  Linear x = integer("x"), y = integer("y"), z = integer("z");
};

/// Claims a formula, whatever the search does.
struct Claim final : Hook {
  explicit Claim(Formula claim) : claim(claim) {}
  std::vector<Formula> propagate(const SearchView & /*search*/) override { return {claim}; }
  Formula claim;
};

TEST_CASE_FIXTURE(Proving, "a refutation ends with its frame and its assumptions") {
  check::Prover prover(context);
  prover.add(terms.lt(x, y));
  prover.push();
  prover.add(terms.lt(y, x));
  CHECK(prover.check().refuted());
  CHECK(prover.check().refuted());
  prover.pop();
  CHECK(prover.check(std::array{terms.lt(y, z), terms.lt(z, x)}).refuted());
  CHECK(prover.check(std::array{terms.lt(y, z), !terms.lt(y, z)}).refuted());
  CHECK(prover.check(std::array{Formula::constant(false)}).refuted());
  REQUIRE(prover.check().satisfiable());
  CHECK(Evaluator(prover.model())(terms.lt(x, y)));
  prover.add(Formula::constant(false));
  CHECK(prover.check().refuted());
  CHECK(prover.check(std::array{terms.lt(y, z)}).refuted());
  CHECK(count("kernel.refuted") == 7);
}

TEST_CASE_FIXTURE(Proving, "a refutation may go over stepping stones, also rounded and strict ones") {
  options.stones = 1;
  for (const Sort sort : {Sort::integer, Sort::real}) {
    const Linear start = terms.fresh(sort);
    Linear end = start;
    std::vector<Formula> parts;
    for (int stage = 0; stage < 8; ++stage) {
      const Linear next = terms.fresh(sort);
      std::vector<Formula> routes;
      for (int route = 1; route <= 4; ++route) {
        const Linear stop = terms.fresh(sort);
        routes.push_back(all({terms.ge(stop, end * 3 + route), terms.gt(next * 3 + route, stop)}));
      }
      parts.push_back(any(routes));
      end = next;
    }
    parts.push_back(terms.le(end, start));
    const std::uint64_t before = count("lia.stones");
    CHECK(refutes(parts));
    CHECK(count("lia.stones") > before);
  }
}

TEST_CASE_FIXTURE(Proving, "a lemma is checked once") {
  check::Prover prover(context);
  for (int round = 0; round < 3; ++round) {
    prover.push();
    prover.add(all({terms.lt(x, y), terms.lt(y, z), terms.lt(z, x)}));
    CHECK(prover.check().refuted());
    prover.pop();
    CHECK(count("kernel.lemmas") == 1);
  }
}

TEST_CASE_FIXTURE(Proving, "the lemma of a hook counts only if it is true") {
  Parts parts;
  context.parts = &parts;
  const auto with_claim = [&](Formula claim, Formula assertion) {
    parts.hooks["claim"] = [claim](const Context &) { return std::make_shared<Claim>(claim); };
    check::Prover prover(context);
    prover.add(assertion);
    return prover.check();
  };
  const check::Prover::Result lie = with_claim(terms.le(x, 0), terms.gt(x, 5));
  CHECK(lie.rejected());
  CHECK(lie.message.find("(<= x 0)") != std::string::npos);
  CHECK(with_claim(Formula::constant(false), terms.gt(x, 5)).rejected());
  const Formula absurd = all({terms.eq(x, y * 2), terms.eq(x, z * 2 + 1)});
  CHECK(with_claim(!absurd, absurd).refuted());
  CHECK(count("kernel.rejected") == 2);
}

TEST_CASE_FIXTURE(Proving, "unbounded integer conflicts have proofs") {
  const Linear w = integer();
  CHECK(refutes({terms.eq(x, y * 2), terms.eq(x, z * 2 + 1)}));
  CHECK(refutes({terms.divides(1 << 30, x), terms.divides(1 << 20, x + 1024)}));
  CHECK(refutes({terms.eq(x * 6 + y * 10, z * 15 + 1), terms.eq(x * 6 + y * 25, w * 15 + 2)}));
  // Pugh's example, drawn out along z.
  const Linear a = x + z * 5, b = y - z * 7;
  CHECK(refutes({within(27, a * 11 + b * 13, 45), within(-10, a * 7 - b * 9, 4)}));
  CHECK_FALSE(refutes({within(24, a * 11 + b * 13, 45), within(-10, a * 7 - b * 9, 4)}));
}

TEST_CASE_FIXTURE(Proving, "thin integer problems have proofs under all options") {
  Generator random(terms, 1);
  const std::array<Linear, 5> unknowns{x, y, z, integer(), integer()};
  int refuted = 0;
  for (int round = 0; round < 150; ++round) {
    std::vector<Formula> parts;
    for (auto left = random.between(3, 5); left > 0; --left) {
      Linear sum = random.number(50);
      for (const Linear &unknown : unknowns) sum.add(unknown, random.one_in(4) ? 0 : random.number(12));
      parts.push_back(within(0, sum, random.one_in(3) ? 0 : random.between(1, 9)));
    }
    parts.push_back(within(-4, random.pick(std::vector{x, y, z}), 4));
    options = {};
    if (round % 2 == 1) random.randomise(options);
    CAPTURE(round);
    budget.attempt(1000000, [&] { refuted += refutes(parts) ? 1 : 0; });
  }
  CHECK(refuted > 40);
  CHECK(count("lia.cuts") > 0);
}

TEST_CASE_FIXTURE(Proving, "narrow gaps between reals are not refuted") {
  const Linear u = terms.fresh(Sort::real), v = terms.fresh(Sort::real);
  CHECK_FALSE(refutes({terms.eq(u * 2000, 1), terms.eq(v * 1999, 1), terms.lt(u, v)}));
  CHECK(refutes({terms.eq(u * 2000, 1), terms.eq(v * 1999, 1), terms.le(v, u)}));
  CHECK(refutes({terms.lt(x, u), terms.lt(u, y), terms.lt(y, v), terms.le(v, x + 1)}));
}

TEST_CASE_FIXTURE(Proving, "chains of equations have proofs") {
  Generator random(terms, 2);
  for (int round = 0; round < 60; ++round) {
    const Sort sort = round % 2 == 0 ? Sort::integer : Sort::real;
    std::vector<Linear> chain;
    for (int i = 0; i < 20; ++i) chain.emplace_back(terms.fresh(sort));
    for (std::int64_t i = 1; i < 20; ++i) std::swap(chain[i], chain[random.between(0, i)]);
    std::vector<Formula> parts;
    Integer total;
    for (std::size_t i = 1; i < chain.size(); ++i) {
      const Integer step = random.number(5);
      parts.push_back(terms.eq(chain[i], chain[i - 1] + step));
      total += step;
    }
    const Linear gap = chain.back() - chain.front() - total;
    const std::vector<Formula> absurd{terms.gt(gap, 0), terms.eq(gap, 1), !terms.zero(gap),
                                      all({terms.lt(gap * 3, x), terms.le(x, 0)})};
    parts.push_back(random.pick(absurd));
    CHECK(refutes(parts));
  }
}

TEST_CASE_FIXTURE(Proving, "polynomial identities have proofs") {
  const Linear square = operations.product(x, x);
  CHECK(refutes({terms.eq(y, x + 1), !terms.eq(operations.product(y, y), square + x * 2 + 1)}));
  CHECK(refutes({terms.eq(y, x * 2),
                 !terms.eq(operations.product(operations.product(y, z), y), operations.product(square, z) * 4)}));
  CHECK(refutes({terms.lt(square, 0)}));
}

TEST_CASE_FIXTURE(Proving, "long terms have proofs") {
  Sorts &sorts = operations.sorts;
  const Sort list = sorts.declare("List"), row = sorts.array(Sort::integer, Sort::integer).value();
  sorts.define(list, {{"nil"}, {"cons", {{"head", Sort::integer}, {"tail", list}}}});
  sorts.complete({&list, 1});
  const Linear start = terms.fresh(list), before = terms.fresh(row);
  Linear longer = start, after = before;
  for (int i = 1; i <= 300; ++i) {
    longer = operations.apply({Op::construct, list, 1}, {i, longer});
    after = operations.store(after, x + i, i);
  }
  CHECK(refutes({terms.eq(start, longer)}));
  CHECK(refutes({terms.le(y, x), !terms.eq(operations.select(after, y), operations.select(before, y))}));
  // Each of these indices is a premise of one lemma.
  std::vector<Formula> parts;
  Linear last = before;
  for (int i = 0; i < 2000; ++i) {
    const Linear index = integer(), next = terms.fresh(row);
    parts.insert(parts.end(), {terms.eq(next, operations.store(last, index, i)), terms.lt(index, y)});
    last = next;
  }
  parts.push_back(!terms.eq(operations.select(last, y), operations.select(before, y)));
  CHECK(refutes(parts));
}

} // namespace
} // namespace trawl::test
