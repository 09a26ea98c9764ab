#pragma once

#include "src/smtlib/read/elaborator.hpp"
#include "src/smtlib/session/script.hpp"

namespace trawl::smtlib {

/// The assertion stack of a script, with the solver for its logic. A command that throws `Unsupported` leaves it
/// usable.
class Session {
public:
  struct Outcome {
    Answer answer = Answer::unknown;
    std::string reason = {};
  };
  /// Whether `pop` forgets declarations.
  enum class Declarations { scoped, global };

  Session() = default;
  Session(const Session &) = delete;
  Session &operator=(const Session &) = delete;
  virtual ~Session() = default;

  /// The meaning of a function of `declare-fun`, all of whose sorts we decide.
  virtual Global declare(const SExpr &name, const std::vector<Sort> &parameters, Sort result) = 0;
  /// `number` counts the assertions of the script from 1.
  virtual void add(const SExpr &term, std::size_t number) = 0;
  virtual void push() = 0;
  virtual void pop(Declarations declarations) = 0;
  /// Lets go of every term that no open frame has asserted, or says that it cannot.
  virtual bool forget_popped() { return false; }
  /// Drops all frames and assertions.
  virtual void clear(Declarations declarations) = 0;
  /// `assumptions` is a list of terms, or null.
  virtual Outcome check(const SExpr *assumptions, std::size_t number) = 0;

  // These speak of the last check, and require that the stack has not changed since. They give whole lines, or nothing
  // if the session has no such thing to give.
  virtual std::optional<std::string> witness() = 0;
  virtual std::optional<std::string> values(const SExpr & /*terms*/) { return std::nullopt; }
  virtual std::optional<std::string> core() { return std::nullopt; }
  virtual std::optional<std::string> failed_assumptions() { return std::nullopt; }
  virtual std::optional<std::string> interpolants(const SExpr & /*command*/) { return std::nullopt; }
};

} // namespace trawl::smtlib
