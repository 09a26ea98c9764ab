// The interpreter's commands that ask about the last check, or about the solver.
#include "src/format/smtlib/printer.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/session/interpreter.hpp"

namespace trawl::session {
namespace {

/// A part of `get-interpolants` is the name of an assertion, or `(and NAME ...)`.
std::vector<const SExpr *> names_in(const SExpr &part, const smtlib::SymbolTable &symbols) {
  if (!part.is_list()) return {&part};
  if (part.size() < 2 || !part[0].is_symbol() || symbols.text(part[0].symbol()) != "and")
    part.fail("expected the name of an assertion, or (and NAME ...)");
  std::vector<const SExpr *> names;
  for (const SExpr *name = part[0].after(); name != part.after(); name = name->after()) names.push_back(name);
  return names;
}

/// As a list with a line for each.
std::string listed(const std::vector<std::string> &items) {
  std::string text = "(";
  for (const std::string &item : items) text += (text.size() > 1 ? "\n " : "") + item;
  return text + ")\n";
}

std::string statistics_text(const Statistics &statistics) {
  const Statistics::Snapshot snapshot = statistics.snapshot();
  std::vector<std::string> items;
  for (const auto &[name, count] : snapshot.counts) items.push_back(":" + name + " " + std::to_string(count));
  for (const auto &[name, seconds] : snapshot.seconds)
    items.push_back(":" + name + ".seconds " + std::to_string(seconds));
  return listed(items);
}

} // namespace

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

Presentation Interpreter::presentation() const {
  std::map<std::size_t, std::string> names;
  for (const Statement &each : stack_.statements)
    if (!each.label.empty()) names[each.number] = each.label;
  return {stores_.check(), horn_->clauses(), horn_->verdict(), std::move(names)};
}

std::optional<std::string> Interpreter::witness_text() {
  if (horn_ && horn_->verdict().witness) return presentation().text(settings_.form);
  const std::optional<syntax::Witness> witness = session().witness(reader_.declared());
  return witness ? std::optional(smtlib::witness_text(terms_, *witness)) : std::nullopt;
}

/// One that followed the answer unasked is not repeated.
void Interpreter::give_witness(const SExpr &command, const char *what, std::optional<Answer> after) {
  if (last_.answer == after && std::exchange(last_.witness_shown, false))
    responded_ = true;
  else
    give(command, what, after, [&] { return witness_text(); });
}

void Interpreter::get_model(const SExpr &command) {
  // Scripts often end in it whatever the answer is. The derivation then says all.
  const bool derivation_shown = last_.answer == Answer::unsat && last_.witness_shown;
  give_witness(command.list(1, "no arguments"), "model", derivation_shown ? Answer::unsat : Answer::sat);
}

void Interpreter::get_proof(const SExpr &command) {
  give_witness(command.list(1, "no arguments"), "proof", Answer::unsat);
}

/// None if the session has no model to ask.
std::optional<std::vector<std::string>> Interpreter::values(const Named &terms) {
  const std::optional<syntax::Evaluator::Oracle> oracle = session().oracle();
  if (!oracle) return std::nullopt;
  syntax::Evaluator evaluate(terms_, *oracle, [&](std::uint64_t ticks) { context_.budget.spend(ticks); });
  std::vector<std::string> result;
  for (const auto &[name, given] : terms) {
    const syntax::Term term = reader_.asked(given);
    const syntax::Evaluator::Result value = evaluate(term);
    if (!value)
      throw Unsupported(terms_.has(syntax::Content::binder, term) ? "a quantifier in get-value"
                                                                  : "the value of " + syntax::cite(name));
    result.push_back(smtlib::value_text(terms_, terms_.sort(term), *value));
  }
  return result;
}

std::optional<std::string> Interpreter::values_text(const Named &terms) {
  std::optional<std::vector<std::string>> pairs = values(terms);
  if (!pairs) return std::nullopt;
  for (std::size_t i = 0; i < terms.size(); ++i) (*pairs)[i] = "(" + terms[i].first + " " + (*pairs)[i] + ")";
  return listed(*pairs);
}

void Interpreter::get_value(const SExpr &command) {
  const SExpr &list = command.list(2, "(get-value (TERM ...))")[1].list("a list of terms");
  give(command, "value", Answer::sat, [&] {
    Named terms;
    for (const SExpr &term : list) terms.emplace_back(to_text(term, symbols_), reader_.elaborator.term(term));
    return values_text(terms);
  });
}

/// Z3's, whose options change nothing here: every model is complete.
void Interpreter::eval(const SExpr &command) {
  if (command.size() < 2) command.fail("expected (eval TERM)");
  give(command, "value", Answer::sat, [&] {
    const auto value = values({{to_text(command[1], symbols_), reader_.elaborator.term(command[1])}});
    return value ? std::optional(value->front() + "\n") : std::nullopt;
  });
}

void Interpreter::get_assignment(const SExpr &command) {
  give(command.list(1, "no arguments"), "assignment", Answer::sat, [&] {
    Named terms;
    for (const smtlib::Global &each : reader_.signature.globals())
      if (each.is_annotation && terms_.sort(each.term) == syntax::Sort::boolean &&
          !terms_.has(syntax::Content::variable, each.term))
        terms.emplace_back(syntax::symbol_text(symbols_.text(each.name)), each.term);
    return values_text(terms);
  });
}

void Interpreter::get_assertions(const SExpr &command) {
  if (summary_.unsupported) return unsupported(command);
  smtlib::Printer printer(terms_);
  std::vector<std::string> texts;
  for (const Statement &each : stack_.statements) texts.push_back(printer.text(each.formula));
  respond(listed(texts));
}

/// A tactic of Z3's turns the assertions into an equivalent goal. Clients send one to have quantifiers eliminated, so
/// that is what every tactic does here.
void Interpreter::apply(const SExpr &command) {
  if (command.size() < 2) command.fail("expected (apply TACTIC)");
  asked_ = true;
  if (only_reading_) return;
  limit_check();
  try {
    if (summary_.unsupported) throw Unsupported(*summary_.unsupported);
    TermStore store;
    lower::Assertions lowering({store, context_.options, check_budget_, context_.statistics}, terms_, settings_.limits,
                               {.eliminates = true});
    smtlib::Printer printer(terms_);
    std::string text = "(goals\n(goal\n";
    for (const Statement &each : stack_.statements) {
      const bool is_plain = !terms_.has(syntax::Content::binder, each.formula);
      text += "  " + printer.text(is_plain ? each.formula : lowering.without_quantifiers(each.formula)) + "\n";
    }
    respond(text + "  :precision precise :depth 1)\n)\n");
  } catch (const Unsupported &construct) {
    complain(command, std::string("no goal is available: not supported: ") + construct.what());
  } catch (const Interrupted &limit) {
    if (context_.budget.stop_reason() != nullptr) throw;
    complain(command, std::string("no goal is available: ") + limit.what());
  }
  lift_limits();
}

std::string Interpreter::core_text(const std::vector<Statement> &statements) {
  std::vector<const Statement *> labelled;
  for (const Statement &each : statements)
    if (!each.label.empty()) labelled.push_back(&each);
  std::string text = "(";
  for (const Statement *each : session().core(labelled)) text += (text.size() > 1 ? " " : "") + each->label;
  return text + ")\n";
}

void Interpreter::get_unsat_core(const SExpr &command) {
  give(command.list(1, "no arguments"), "core", Answer::unsat, [&] { return core_text(stack_.statements); });
}

void Interpreter::get_unsat_assumptions(const SExpr &command) {
  give(command.list(1, "no arguments"), "core", Answer::unsat, [&] { return core_text(last_.assumptions); });
}

/// What no part names belongs to the last.
void Interpreter::get_interpolants(const SExpr &command) {
  if (command.size() < 3) command.fail("expected (get-interpolants PART PART ...)");
  give(command, "interpolant", Answer::unsat, [&]() -> std::optional<std::string> {
    if (!plain_) return std::nullopt;
    std::vector<std::vector<std::size_t>> groups;
    HashSet<std::size_t> used;
    for (const SExpr *part = command[0].after(); part != command.after(); part = part->after()) {
      groups.emplace_back();
      for (const SExpr *name : names_in(*part, symbols_)) {
        const std::string text(symbols_.text(name->name()));
        const auto found = std::ranges::find_if(stack_.statements, [&](const Statement &each) {
          return (each.label == text && !text.empty()) || each.label == "|" + text + "|";
        });
        if (found == stack_.statements.end()) name->fail("no assertion is named " + syntax::cite(text));
        if (!used.insert(groups.back().emplace_back(found - stack_.statements.begin())).second)
          name->fail(syntax::cite(text) + " is in a part already");
      }
    }
    const std::vector<syntax::Term> sequence = plain_->interpolants(groups);
    smtlib::Printer printer(terms_);
    std::vector<std::string> texts;
    for (const syntax::Term interpolant : sequence) texts.push_back(printer.text(interpolant));
    return listed(texts);
  });
}

void Interpreter::get_info(const SExpr &command) {
  set_info(command.list(2, "(get-info :KEYWORD)"));
  const std::string key(symbols_.text(command[1].symbol()));
  if (key == ":all-statistics") return respond(statistics_text(context_.statistics));
  std::string value;
  if (key == ":name")
    value = syntax::string_literal("Trawl");
  else if (key == ":version")
    value = syntax::string_literal(settings_.version);
  else if (key == ":error-behavior")
    value = "immediate-exit";
  else if (key == ":assertion-stack-levels")
    value = std::to_string(frames_.size());
  else if (key == ":reason-unknown")
    value = syntax::string_literal(last_.reason);
  else
    return unsupported(command);
  respond("(" + key + " " + value + ")\n");
}

void Interpreter::get_option(const SExpr &command) {
  set_info(command.list(2, "(get-option :KEYWORD)"));
  const std::string_view key = symbols_.text(command[1].symbol());
  const auto say = [&](bool value) { respond(value ? "true\n" : "false\n"); };
  if (key == ":print-success")
    say(switches_.print_success);
  else if (key == ":global-declarations")
    say(switches_.global_declarations);
  else if (key == ":regular-output-channel")
    respond(syntax::string_literal(switches_.regular_channel) + "\n");
  else if (key == ":diagnostic-output-channel")
    respond(syntax::string_literal(switches_.diagnostic_channel) + "\n");
  else if (key == ":produce-models" || key == ":produce-unsat-cores" || key == ":produce-unsat-assumptions" ||
           key == ":produce-interpolants" || key == ":produce-assignments" || key == ":produce-assertions")
    say(true);
  else
    unsupported(command);
}

void Interpreter::echo(const SExpr &command) {
  const SExpr &text = command.list(2, "(echo STRING)")[1];
  if (text.token() != SExpr::Token::string) text.fail("expected a string");
  respond(to_text(text, symbols_) + "\n");
}

void Interpreter::unsupported(const SExpr & /*command*/) { respond("unsupported\n"); }

} // namespace trawl::session
