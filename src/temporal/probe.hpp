#pragma once

#include "solver/solver.hpp"

namespace trawl::temporal {

/// Asserts a formula for as long as it lives.
class Frame {
public:
  Frame(Solver &solver, Formula formula, Step offset = 0) : solver_(solver) {
    solver.push();
    try {
      solver.add(formula, offset);
    } catch (...) {
      solver.pop();
      throw;
    }
  }
  Frame(const Frame &) = delete;
  Frame &operator=(const Frame &) = delete;
  ~Frame() { solver_.pop(); }

private:
  Solver &solver_;
};

/// A check with a limit of its own, since one with products need not end.
inline Answer check_briefly(const Context &context, Solver &solver, std::span<const Formula> assumptions = {}) {
  constexpr std::uint64_t effort = 3000000;
  Answer answer = Answer::unknown;
  context.budget.attempt(effort, [&] { answer = solver.satisfiable(assumptions) ? Answer::sat : Answer::unsat; });
  return answer;
}

/// Answers many small questions that have nothing to do with each other. In doubt, a formula is possible.
class Probe {
public:
  explicit Probe(const Context &context) : context_(context), solver_(context) {}

  bool possible(Formula formula) {
    if (formula.is_false()) return false;
    const Frame frame(solver_, formula);
    return check_briefly(context_, solver_) != Answer::unsat;
  }
  bool possible(Formula one, Formula other) { return possible(context_.terms.conjunction({one, other})); }
  bool implies(Formula premise, Formula conclusion) { return !possible(premise, !conclusion); }

private:
  Context context_;
  Solver solver_;
};

} // namespace trawl::temporal
