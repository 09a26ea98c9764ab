// Random push/pop scripts under random options, against enumeration and against the z3 binary.
#include "solver/query_log.hpp"
#include "tests/oracle.hpp"
#include "tests/solver/effort.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include <sstream>

namespace trawl::test {
namespace {

struct Command {
  enum { push, pop, add, check } kind;
  std::vector<Formula> formulas;
};
using Script = std::vector<Command>;
using Answers = std::vector<bool>;

/// Calls `check` with the stack and the assumptions of each check.
void replay(const Script &script,
            const std::function<void(const QueryScript::Stack &, const std::vector<Formula> &)> &check) {
  QueryScript::Stack stack(1);
  for (const Command &command : script) {
    if (command.kind == Command::push) stack.emplace_back();
    if (command.kind == Command::pop && stack.size() > 1) stack.pop_back();
    if (command.kind == Command::add) stack.back().push_back(command.formulas[0]);
    if (command.kind == Command::check) check(stack, command.formulas);
  }
}

std::string text_of(const Script &script) {
  std::ostringstream out;
  QueryScript log(out);
  replay(script, [&](const auto &stack, const auto &assumptions) { log.check(Sorts(), stack, assumptions); });
  return out.str();
}

/// The shortest script, found by leaving out commands, that still fails.
Script shrink(Script script, const std::function<bool(const Script &)> &fails) {
  for (std::size_t i = script.size(); i-- > 0;) {
    Script shorter = script;
    shorter.erase(shorter.begin() + static_cast<std::ptrdiff_t>(i));
    if (fails(shorter)) script = std::move(shorter);
  }
  return script;
}

struct Experiment : Fixture {
  Experiment(std::uint32_t seed, int integers, bool boxed) : random(terms, seed), boxed(boxed) {
    random.huge = seed % 4 == 0;
    vary(options, random, seed);
    input = random.one_in(2) ? Solver::Input::substitute : Solver::Input::encode;
    for (int i = 0; i < integers; ++i) random.integers.push_back(integer());
    for (int i = 0; i < 2; ++i) random.booleans.push_back(boolean().var());
    for (int i = 0; i < 40; ++i) {
      const auto kind = random.between(0, 9);
      if (kind < 2)
        script.push_back({Command::push, {}});
      else if (kind < 4)
        script.push_back({Command::pop, {}});
      else if (kind < 7)
        script.insert(script.end(),
                      {{random.one_in(2) ? Command::push : Command::check, {}}, {Command::add, {random.formula(2)}}});
      else
        script.push_back({Command::check, {random.literal(), random.formula(1), random.literal()}});
    }
  }

  Formula box() {
    std::vector<Formula> bounds;
    for (const Var var : random.integers) bounds.insert(bounds.end(), {terms.ge(var, -radius), terms.le(var, radius)});
    return all(bounds);
  }

  /// Also checks each model and core.
  Answers ours(const Script &commands) {
    Solver solver(context, input);
    if (boxed) solver.add(box());
    Answers answers;
    std::vector<Formula> asserted;
    replay(commands, [&](const auto &stack, auto parts) {
      for (const auto &frame : stack) parts.insert(parts.end(), frame.begin(), frame.end());
      asserted.push_back(all(parts));
    });
    for (const auto &[kind, formulas] : commands) {
      if (kind == Command::push) solver.push();
      if (kind == Command::pop && solver.frames() > 0) solver.pop();
      if (kind == Command::add) solver.add(formulas[0]);
      if (kind != Command::check) continue;
      answers.push_back(solver.satisfiable(formulas));
      if (answers.back() ? !Evaluator(solver.model())(asserted[answers.size() - 1])
                         : solver.satisfiable(std::vector(solver.core())))
        throw std::logic_error("a wrong model or core");
    }
    return answers;
  }

  Answers enumerated(const Script &commands) {
    Answers answers;
    replay(commands, [&](const auto &stack, auto parts) {
      for (const auto &frame : stack) parts.insert(parts.end(), frame.begin(), frame.end());
      bool found = false;
      for (int point = 0; !found && point < 4 * 5 * 5 * 5; ++point) {
        Model model;
        int rest = point;
        for (const Var var : random.booleans) model.set(var, rest % 2), rest /= 2;
        for (const Var var : random.integers) model.set(var, rest % 5 - radius), rest /= 5;
        Evaluator holds(std::cref(model));
        found = std::ranges::all_of(parts, std::ref(holds));
      }
      answers.push_back(found);
    });
    return answers;
  }

  /// Empty if z3 gives up on any check.
  static Answers from_z3(const Script &commands) {
    Answers answers;
    bool decided = true;
    std::istringstream in(ask("z3 -T:20 rlimit=2000000", text_of(commands)));
    for (std::string line; std::getline(in, line); answers.push_back(line == "sat"))
      decided = decided && line.ends_with("sat");

    return decided ? answers : Answers();
  }

  /// Whether the script was decided by both sides.
  bool run() {
    bool compared = false;
    const auto fails = [&](const Script &commands) {
      try {
        Answers found;
        if (!budget.attempt(30000000, [&] { found = ours(commands); })) return boxed;
        const Answers expected = boxed ? enumerated(commands) : from_z3(commands);
        compared = !expected.empty();
        return compared && found != expected;
      } catch (const std::logic_error &) {
        return true;
      }
    };
    if (fails(script)) FAIL_CHECK(text_of(shrink(script, fails)));
    return compared;
  }

  static constexpr int radius = 2;
  Generator random;
  bool boxed;
  Solver::Input input;
  Script script;
};

} // namespace

TEST_CASE("push/pop scripts on a small box agree with enumeration") {
  for (std::uint32_t seed = 0; seed < rounds(300); ++seed) {
    CAPTURE(seed);
    CHECK(Experiment(seed, 3, true).run());
  }
}

TEST_CASE("unbounded push/pop scripts agree with z3" * doctest::skip(!is_installed("z3"))) {
  std::uint32_t compared = 0;
  for (std::uint32_t seed = 0; seed < rounds(120); ++seed) {
    CAPTURE(seed);
    compared += Experiment(seed, 3 + static_cast<int>(seed % 9), false).run() ? 1 : 0;
  }
  CHECK(compared >= rounds(108));
}

TEST_CASE("narrow ranges, which the lattice and its shadows decide, agree with enumeration") {
  for (std::uint32_t seed = 0; seed < rounds(300); ++seed) {
    CAPTURE(seed);
    Experiment experiment(seed, 3, true);
    // So few nodes that branch and bound leaves the work to the lattice.
    experiment.options.nodes = 9;
    experiment.options.propagate = 0;
    Generator &random = experiment.random;
    experiment.script.clear();
    for (int i = 0; i < 10; ++i) {
      Command check{Command::check, {}};
      for (int k = 0; k < 2; ++k) {
        Linear sum = random.between(-9, 9);
        for (const Var var : random.integers) sum.add(var, random.between(-7, 7));
        check.formulas.insert(check.formulas.end(),
                              {experiment.terms.ge(sum, 0), experiment.terms.le(sum, random.between(0, 3))});
      }
      experiment.script.push_back(check);
    }
    CHECK(experiment.run());
  }
}

TEST_CASE("shrinking keeps only the commands that a failure needs") {
  const Script script{{Command::push, {}}, {Command::check, {}}, {Command::pop, {}}, {Command::check, {}}};
  const auto has_pop = [](const Script &s) {
    return std::ranges::any_of(s, [](const Command &c) { return c.kind == Command::pop; });
  };
  CHECK(shrink(script, has_pop).size() == 1);
}

} // namespace trawl::test
