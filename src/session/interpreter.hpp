#pragma once

#include "src/format/smtlib/reader.hpp"
#include "src/session/horn_session.hpp"
#include "src/session/journal.hpp"
#include "src/session/presentation.hpp"
#include "src/session/smt_session.hpp"

namespace trawl::session {

using syntax::InputError;
using syntax::Unsupported;

/// Carries out commands. Those that check are in checks.cpp, and those that ask for something else in questions.cpp.
class Interpreter {
public:
  Interpreter(const Context &context, syntax::Terms &terms, const ScriptSettings &settings, Responder &responder,
              HornSolver horn_solver);

  /// Until the input ends or says `exit`.
  void run(format::Input &input);
  /// Runs up to the first check, and gives its problem without solving it.
  Question read_question(format::Input &input);

private:
  using Handler = void (Interpreter::*)(const SExpr &);
  /// What the script has committed itself to.
  enum class Logic { open, horn, quantifier_free };

  /// What the stack holds, for the choice of a session.
  struct Summary {
    /// The first thing that we do not decide.
    std::optional<Unsupported> unsupported;
    /// Of each kind, one that is on the stack: the dialects do not mix.
    std::optional<syntax::Position> assertion, rule;
    /// Whether a declared function is Boolean and takes arguments, and whether one is not Boolean.
    bool declares_predicate = false, declares_other = false;
    /// Whether a statement has a quantifier, and whether one calls a function that is no predicate.
    bool has_binder = false, has_function = false;
  };
  struct Frame {
    smtlib::Reader::Mark names;
    Summary summary;
  };
  /// What `set-option` sets.
  struct Switches {
    bool print_success = false, global_declarations = false;
    std::optional<std::chrono::milliseconds> timeout;
    std::optional<std::uint64_t> ticks;
    std::string regular_channel = "stdout", diagnostic_channel = "stderr";
  };
  struct LastCheck {
    /// That of the session, until the stack changes.
    std::optional<Answer> answer;
    std::string reason;
    bool witness_shown = false;
    /// Its assumptions, or its goal.
    std::vector<Statement> assumptions;
  };

  void execute(const SExpr &command);
  void declare(const SExpr &command);
  void respond(std::string_view lines, bool settles = false);
  void complain(const SExpr &command, const std::string &message);
  void redirect(Responder::Channel channel, std::string name);
  void change_stack() { last_.answer.reset(); }
  /// Runs a command that adds to the stack. If we do not decide what it adds, checks are `unknown` until it is popped.
  void extend_stack(const SExpr &command, const std::function<void()> &addition);
  Statement statement(const SExpr &term, std::size_t number, Summary &summary);
  void settle_on_rules();
  void close_session();
  void restore(Summary summary);

  void set_logic(const SExpr &command);
  void set_option(const SExpr &command);
  void set_info(const SExpr &command);
  void assert_term(const SExpr &command);
  void rule(const SExpr &command);
  void push(const SExpr &command);
  void pop(const SExpr &command);
  void reset(const SExpr &command);
  void reset_assertions(const SExpr &command);
  void exit(const SExpr &command);
  void refuse_objective(const SExpr &command);

  void limit_check();
  void lift_limits();
  syntax::Problem problem() const;
  /// After an answer: the witness, if it is to be shown. Passes on its claims, if they are wanted.
  std::string evidence();
  /// `ask` sets the assumptions. `derivable` is the word for clauses that are unsatisfiable, which the two dialects do
  /// not agree on.
  void decide(const std::function<void(Summary &)> &ask, Answer derivable = Answer::unsat);
  Session::Outcome solve(const Summary &summary);
  Session::Outcome solve_in_store(const Summary &summary);
  void open_horn_session();
  Session::Outcome solve_plain();
  syntax::Term goal(const SExpr &text);
  /// `assumptions` is a list of terms, or null.
  void check(const SExpr *assumptions);
  void check_sat(const SExpr &command);
  void check_sat_using(const SExpr &command);
  void check_sat_assuming(const SExpr &command);
  void query(const SExpr &command);

  Session &session() { return horn_ ? static_cast<Session &>(*horn_) : *plain_; }
  /// Requires a check of Horn clauses.
  Presentation presentation() const;
  std::optional<std::string> witness_text();
  /// Terms, each with the text by which the answer names it.
  using Named = std::vector<std::pair<std::string, syntax::Term>>;
  std::optional<std::vector<std::string>> values(const Named &terms);
  std::optional<std::string> values_text(const Named &terms);
  std::string core_text(const std::vector<Statement> &statements);
  void give(const SExpr &command, const char *what, std::optional<Answer> after,
            const std::function<std::optional<std::string>()> &lines);
  void give_witness(const SExpr &command, const char *what, std::optional<Answer> after);
  void get_model(const SExpr &command);
  void get_proof(const SExpr &command);
  void get_assertions(const SExpr &command);
  void get_assignment(const SExpr &command);
  void eval(const SExpr &command);
  void apply(const SExpr &command);
  void get_value(const SExpr &command);
  void get_unsat_core(const SExpr &command);
  void get_unsat_assumptions(const SExpr &command);
  void get_interpolants(const SExpr &command);
  void get_info(const SExpr &command);
  void get_option(const SExpr &command);
  void echo(const SExpr &command);
  void unsupported(const SExpr &command);
  void ignore(const SExpr & /*command*/) {}

  const Context &context_;
  const ScriptSettings &settings_;
  Responder &responder_;
  HornSolver horn_solver_;
  Standing standing_;
  /// Has the limits of one check.
  Budget check_budget_;
  /// How many of its ticks the whole run's budget has been told of.
  std::uint64_t passed_on_ = 0;
  Counter &read_time_, &commands_;

  syntax::Terms &terms_;
  smtlib::Reader reader_;
  smtlib::SymbolTable &symbols_;
  HashMap<Symbol, Handler> handlers_;
  smtlib::Reader::Mark start_;
  Journal journal_;
  Stack stack_;
  Summary summary_;
  std::vector<Frame> frames_;

  Stores stores_;
  /// At most one is there: that of the last check.
  std::unique_ptr<HornSession> horn_;
  std::unique_ptr<SmtSession> plain_;

  Logic logic_ = Logic::open;
  Switches switches_;
  LastCheck last_;
  std::size_t assertions_ = 0;
  bool only_reading_ = false, begun_ = false, asked_ = false, responded_ = false, stopped_ = false;
};

} // namespace trawl::session
