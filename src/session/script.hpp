// Runs SMT-LIB scripts. The other headers of this folder are its parts.
#pragma once

#include "solver/solver.hpp"
#include "src/format/input.hpp"
#include "src/lower/clauses.hpp"

namespace trawl::session {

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
  /// The line that settles the debt if a limit ends the run now; null for none. Any thread may call it.
  virtual void presume(const char * /*line*/) {}
  /// Sends later responses or remarks to "stdout", "stderr" or the end of a file. Throws `InputError` if it cannot.
  virtual void redirect(Channel /*channel*/, const std::string & /*name*/) {}
};

struct HornVerdict {
  Answer answer = Answer::unknown;
  std::string reason = {};
  /// After `sat` or `unsat`: what shows it. Empty for a contradiction that has no derivation.
  std::function<syntax::Witness(const Context &)> witness = {};
  /// After `sat`: whether the model holds the fact.
  std::function<bool(const Context &, syntax::FunctionId, std::span<const syntax::Value>)> holds = {};
  /// After `unsat`: whether the derivation uses the assertion with this number.
  std::function<bool(std::size_t)> uses = {};
  /// After `unsat`: the derivation of the clauses, with the values of their variables, written out if it can be.
  std::function<Derivation(const Context &)> derivation = {};
  /// Those that the answer was found on, unless they are the given ones.
  std::shared_ptr<const lower::Clauses> clauses = {};
};
/// Is told `true` when the answer is `sat` unless a check that now begins refutes it, and `false` if that does.
using Standing = std::function<void(bool)>;
/// The clauses outlive the verdict. The last argument may be empty.
using HornSolver = std::function<HornVerdict(const Context &, const lower::Clauses &, const Standing &)>;

/// The ticks for one unit of Z3's resource limit, so that a limit lasts at least as long here as there.
constexpr std::uint64_t ticks_per_rlimit = 250;

struct ScriptSettings {
  /// Of the input, for messages.
  std::string name = "<input>";
  /// For `get-info`.
  std::string version = {};
  /// Which answers are followed by their witness without being asked.
  enum class Witnesses { none, models, derivations, all } witnesses = Witnesses::none;
  /// How the witnesses of Horn clauses are written.
  enum class Form { own, table, hyper_resolution, eldarica, eldarica_smtlib } form = Form::own;
  /// Whether to read the script as Eldarica does: it states Horn clauses, `bv2int` is signed, `get-model` and
  /// `get-proof` are ignored, and a last `check-sat` may be missing.
  bool as_eldarica = false;
  /// If it is set, it gets a graph in the language DOT after each check of Horn clauses.
  std::function<void(const std::string &)> draw = {};
  /// Whether an answer to a plain problem needs the kernel's confirmation. A `HornSolver` has options of its own.
  bool check = false;
  /// If it is set, it gets what each answer's witness claims, as an SMT-LIB script.
  std::function<void(const std::string &)> claims = {};
  /// For each check. The script goes on after it.
  std::optional<std::chrono::milliseconds> check_timeout = {};
  /// Likewise; 0 for none.
  std::uint64_t check_ticks = 0;
  format::Limits limits = {};
  /// How many formulas of popped frames a script may pile up before it goes on in a new store. With none, all that it
  /// makes lasts as long as it does.
  std::optional<std::size_t> garbage = {};
};

/// Answers each command before it reads the next.
class Script {
public:
  /// All of these must outlive the script.
  Script(const Context &context, const ScriptSettings &settings, Responder &responder, HornSolver horn_solver);
  Script(const Script &) = delete;
  Script &operator=(const Script &) = delete;
  ~Script();

  /// Throws `InputError` at the first malformed command, and `Interrupted` when the budget ends.
  void run(format::Input &input);

private:
  syntax::Terms terms_;
  std::unique_ptr<Interpreter> interpreter_;
};

/// What a check asks.
struct Question {
  syntax::Problem problem;
  /// Whether it is meant as Horn clauses, whose models hold for all unspecified values.
  bool is_horn;
  /// The commands that declare its sorts, a line each.
  std::string sorts;
  /// Whether it is Z3's `query`, whose answer is the opposite. The last assertion then denies the goal.
  bool is_query = false;
  /// Of the assertions that have one, by number.
  std::map<std::size_t, std::string> names = {};
  /// Those of its constants and functions, declared or defined.
  std::vector<std::string> symbols = {};
};

/// What the first `check-sat` or `query` asks, or else the end of the script. Throws `InputError`, or its kind
/// `Unsupported`.
Question read_question(const Context &context, syntax::Terms &terms, format::Input &input,
                       const format::Limits &limits = {});
inline syntax::Problem read_problem(const Context &context, syntax::Terms &terms, format::Input &input,
                                    const format::Limits &limits = {}) {
  return read_question(context, terms, input, limits).problem;
}

} // namespace trawl::session
