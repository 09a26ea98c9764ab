// Runs a trace on a solver, and judges all that it returns.
#pragma once

#include "tests/solver/trace.hpp"

namespace trawl::test {

/// That a formula has a model, or has none.
struct Claim {
  Formula formula;
  bool satisfiable;
};

struct Run {
  /// The first breach of a contract that evaluation shows, or an exception; empty if there is none.
  std::string fault;
  /// For each call; `unknown` for one that is no check or did not finish.
  std::vector<Answer> answers;
  /// What only an oracle can judge.
  std::vector<Claim> claims;
  std::uint64_t ticks = 0;
  /// The tick at which the run was interrupted, if it was.
  std::optional<std::uint64_t> interrupted;
};

/// With a `limit`, the call that reaches that tick is interrupted, and the same solver goes on with the next call.
Run replay(Scenario &scenario, const Trace &trace, std::uint64_t limit = 0);
/// Interrupts the trace at each point where it can be, in turn. The first fault, or answer unlike that of a whole run.
std::string interrupt_everywhere(Scenario &scenario, const Trace &trace, std::size_t &interruptions);

/// Judges claims by brute force on finite sorts, by small points on products, and else by z3. Many at once, since
/// starting z3 is slow.
class Oracle {
public:
  void add(const Scenario &scenario, const std::vector<Claim> &claims);
  /// For each call of `add`: a claim that is wrong, or nothing.
  std::vector<std::string> judge();

  /// How many claims of each kind it has found right, and how many it could not decide.
  std::size_t models = 0, refutations = 0, undecided = 0;

private:
  struct Question {
    std::size_t batch;
    bool satisfiable;
    std::string text;
  };
  void record(const Question &question, std::optional<bool> answer);

  std::string script_;
  std::vector<Question> questions_;
  std::vector<std::string> faults_;
};

} // namespace trawl::test
