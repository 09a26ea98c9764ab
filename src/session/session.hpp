#pragma once

#include "src/session/script.hpp"
#include "src/session/stack.hpp"
#include "src/syntax/evaluate.hpp"

namespace trawl::session {

/// The solver for a script's kind of problem, and what it knows of its last check.
class Session {
public:
  struct Outcome {
    Answer answer = Answer::unknown;
    std::string reason = {};
  };

  Session() = default;
  Session(const Session &) = delete;
  Session &operator=(const Session &) = delete;
  virtual ~Session() = default;

  // These require that the stack has not changed since the check.

  /// None if such a problem has none for this answer.
  virtual std::optional<syntax::Witness> witness(const syntax::Problem &declared) = 0;
  /// After `sat`. None if there is no model to ask.
  virtual std::optional<syntax::Evaluator::Oracle> oracle() = 0;
  /// After `unsat`: those of the labelled statements that suffice for it together with the others.
  virtual std::vector<const Statement *> core(const std::vector<const Statement *> &labelled) = 0;
};

} // namespace trawl::session
