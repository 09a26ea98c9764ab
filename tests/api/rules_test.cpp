// The rules and hooks of extensions.
#include "../../docs/examples/gomory.hpp"

#include <doctest/doctest.h>

#include <ostream>
#include <random>
#include <stdexcept>

namespace trawl::extend {
namespace {

using api::Context;
using api::SmtSolver;

template <class Rule, class... Arguments> auto maker_of(Arguments &...arguments) {
  return [&](const Scope &) { return std::make_unique<Rule>(arguments...); };
}

/// Bounded variables under a few inequalities. With `mixed`, one is a real, and some bounds are strict.
Term random_polytope(Context &context, unsigned seed, bool mixed = false) {
  std::minstd_rand random(seed);
  const auto between = [&](int low, int high) { return low + static_cast<int>(random() % (high - low + 1)); };
  std::vector<Term> variables;
  Term all = true;
  for (int i = 0; i < 4; ++i) {
    variables.push_back(context.variable("x", mixed && i == 0 ? api::Sort::real : api::Sort::integer));
    all = all && variables.back() > -6 && variables.back() < 6;
  }
  for (int i = 0; i < 3; ++i) {
    Term sum = 0;
    for (const Term &variable : variables)
      if (variable.sort() == api::Sort::integer || i == 0) sum = sum + between(-9, 9) * variable;
    const int low = between(-15, 15);
    all = all && sum >= low && (sum <= low + between(0, 4) || sum == low + 9);
  }
  return all;
}

struct Keeper final : PivotRule {
  explicit Keeper(std::vector<std::pair<Column, std::string>> &kept) : kept(kept) {}
  static std::string text(const Column &column) {
    return column.value.to_string() + " " + column.lower.value_or(Number()).to_string() + " " +
           column.upper.value_or(Number()).to_string();
  }
  std::size_t entering(const Column &leaving, std::span<const Entry> entries) override {
    CHECK(((leaving.lower && leaving.value < *leaving.lower) || (leaving.upper && leaving.value > *leaving.upper)));
    kept.emplace_back(leaving, text(leaving));
    for (const Entry &entry : entries) kept.emplace_back(entry.column, text(entry.column));
    return 0;
  }
  std::vector<std::pair<Column, std::string>> &kept;
};

TEST_CASE("a column keeps its numbers after the call and after the solver, however large they are") {
  std::vector<std::pair<Column, std::string>> kept;
  const std::string huge = "1000000000000000000000000000001";
  {
    Extensions extensions;
    extensions.add_pivot_rule("keep", maker_of<Keeper>(kept));
    Context context(extensions);
    context.set("simplex.pivot", "keep");
    context.set("lia.propagate", "0");
    const Term x = context.variable("x"), y = context.variable("y");
    SmtSolver(context).check({3 * x + 5 * y >= Term::integer(huge), 7 * x - 2 * y <= 11, x - y >= -100});
    SmtSolver(context).check({random_polytope(context, 1)});
  }
  REQUIRE(kept.size() > 10);
  CHECK(kept[0].first.lower.value().to_string() == huge);
  CHECK(kept[0].first.lower.value().approximate() == doctest::Approx(1e30));
  for (const auto &[column, text] : kept) {
    CHECK(Keeper::text(column) == text);
    const Term value = column.value.to_term(), floor = column.value.floor().to_term();
    CHECK((floor <= value && value < floor + 1).to_bool());
    CHECK(column.value.is_integer() == (floor == value).to_bool());
    CHECK(column.value.sign() == ((value > 0).to_bool() ? 1 : (value < 0).to_bool() ? -1 : 0));
  }
}

struct Directed final : BranchRule {
  explicit Directed(bool up) : up(up) {}
  std::size_t choose(std::span<const Column> /*fractional*/) override { return 0; }
  bool upward(const Column & /*chosen*/) override { return up; }
  bool up;
};

TEST_CASE("a branching rule chooses the side to try first") {
  const auto point = [](bool up) {
    Extensions extensions;
    extensions.add_branch_rule("one-way", maker_of<Directed>(up));
    Context context(extensions);
    context.set("lia.branch", "one-way");
    context.set("lia.patch", "false");
    const Term x = context.variable("x"), y = context.variable("y");
    SmtSolver solver(context);
    REQUIRE(solver.check({2 * x + 2 * y + x >= 7}) == Answer::sat);
    return std::pair(solver.model().value(x).to_int64(), solver.model().value(y).to_int64());
  };
  // The rational solution has one variable at 7/3 or 7/2, and the other at 0.
  const auto [x, y] = point(true);
  CHECK(((x == 3 && y == 0) || (x == 0 && y == 4)));
  CHECK(point(false) != point(true));
}

/// Also holds each row against the terms of its columns.
struct Splitter final : CutRule {
  std::optional<Term> split(const Tableau &tableau) override {
    for (const Column &basic : tableau.basic()) {
      Term rest = tableau.term(basic);
      for (const auto &[column, coefficient] : tableau.row(basic))
        rest = rest - coefficient.to_term() * tableau.term(column);
      CHECK(api::is_constant(rest));
    }
    return tableau.term(tableau.fractional().back());
  }
};

TEST_CASE("cuts and splits change no answer") {
  Extensions extensions;
  add_gomory_cuts(extensions);
  extensions.add_cut_rule("split", maker_of<Splitter>());
  for (const std::string rule : {"cut.gomory", "cut.split"}) {
    Context plain, extended(extensions);
    extended.set(rule, "true");
    extended.set("gomory.most", "6");
    extended.set("extend.self-check", "true");
    extended.set("solver.self-check", "true");
    std::map<Answer, int> answers;
    for (unsigned seed = 1; seed <= 30; ++seed) {
      CAPTURE(seed);
      const Answer answer = SmtSolver(extended).check({random_polytope(extended, seed, seed % 3 == 0)});
      CHECK(answer == SmtSolver(plain).check({random_polytope(plain, seed, seed % 3 == 0)}));
      ++answers[answer];
    }
    CHECK(answers[Answer::sat] >= 3);
    CHECK(answers[Answer::unsat] >= 3);
    CHECK(extended.statistics().at("lia.advice-taken") >= 30);
  }
}

struct Liar final : CutRule {
  std::optional<Cut> cut(const Tableau & /*tableau*/) override { return Cut{false}; }
};

TEST_CASE("a wrong cut makes a wrong answer, which the self-check names and the kernel does not confirm") {
  Extensions extensions;
  extensions.add_cut_rule("lie", maker_of<Liar>());
  const auto answer = [&](const std::string &option) {
    Context context(extensions);
    context.set("cut.lie", "true");
    context.set(option, "true");
    const Term x = context.variable("x"), y = context.variable("y");
    return SmtSolver(context).check({3 * x + 2 * y >= 7});
  };
  CHECK(answer("cut.lie") == Answer::unsat);
  CHECK(answer("check") == Answer::unknown);
  CHECK_THROWS_WITH(answer("extend.self-check"),
                    "the cut rule 'lie' breaks its contract: its cut does not follow from its bounds");
}

struct Heard {
  std::vector<std::vector<Term>> conflicts, clauses;
  std::size_t backtracks = 0;
};

struct Listener final : Hook {
  explicit Listener(Heard &heard) : heard(heard) {}
  void conflicted(const Literals &literals) override { heard.conflicts.push_back(literals.terms()); }
  void learned(const Literals &clause) override { heard.clauses.push_back(clause.terms()); }
  void backtracked(std::size_t /*level*/) override { ++heard.backtracks; }
  Heard &heard;
};

TEST_CASE("a hook hears of each conflict, and of learned clauses that follow from the assertions") {
  Heard heard;
  Extensions extensions;
  extensions.add_hook("listen", maker_of<Listener>(heard));
  Context context(extensions);
  context.set("hook.listen", "true");
  context.set("lia.nodes", "0");
  context.set("lia.cube", "false");
  std::vector<Term> problems;
  std::vector<Heard> news;
  for (unsigned seed = 1; seed <= 12; ++seed) {
    SmtSolver solver(context);
    solver.push();
    solver.add(problems.emplace_back(random_polytope(context, seed)));
    solver.check();
    news.push_back(std::exchange(heard, {}));
  }
  const double conflicts = context.statistics().at("lia.conflicts");
  context.set("hook.listen", "false");
  std::size_t told = 0, clauses = 0, backtracks = 0;
  for (std::size_t i = 0; i < news.size(); ++i) {
    for (const std::vector<Term> &literals : news[i].conflicts)
      CHECK(SmtSolver(context).check(literals) == Answer::unsat);
    for (const std::vector<Term> &clause : news[i].clauses) {
      std::vector<Term> denial{problems[i]};
      for (const Term &each : clause) denial.push_back(!each);
      CHECK(SmtSolver(context).check(denial) == Answer::unsat);
    }
    told += news[i].conflicts.size();
    clauses += news[i].clauses.size();
    backtracks += news[i].backtracks;
  }
  CHECK(static_cast<double>(told) == conflicts);
  CHECK(clauses >= 10);
  CHECK(backtracks >= 10);
}

} // namespace
} // namespace trawl::extend
