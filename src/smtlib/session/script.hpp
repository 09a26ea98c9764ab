// Runs SMT-LIB scripts. The other headers of this folder are its parts.
#pragma once

#include "solver/solver.hpp"
#include "src/chc/clause.hpp"
#include "src/smtlib/read/input.hpp"

namespace trawl::smtlib {

class Interpreter;

/// Where a script's output goes.
class Responder {
public:
  /// What the user would miss if the run ended now.
  enum class Debt { verdict, witness, nothing };

  enum class Channel { regular, diagnostic };

  Responder() = default;
  Responder(const Responder &) = delete;
  Responder &operator=(const Responder &) = delete;
  virtual ~Responder() = default;

  /// Whole lines of SMT-LIB responses. They settle the debt if `settles` is set.
  virtual void respond(std::string_view lines, bool settles) = 0;
  /// A line for people, without its end.
  virtual void remark(std::string_view line) = 0;
  virtual void owe(Debt /*debt*/) {}
  /// Sends later responses or remarks to "stdout", "stderr" or the end of a file. Throws `InputError` if it cannot.
  virtual void redirect(Channel /*channel*/, const std::string & /*name*/) {}
};

struct HornVerdict {
  Answer answer = Answer::unknown;
  std::string reason = {};
  /// After `sat` or `unsat`: the lines that show it.
  std::function<std::string(const Context &)> witness = {};
  /// After `sat`: whether the model holds the fact.
  std::function<bool(const Context &, PredicateId, const std::vector<Value> &)> holds = {};
  /// After `unsat`: whether the derivation uses the assertion with this number.
  std::function<bool(std::size_t)> uses = {};
};
/// The clauses outlive the verdict.
using HornSolver = std::function<HornVerdict(const Context &, const HornSystem &)>;

/// The ticks for one unit of Z3's resource limit, so that a limit lasts at least as long here as there.
constexpr std::uint64_t ticks_per_rlimit = 250;

struct ScriptSettings {
  /// Of the input, for messages.
  std::string name = "<input>";
  /// For `get-info`.
  std::string version = {};
  /// Which answers are followed by their witness without being asked.
  enum class Witnesses { none, models, all } witnesses = Witnesses::none;
  /// For each check. The script goes on after it.
  std::optional<std::chrono::milliseconds> check_timeout = {};
  /// Likewise; 0 for none.
  std::uint64_t check_ticks = 0;
  Limits limits = {};
  /// How many terms of popped frames a quantifier-free script may pile up before they are freed. That requires that
  /// nothing else makes terms in the store meanwhile; with none, they stay.
  std::optional<std::size_t> garbage = {};
};

/// A script with predicates is read as Horn clauses, and any other goes to the SMT solver. Each command is answered
/// before the next is read.
class Script {
public:
  /// All of these must outlive the script.
  Script(const Context &context, const ScriptSettings &settings, Responder &responder, HornSolver horn_solver);
  Script(const Script &) = delete;
  Script &operator=(const Script &) = delete;
  ~Script();

  /// Throws `InputError` at the first malformed command, and `Interrupted` when the budget ends.
  void run(Input &input);

private:
  std::unique_ptr<Interpreter> interpreter_;
};

/// The clauses at the first `check-sat` or `query`, or else at the end. Throws `InputError`, or its kind `Unsupported`.
HornSystem read_horn(const Context &context, Input &input, const Limits &limits = {});
HornSystem read_horn(const Context &context, std::string_view text);

} // namespace trawl::smtlib
