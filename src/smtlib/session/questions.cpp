// The interpreter's commands that ask for something.
#include "src/smtlib/session/interpreter.hpp"

namespace trawl::smtlib {
namespace {

std::string explanation(const Unsupported &construct, const std::string &file) {
  return InputError(std::string("not supported: ") + construct.what(), construct.position()).located(file);
}

} // namespace

void Interpreter::decide(const std::function<Session::Outcome()> &check, Answer derivable) {
  responder_.owe(Responder::Debt::verdict);
  asked_ = true;
  stopped_ = only_reading_;
  if (only_reading_) horn_session();
  last_ = {};
  Session::Outcome outcome;
  std::string witness;
  const auto timeout = switches_.timeout ? switches_.timeout : settings_.check_timeout;
  if (timeout && timeout->count() != 0) check_budget_.set_deadline(Budget::Clock::now() + *timeout);
  check_budget_.limit_ticks(switches_.ticks.value_or(settings_.check_ticks));
  try {
    if (unsupported_) throw Unsupported(*unsupported_);
    outcome = check();
    using enum ScriptSettings::Witnesses;
    last_.witness_shown = outcome.answer == Answer::sat
                              ? settings_.witnesses != none
                              : outcome.answer == Answer::unsat && settings_.witnesses == all && horn_ != nullptr;
    if (last_.witness_shown) witness = session().witness().value_or("");
  } catch (const Unsupported &construct) {
    if (only_reading_) throw;
    outcome = {Answer::unknown, explanation(construct, settings_.name)};
  } catch (const Interrupted &limit) {
    outcome = {Answer::unknown, limit.what()};
  }
  check_budget_.set_deadline(std::nullopt);
  check_budget_.limit_ticks(0);
  check_budget_.stop(nullptr);
  last_.answer = outcome.answer;
  last_.reason = outcome.reason;
  if (outcome.answer == Answer::unknown) {
    if (const char *reason = context_.budget.stop_reason()) throw Interrupted(reason);
    last_.witness_shown = false;
    responder_.remark("unknown: " + outcome.reason);
    return respond("unknown\n", true);
  }
  const bool says_sat = (outcome.answer == Answer::sat) == (derivable == Answer::unsat);
  respond((says_sat ? "sat\n" : "unsat\n") + witness, true);
}

void Interpreter::check_sat(const SExpr &command) {
  if (command.size() != 1) command.fail("check-sat takes no arguments; see check-sat-assuming");
  decide([&] { return session().check(nullptr, assertions_ + 1); });
}

/// Z3's tactics say how to decide, which changes no answer.
void Interpreter::check_sat_using(const SExpr &command) {
  if (command.size() < 2) command.fail("expected (check-sat-using TACTIC ...)");
  decide([&] { return session().check(nullptr, assertions_ + 1); });
}

void Interpreter::check_sat_assuming(const SExpr &command) {
  const SExpr &assumptions = command.list(2, "(check-sat-assuming (TERM ...))")[1].list("a list of assumptions");
  decide([&] { return session().check(&assumptions, assertions_ + 1); });
}

void Interpreter::query(const SExpr &command) {
  if (command.size() < 2) command.fail("expected (query GOAL)");
  bool certificate = false;
  for (const SExpr *option = command[1].after(); option != command.after(); option = option->after()->after()) {
    if (option->token() != SExpr::Token::keyword || option->after() == command.after())
      option->fail("expected a :keyword and a value");
    const std::string_view name = space_.symbols.text(option->symbol());
    if (name == ":print-certificate" || name == ":print-answer") certificate |= option->after()->is(Symbol::truth);
  }
  HornSession &rules = horn_session();
  ++assertions_;
  decide([&] { return rules.query(command[1], assertions_); }, Answer::sat);
  if (certificate && last_.answer != Answer::unknown) give_witness(command, "certificate", last_.answer);
}

void Interpreter::give(const SExpr &command, const char *what, std::optional<Answer> after,
                       const std::function<std::optional<std::string>()> &lines) {
  const std::string none = std::string("no ") + what + " is available: ";
  if (!last_.answer) return complain(command, none + "it must follow a check");
  if (last_.answer != after) return complain(command, none + "the last answer has none");
  responder_.owe(Responder::Debt::witness);
  try {
    if (const std::optional<std::string> text = lines())
      respond(*text, true);
    else
      complain(command, none + "this logic has none");
  } catch (const Unsupported &construct) {
    complain(command, none + "not supported: " + construct.what());
  }
}

/// One that followed the answer unasked is not repeated.
void Interpreter::give_witness(const SExpr &command, const char *what, std::optional<Answer> after) {
  if (last_.answer == after && std::exchange(last_.witness_shown, false))
    responded_ = true;
  else
    give(command, what, after,
         [&] { return after == Answer::sat || horn_ != nullptr ? session().witness() : std::nullopt; });
}

void Interpreter::get_model(const SExpr &command) {
  // Scripts often end in it whatever the answer is. The derivation then says all.
  const bool derivation_shown = last_.answer == Answer::unsat && last_.witness_shown;
  give_witness(command.list(1, "no arguments"), "model", derivation_shown ? Answer::unsat : Answer::sat);
}

void Interpreter::get_proof(const SExpr &command) {
  give_witness(command.list(1, "no arguments"), "proof", Answer::unsat);
}

void Interpreter::get_value(const SExpr &command) {
  const SExpr &terms = command.list(2, "(get-value (TERM ...))")[1].list("a list of terms");
  give(command, "value", Answer::sat, [&] { return session().values(terms); });
}

void Interpreter::get_unsat_core(const SExpr &command) {
  give(command.list(1, "no arguments"), "core", Answer::unsat, [&] { return session().core(); });
}

void Interpreter::get_unsat_assumptions(const SExpr &command) {
  give(command.list(1, "no arguments"), "core", Answer::unsat, [&] { return session().failed_assumptions(); });
}

void Interpreter::get_info(const SExpr &command) {
  set_info(command.list(2, "(get-info :KEYWORD)"));
  const std::string key(space_.symbols.text(command[1].symbol()));
  std::string value;
  if (key == ":name")
    value = string_literal("Trawl");
  else if (key == ":version")
    value = string_literal(settings_.version);
  else if (key == ":error-behavior")
    value = "immediate-exit";
  else if (key == ":assertion-stack-levels")
    value = std::to_string(frames_.size());
  else if (key == ":reason-unknown")
    value = string_literal(last_.reason);
  else
    return unsupported(command);
  respond("(" + key + " " + value + ")\n");
}

void Interpreter::get_option(const SExpr &command) {
  set_info(command.list(2, "(get-option :KEYWORD)"));
  const std::string_view key = space_.symbols.text(command[1].symbol());
  const auto say = [&](bool value) { respond(value ? "true\n" : "false\n"); };
  if (key == ":print-success")
    say(switches_.print_success);
  else if (key == ":global-declarations")
    say(switches_.global_declarations);
  else if (key == ":regular-output-channel")
    respond(string_literal(switches_.regular_channel) + "\n");
  else if (key == ":diagnostic-output-channel")
    respond(string_literal(switches_.diagnostic_channel) + "\n");
  else if (key == ":produce-models" || key == ":produce-unsat-cores" || key == ":produce-unsat-assumptions" ||
           key == ":produce-interpolants")
    say(true);
  else
    unsupported(command);
}

void Interpreter::echo(const SExpr &command) {
  const SExpr &text = command.list(2, "(echo STRING)")[1];
  if (text.token() != SExpr::Token::string) text.fail("expected a string");
  respond(to_text(text, space_.symbols) + "\n");
}

void Interpreter::unsupported(const SExpr & /*command*/) { respond("unsupported\n"); }

} // namespace trawl::smtlib
