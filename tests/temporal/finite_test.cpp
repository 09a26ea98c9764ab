// The engines against explicit search, on random systems with few states. Their proofs are checked state by state.
#include "src/temporal/decide.hpp"
#include "src/temporal/horn.hpp"
#include "tests/solver/support.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>

namespace trawl::temporal {
namespace {

constexpr std::int64_t top = 2;
constexpr std::size_t valuations = (top + 1) * (top + 1) * 2;

/// Its locations have two numbers from 0 to `top`, and a Boolean. The first is the entry, and has no arguments.
struct Finite : test::Fixture {
  struct Move {
    std::size_t from, to, rule;
  };

  Finite(std::uint32_t seed, Sort sort, bool all_fair) : random(terms, seed), y(terms.fresh(sort, "y")) {
    options.self_check = false;
    system.locations.assign(random.between(2, 5), {"", {x, y, flag}});
    system.locations[0].arguments.clear();
    system.rules.push_back({{}, LocationId{1}, all({in_range(1), shifted(terms, condition(), 1)})});
    for (auto count = random.between(2, 7); count > 0; --count) {
      const Transition rule{location(), location(),
                            all({in_range(0), in_range(1), condition(), update(x), update(y), flip()}),
                            all_fair || !random.one_in(3)};
      system.rules.push_back(rule);
    }
    explore();
  }

  LocationId location() { return static_cast<LocationId>(random.between(1, std::ssize(system.locations) - 1)); }
  Formula in_range(Step step) {
    const Formula whole = y.is_real()
                              ? any({terms.eq(y.at(step), 0), terms.eq(y.at(step), 1), terms.eq(y.at(step), top)})
                              : all({terms.ge(y.at(step), 0), terms.le(y.at(step), top)});
    return all({terms.ge(x.at(step), 0), terms.le(x.at(step), top), whole});
  }
  Formula condition() {
    const std::vector<Formula> kinds{
        {}, terms.le(x, y), terms.eq(x, 1), terms.lt(y, 1), terms.variable(flag), terms.divides(2, x)};
    const Formula first = random.pick(kinds), second = random.pick(kinds);
    return first.is_true() ? first : random.one_in(4) ? any({first, !second}) : first ^ random.one_in(2);
  }
  Formula update(Var var) {
    const Var next = var.at(1);
    const Formula same = terms.eq(next, var), up = terms.eq(next, var + 1), down = terms.eq(next, var - 1);
    return random.pick<Formula>({same, same, up, down, down, terms.lt(next, var), terms.eq(next, 0),
                                 terms.eq(next, var == x ? y : x), terms.ge(next, var), Formula()});
  }
  Formula flip() {
    const Formula same = terms.same(flag, flag.at(1));
    return random.pick<Formula>(
        {same, same, !same, terms.variable(flag.at(1)), terms.iff(terms.variable(flag.at(1)), condition())});
  }

  // States are numbers.
  static LocationId location_of(std::size_t state) { return static_cast<LocationId>(state / valuations); }
  static std::vector<Value> values(std::size_t state) {
    const auto code = static_cast<std::int64_t>(state % valuations);
    return {code / 2 / (top + 1), code / 2 % (top + 1), code % 2};
  }
  Evaluator at(std::size_t before, std::size_t after = 0) const {
    return Evaluator([=, this](Var var) {
      return values(var.step() == 0 ? before : after)[var.at(0) == x ? 0 : var.at(0) == y ? 1 : 2];
    });
  }

  void explore() {
    std::vector<std::size_t> todo{0};
    for (reached = {0}; !todo.empty();) {
      const std::size_t state = todo.back();
      todo.pop_back();
      for (const Move &move : moves_from(state)) {
        moves.push_back(move);
        if (reached.insert(move.to).second) todo.push_back(move.to);
      }
    }
  }
  std::vector<Move> moves_from(std::size_t state) const {
    std::vector<Move> result;
    for (std::size_t i = 0; i < system.rules.size(); ++i)
      for (std::size_t code = 0; code < valuations && system.rules[i].from == location_of(state); ++code)
        if (const std::size_t next = index(system.rules[i].to) * valuations + code;
            at(state, next)(system.rules[i].constraint))
          result.push_back({state, next, i});
    return result;
  }
  std::vector<Arc> arcs(const std::vector<Move> &some) const {
    std::vector<Arc> result;
    for (const Move &move : some) result.push_back({move.from, move.to, system.rules[move.rule].fair});
    return result;
  }
  /// What some of the arcs lead to from `state`, and that itself.
  static std::set<std::size_t> closure(const std::vector<Arc> &some, std::size_t state) {
    std::set<std::size_t> found{state};
    for (std::size_t before = 0; std::exchange(before, found.size()) < found.size();)
      for (const Arc &arc : some)
        if (found.contains(arc.from)) found.insert(arc.to);
    return found;
  }
  static bool has_fair_cycle(const std::vector<Arc> &some) {
    return std::ranges::any_of(some,
                               [&](const Arc &arc) { return arc.fair && closure(some, arc.to).contains(arc.from); });
  }

  std::vector<Rational> ranks(const Termination &proof, std::size_t state) const {
    constexpr std::size_t plenty = 200;
    std::vector<Rational> result{Integer(-1)};
    const std::vector<Case> &cases = proof.ranks[index(location_of(state))];
    if (const auto own = std::ranges::find_if(cases, at(state), &Case::region); own != cases.end()) {
      result.clear();
      for (const Linear &rank : own->ranks) result.push_back(at(state).exact(rank));
    }
    result.resize(plenty);
    return result;
  }

  void check(const Termination &proof) const {
    for (const std::size_t state : reached) REQUIRE(at(state)(proof.invariants[index(location_of(state))]));
    std::vector<Move> level;
    std::vector<Arc> level_rules;
    for (const Move &move : moves) {
      const std::vector<Rational> before = ranks(proof, move.from), after = ranks(proof, move.to);
      bool has_fallen = false;
      for (std::size_t i = 0; i < before.size() && !has_fallen; ++i) {
        REQUIRE((after[i] <= before[i]));
        has_fallen = before[i].sign() >= 0 && before[i] - after[i] >= Integer(1);
      }
      if (has_fallen) continue;
      level.push_back(move);
      const Transition &rule = system.rules[move.rule];
      if (!rule.fair || !proof.measures.contains(rule.from))
        level_rules.push_back({index(rule.from), index(rule.to), rule.fair});
    }
    REQUIRE(!has_fair_cycle(level_rules));
    for (const Move &first : level)
      if (system.rules[first.rule].fair && proof.measures.contains(location_of(first.from)))
        for (const std::size_t last : closure(arcs(level), first.to)) check_pair(proof, first.from, last);
  }

  void check_pair(const Termination &proof, std::size_t first, std::size_t last) const {
    REQUIRE(std::ranges::any_of(proof.summaries, [&](const Summary &each) {
      return each.from == location_of(first) && each.to == location_of(last) && at(first, last)(each.relation);
    }));
    if (location_of(first) != location_of(last)) return;
    REQUIRE(std::ranges::any_of(proof.measures.at(location_of(first)), [&](const Linear &measure) {
      const Rational before = at(first).exact(measure);
      return before.sign() >= 0 && before - at(last).exact(measure) >= Integer(1);
    }));
  }

  void check(const Nontermination &proof) const {
    const auto is_in = [&](std::size_t state, std::size_t below) {
      return std::ranges::any_of(proof.recurrent, [&](const Recurrent &part) {
        return part.location == location_of(state) && part.distance < below && at(state)(part.states);
      });
    };
    std::size_t state = 0;
    for (const auto &step : proof.stem.steps) {
      const auto &inference = std::get<Inference>(step);
      const auto move = std::ranges::find_if(moves, [&](const Move &each) {
        return each.from == state && each.rule + 1 == inference.assertion && values(each.to) == values_of(inference);
      });
      REQUIRE((move != moves.end()));
      state = move->to;
    }
    REQUIRE(is_in(state, SIZE_MAX));
    for (const Recurrent &part : proof.recurrent)
      for (std::size_t code = 0; code < valuations; ++code)
        if (const std::size_t member = index(part.location) * valuations + code; at(member)(part.states))
          REQUIRE(std::ranges::any_of(moves_from(member), [&](const Move &move) {
            return is_in(move.to, system.rules[move.rule].fair ? SIZE_MAX : part.distance);
          }));
  }

  /// Whether there is an answer, which it checks.
  bool is_decided(const TerminationOptions &chosen, std::uint64_t ticks) {
    Settings settings{chosen};
    settings.horn.settings.jobs = 1;
    budget.limit_ticks(ticks);
    const Outcome outcome = decide(context, system, settings);
    const auto notes = statistics.snapshot().notes;
    REQUIRE((notes.contains("fault") ? notes.at("fault") : "") == "");
    if (!outcome.proof) return false;
    REQUIRE(std::holds_alternative<Nontermination>(*outcome.proof) == runs_for_ever());
    std::visit([this](const auto &proof) { check(proof); }, *outcome.proof);
    return true;
  }
  bool runs_for_ever() const { return has_fair_cycle(arcs(moves)); }

  test::Generator random;
  Var x = integer("x"), y, flag = terms.fresh(Sort::boolean, "flag");
  System system;
  std::set<std::size_t> reached;
  /// Those from the reached states.
  std::vector<Move> moves;
};

/// More rounds make a longer campaign.
std::uint32_t rounds(std::uint32_t usual) {
  const char *factor = std::getenv("TRAWL_TEST_FACTOR");
  return factor == nullptr ? usual : usual * std::stoi(factor);
}

TEST_CASE("all engines together decide small finite systems, with and without unfair rules and reals") {
  std::uint32_t infinite = 0;
  for (std::uint32_t seed = 0; seed < rounds(120); ++seed) {
    CAPTURE(seed);
    Finite finite(seed, seed % 3 == 0 ? Sort::real : Sort::integer, seed % 2 == 0);
    CHECK(finite.is_decided({}, 50000000));
    infinite += finite.runs_for_ever() ? 1 : 0;
  }
  CHECK(infinite > rounds(120) / 8);
  CHECK(infinite < rounds(120) / 8 * 7);
}

TEST_CASE("each engine of termination is sound alone, and proves most finite systems without invariants") {
  for (const auto share : {&TerminationOptions::ranks, &TerminationOptions::safety, &TerminationOptions::trl}) {
    std::uint32_t wanted = 0, proved = 0;
    for (std::uint32_t seed = 0; seed < rounds(40); ++seed) {
      CAPTURE(seed);
      Finite finite(1000 + seed, seed % 3 == 0 ? Sort::real : Sort::integer, seed % 2 == 0);
      TerminationOptions alone{
          .ranks = 0, .safety = 0, .trl = 0, .recurrence = 0, .chain = seed % 5 != 0, .invariants = false};
      alone.*share = 1;
      const bool ends = !finite.runs_for_ever(), is_decided = finite.is_decided(alone, ends ? 5000000 : 500000);
      wanted += ends ? 1 : 0;
      proved += ends && is_decided ? 1 : 0;
    }
    CHECK(4 * proved >= 3 * wanted);
  }
}

} // namespace
} // namespace trawl::temporal
