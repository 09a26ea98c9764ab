// The kernel must accept a proof of each `unsat` answer, on random incremental scripts of each theory.
#include "src/check/prove.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

#include <cstdlib>
#include <map>

namespace trawl::test {
namespace {

struct Scripts : Fixture {
  Scripts() {
    options.self_check = false;
    sorts.define(list, {{"nil"}, {"cons", {{"head", Sort::integer}, {"tail", list}}}});
    sorts.complete({&list, 1});
  }

  Sort datatype(std::vector<Constructor> constructors) {
    const Sort sort = sorts.declare("D");
    sorts.define(sort, std::move(constructors));
    return sort;
  }
  Sort array(Sort index, Sort element) { return sorts.array(index, element).value(); }

  Linear variable(Sort sort) {
    while (std::ssize(pool[sort]) < (is_compound(sort) ? 3 : numbers)) pool[sort].push_back(terms.fresh(sort));
    return random->pick(pool[sort]);
  }

  /// An application that reads a term of the sort from another, if the attempt finds one.
  std::optional<Linear> reading(Sort sort, int depth) {
    const Sort outer = random->pick(used);
    const SortInfo &info = sorts[outer];
    if (!is_compound(outer) || (info.is_array() && info.element != sort)) return std::nullopt;
    const Linear subject = term(outer, depth);
    if (info.is_array()) return operations.select(subject, term(info.index, depth));
    if (sort == Sort::integer && random->one_in(3))
      return folds && info.is_recursive ? operations.fold(subject, static_cast<Fold>(random->between(0, 5)))
                                        : operations.tag(subject);
    for (std::uint32_t k = 0; k < info.constructors.size(); ++k)
      for (std::uint32_t i = 0; i < info.constructors[k].fields.size(); ++i)
        if (info.constructors[k].fields[i].sort == sort && !random->one_in(3)) return operations.field(subject, k, i);
    return std::nullopt;
  }

  Linear number(Sort sort, int depth) {
    if (products && depth > 0 && random->one_in(2)) {
      const Linear a = term(sort, depth - 1), b = term(sort, depth - 1);
      return operations.apply({random->one_in(5) ? Op::quotient : Op::product, sort}, {a, b});
    }
    Linear sum = random->number(range);
    if (sort == Sort::real && random->one_in(3))
      sum += operations.constant(sort, Value(Rational(1, random->one_in(4) ? random->between(1999, 2001) : 2)));
    for (auto parts = random->between(range > 2 ? 1 : 0, range > 2 ? 3 : 2); parts > 0; --parts) {
      const Linear part = term(mixed && random->one_in(3) ? Sort::integer : sort, std::max(depth - 1, 0));
      sum.add(part, random->one_in(2) ? random->number(range) : 1);
    }
    return sum;
  }

  Linear term(Sort sort, int depth) {
    if (depth == 0 || random->one_in(4)) return variable(sort);
    for (int attempt = 0; attempt < 2; ++attempt)
      if (std::optional<Linear> read = reading(sort, depth - 1)) return *read;
    if (!is_compound(sort)) return number(sort, depth);
    const SortInfo &info = sorts[sort];
    // Values are the terms that the solver folds most.
    const auto part = [&](Sort inner) { return random->one_in(3) ? value(inner, 2) : term(inner, depth - 1); };
    return built(sort, info, part, random->one_in(4));
  }

  Linear value(Sort sort, int depth) {
    if (!is_compound(sort)) return random->between(0, 2);
    if (depth == 0) return operations.constant(sort, {});
    return built(
        sort, sorts[sort], [&](Sort inner) { return value(inner, depth - 1); }, random->one_in(2));
  }

  Linear built(Sort sort, const SortInfo &info, const std::function<Linear(Sort)> &part, bool constant) {
    if (info.is_array() && constant) return operations.apply({Op::fill, sort}, {part(info.element)});
    if (info.is_array()) return operations.apply({Op::store, sort}, {part(sort), part(info.index), part(info.element)});
    const auto k = static_cast<std::uint32_t>(random->between(0, std::ssize(info.constructors) - 1));
    std::vector<Linear> fields;
    for (const Field &field : info.constructors[k].fields) fields.push_back(part(field.sort));
    return operations.apply({Op::construct, sort, k}, std::move(fields));
  }

  Formula formula(int depth) {
    if (depth > 0 && random->one_in(3)) {
      const std::vector<Formula> parts{formula(depth - 1), formula(depth - 1), formula(depth - 1)};
      if (random->one_in(4)) return terms.ite(parts[0], parts[1], parts[2]);
      return terms.conjunction({parts[0], parts[1]}) ^ !random->one_in(3);
    }
    if (random->one_in(12)) return terms.variable(variable(Sort::boolean).var()) ^ random->one_in(2);
    const Sort sort = random->pick(used);
    const Linear a = term(sort, height), b = term(sort, height);
    if (is_compound(sort) || random->one_in(3)) return terms.eq(a, b) ^ random->one_in(3);
    if (sort == Sort::integer && random->one_in(5)) return terms.divides(random->between(2, 7), a) ^ random->one_in(3);
    return terms.le(a, b) ^ random->one_in(2);
  }

  /// Returns the number of refutations.
  int run_script() {
    check::Prover prover(context);
    std::vector<std::vector<Formula>> frames(1);
    int refuted = 0;
    for (int step = 0; step < 40; ++step) {
      if (random->one_in(3) || step == 2) prover.push(), frames.emplace_back();
      prover.add(frames.back().emplace_back(formula(2)));
      std::vector<Formula> assumed;
      while (random->one_in(2)) assumed.push_back(formula(1));
      check::Prover::Result result{};
      const auto check = [&] { result = prover.check(assumed); };
      const std::uint64_t proofs = statistics.counter("kernel.proofs").value();
      if (!budget.attempt(random->one_in(10) ? random->between(1, 5000) : 200000, check)) {
        // A search may be too hard, but the proof of a short one must not be.
        if (statistics.counter("kernel.proofs").value() == proofs) continue;
        REQUIRE(budget.attempt(10000000, check));
      }
      REQUIRE_MESSAGE(!result.rejected(), result.message);
      if (result.satisfiable()) {
        for (const std::vector<Formula> &frame : frames) assumed.insert(assumed.end(), frame.begin(), frame.end());
        REQUIRE(Evaluator(prover.model())(all(assumed)));
        continue;
      }
      ++refuted;
      if (frames.size() == 1) break;
      prover.pop();
      frames.pop_back();
    }
    return refuted;
  }

  void run(std::vector<Sort> among) {
    const char *effort = std::getenv("TRAWL_TEST_EFFORT"); // NOLINT(concurrency-mt-unsafe)
    const int rounds = 8 * (effort != nullptr ? std::stoi(effort) : 1);
    used = std::move(among);
    const std::uint64_t before = statistics.counter("kernel.lemmas").value();
    int refuted = 0;
    for (int round = 0; round < rounds; ++round) {
      CAPTURE(round);
      random.emplace(terms, round);
      random->huge = range > 2 && round % 8 == 7;
      options = {};
      if (round % 2 == 1) random->randomise(options);
      refuted += run_script();
    }
    CHECK(refuted > rounds);
    CHECK(statistics.counter("kernel.lemmas").value() > before);
  }

  Operations &operations = terms.operations;
  Sorts &sorts = operations.sorts;
  Sort list = sorts.declare("List"), row = array(Sort::integer, Sort::integer);
  std::optional<Generator> random;
  std::vector<Sort> used;
  std::map<Sort, std::vector<Var>> pool;
  std::int64_t numbers = 3, range = 2;
  int height = 2;
  bool mixed = false, products = false, folds = false;
};

TEST_CASE_FIXTURE(Scripts, "refutations over the integers have proofs") {
  height = 1;
  for (const auto &[count, size] : {std::pair(3, 5), std::pair(5, 12), std::pair(7, 40)}) {
    numbers = count, range = size;
    run({Sort::integer});
  }
  CHECK(statistics.counter("lia.nodes").value() > 0);
}

TEST_CASE_FIXTURE(Scripts, "refutations over the reals have proofs") {
  height = 1, range = 6;
  run({Sort::real});
  mixed = true;
  run({Sort::real});
  run({Sort::real, Sort::integer});
}

TEST_CASE_FIXTURE(Scripts, "refutations over arrays have proofs") {
  run({Sort::integer, row});
  run({row});
  run({Sort::integer, row, array(Sort::integer, row), array(row, Sort::integer)});
  run({Sort::bit, array(Sort::integer, Sort::bit)});
  mixed = true;
  run({Sort::real, array(Sort::real, Sort::real), array(Sort::integer, Sort::real)});
}

TEST_CASE_FIXTURE(Scripts, "refutations over arrays with few indices have proofs") {
  const Sort unit = datatype({{"unit"}}), colour = datatype({{"red"}, {"green"}, {"blue"}});
  const Sort table = array(Sort::bit, Sort::bit), single = array(Sort::integer, unit);
  run({Sort::bit, table, array(table, Sort::bit)});
  run({Sort::integer, colour, array(colour, Sort::integer)});
  run({Sort::integer, single, array(single, Sort::integer), array(unit, Sort::integer)});
}

TEST_CASE_FIXTURE(Scripts, "refutations over datatypes have proofs") {
  run({list});
  run({Sort::integer, list, array(Sort::integer, list), array(list, Sort::integer)});
  const Sort pair = datatype({{"pair", {{"first", Sort::real}, {"second", row}}}});
  run({Sort::real, pair, row, datatype({{"none"}, {"some", {{"it", pair}}}, {"flag", {{"set", Sort::bit}}}})});
  const std::array group{sorts.declare("Tree"), sorts.declare("Forest")};
  sorts.define(group[0], {{"node", {{"label", Sort::bit}, {"children", group[1]}}}});
  sorts.define(group[1], {{"more", {{"tree", group[0]}, {"rest", group[1]}}}, {"empty"}});
  REQUIRE(sorts.complete(group));
  run({group[0], group[1]});
}

TEST_CASE_FIXTURE(Scripts, "refutations with folds have proofs") {
  folds = true;
  run({Sort::integer, Sort::integer, list});
  const Sort tree = sorts.declare("Tree");
  sorts.define(tree, {{"leaf", {{"items", list}}},
                      {"chain", {{"mark", Sort::bit}, {"next", tree}}},
                      {"fork", {{"left", tree}, {"right", tree}}}});
  REQUIRE(sorts.complete({&tree, 1}));
  run({Sort::integer, Sort::integer, tree, list});
}

TEST_CASE_FIXTURE(Scripts, "refutations with products and quotients have proofs") {
  products = true;
  for (height = 1; height <= 2; ++height) run({Sort::integer});
  run({Sort::integer, row});
}

} // namespace
} // namespace trawl::test
