#pragma once

#include "src/smtlib/session/horn_session.hpp"
#include "src/smtlib/session/journal.hpp"
#include "src/smtlib/session/smt_session.hpp"

namespace trawl::smtlib {

/// Carries out commands. Those that declare are in declarations.cpp, those that ask in questions.cpp, and the choice of
/// a session in logic.cpp.
class Interpreter {
public:
  Interpreter(const Context &context, const ScriptSettings &settings, Responder &responder, HornSolver horn_solver);

  /// Until the input ends or says `exit`.
  void run(Input &input);
  /// Runs up to the first check, and gives its clauses without solving them.
  HornSystem read_horn(Input &input);

private:
  struct Handler {
    void (Interpreter::*run)(const SExpr &);
    /// If the command adds to the stack.
    std::optional<Journal::Entry::Role> role = {};
  };
  /// What the script has committed itself to.
  enum class Logic { open, horn, quantifier_free };
  enum class Problem { horn, plain };

  struct Frame {
    Signature::Mark names;
    std::size_t symbols;
    std::optional<Unsupported> unsupported;
    Workspace::Mark terms;
  };
  /// The terms since `start` belong to frames above the first `level`.
  struct Garbage {
    std::size_t level;
    Workspace::Mark start;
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
  };

  void execute(const SExpr &command);
  /// Without reviving declarations, changing the session or saying `success`.
  void perform(const SExpr &command);
  const Handler &handler(const SExpr &command) const;
  void respond(std::string_view lines, bool settles = false);
  void complain(const SExpr &command, const std::string &message);
  Session &session();
  HornSession &horn_session();
  void open_session(Problem problem);
  void settle_on_horn();
  /// Builds the stack again, in a new session.
  void reread_as(Problem problem);
  void open_frame(std::size_t symbols);
  void redirect(Responder::Channel channel, std::string name);
  void change_stack() { last_.answer.reset(); }
  /// Runs a command that adds to the stack. If we do not decide what it adds, checks are `unknown` until it is popped.
  template <class Addition> void extend_stack(const Addition &addition);
  std::size_t count(const SExpr &numeral) const;

  void set_logic(const SExpr &command);
  void set_option(const SExpr &command);
  void set_info(const SExpr &command);
  void assert_term(const SExpr &command);
  void rule(const SExpr &command);
  void push(const SExpr &command);
  void pop(const SExpr &command);
  void collect_garbage(Workspace::Mark popped);
  void reset(const SExpr &command);
  void reset_assertions(const SExpr &command);
  void exit(const SExpr &command);
  void refuse_objective(const SExpr &command);

  void declare(const SExpr &name, const SExpr *parameters, const Type &result, bool is_relation = false);
  void declare_fun(const SExpr &command);
  void declare_const(const SExpr &command);
  void declare_rel(const SExpr &command);
  void declare_var(const SExpr &command);
  void define_fun(const SExpr &command);
  void define_const(const SExpr &command);
  void define_fun_rec(const SExpr &command);
  void define_funs_rec(const SExpr &command);
  void declare_sort(const SExpr &command);
  void define_sort(const SExpr &command);
  void declare_datatype(const SExpr &command);
  void declare_datatypes(const SExpr &command);
  void declare_members(const SExpr &name, const SExpr *parameters, const SExpr &list);
  void declare_body(const SExpr &name, const SExpr &datatype);
  void declare_recursive(const SExpr &name);

  /// `derivable` is the word for clauses that are unsatisfiable, which the two dialects do not agree on.
  void decide(const std::function<Session::Outcome()> &check, Answer derivable = Answer::unsat);
  void give(const SExpr &command, const char *what, std::optional<Answer> after,
            const std::function<std::optional<std::string>()> &lines);
  void give_witness(const SExpr &command, const char *what, std::optional<Answer> after);
  void check_sat(const SExpr &command);
  void check_sat_using(const SExpr &command);
  void check_sat_assuming(const SExpr &command);
  void query(const SExpr &command);
  void get_model(const SExpr &command);
  void get_proof(const SExpr &command);
  void get_value(const SExpr &command);
  void get_unsat_core(const SExpr &command);
  void get_unsat_assumptions(const SExpr &command);
  void get_interpolants(const SExpr &command);
  void get_info(const SExpr &command);
  void get_option(const SExpr &command);
  void echo(const SExpr &command);
  void unsupported(const SExpr &command);

  const Context &context_;
  const ScriptSettings &settings_;
  Responder &responder_;
  HornSolver horn_solver_;
  /// Has the limits of one check.
  Budget check_budget_;
  Context check_context_;
  /// How many of its ticks the whole run's budget has been told of.
  std::uint64_t passed_on_ = 0;
  Counter &read_time_, &commands_;

  Workspace space_;
  Signature signature_;
  Elaborator elaborator_;
  ConstantPool constants_;
  HashMap<Symbol, Handler> handlers_;

  /// Null until the logic is known. `horn_` is the same, if it is of that kind.
  std::unique_ptr<Session> session_;
  HornSession *horn_ = nullptr;
  Logic logic_ = Logic::open;
  /// Whether the last command was one that Horn clauses cannot have.
  bool not_horn_ = false;
  Journal journal_;
  std::vector<Frame> frames_;
  std::optional<Unsupported> unsupported_;
  std::optional<Garbage> garbage_;
  Switches switches_;
  LastCheck last_;
  std::size_t assertions_ = 0;
  bool only_reading_ = false, asked_ = false, responded_ = false, stopped_ = false;
};

template <class Addition> void Interpreter::extend_stack(const Addition &addition) {
  change_stack();
  try {
    addition();
  } catch (const Unsupported &construct) {
    if (!unsupported_) unsupported_ = construct;
    not_horn_ = true;
  }
}

} // namespace trawl::smtlib
