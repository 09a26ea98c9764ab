#include "src/session/interpreter.hpp"

#include "src/format/smtlib/parser.hpp"
#include "src/session/rules.hpp"

namespace trawl::session {
namespace {

/// Whether a command that we lack only asks or advises, so that no verdict depends on it.
bool is_harmless(std::string_view command) {
  constexpr std::string_view prefixes[] = {"get-", "set-", "help", "display", "dbg-", "print", "show-", "find-"};
  constexpr std::string_view names[] = {"simplify", "labels", "reset-preferences", "prefer", "declare-tactic"};
  return std::ranges::count(names, command) > 0 ||
         std::ranges::any_of(prefixes, [&](std::string_view prefix) { return command.starts_with(prefix); });
}

} // namespace

Interpreter::Interpreter(const Context &context, syntax::Terms &terms, const ScriptSettings &settings,
                         Responder &responder, HornSolver horn_solver)
    : context_(context), settings_(settings), responder_(responder), horn_solver_(std::move(horn_solver)),
      check_budget_(&context.budget), read_time_(context.statistics.timer("input.parse")),
      commands_(context.statistics.counter("input.commands")), terms_(terms),
      reader_(terms, settings.limits, context.budget), symbols_(reader_.symbols),
      stores_(context, check_budget_, settings.garbage.has_value()) {
  constexpr std::pair<std::string_view, Handler> commands[] = {
      {"apply", &Interpreter::apply},
      {"assert", &Interpreter::assert_term},
      {"assert-soft", &Interpreter::refuse_objective},
      {"check-sat", &Interpreter::check_sat},
      {"check-sat-assuming", &Interpreter::check_sat_assuming},
      {"check-sat-using", &Interpreter::check_sat_using},
      {"echo", &Interpreter::echo},
      {"eval", &Interpreter::eval},
      {"exit", &Interpreter::exit},
      {"get-assertions", &Interpreter::get_assertions},
      {"get-assignment", &Interpreter::get_assignment},
      {"get-info", &Interpreter::get_info},
      {"get-interpolants", &Interpreter::get_interpolants},
      {"get-model", &Interpreter::get_model},
      {"get-option", &Interpreter::get_option},
      {"get-proof", &Interpreter::get_proof},
      {"get-unsat-assumptions", &Interpreter::get_unsat_assumptions},
      {"get-unsat-core", &Interpreter::get_unsat_core},
      {"get-value", &Interpreter::get_value},
      {"maximize", &Interpreter::refuse_objective},
      {"minimize", &Interpreter::refuse_objective},
      {"pop", &Interpreter::pop},
      {"push", &Interpreter::push},
      {"query", &Interpreter::query},
      {"reset", &Interpreter::reset},
      {"reset-assertions", &Interpreter::reset_assertions},
      {"rule", &Interpreter::rule},
      {"set-info", &Interpreter::set_info},
      {"set-logic", &Interpreter::set_logic},
      {"set-option", &Interpreter::set_option},
  };
  check_budget_.on_poll(
      [this] { context_.budget.spend(check_budget_.spent() - std::exchange(passed_on_, check_budget_.spent())); });
  for (const auto &[name, handler] : commands) handlers_.emplace(symbols_.intern(name), handler);
  if (settings.as_eldarica) {
    reader_.signature.set_operation(symbols_.intern("bv2int"), syntax::Op::sbv_to_int);
    for (const char *name : {"get-model", "get-proof", "set-logic"})
      handlers_[symbols_.intern(name)] = &Interpreter::ignore;
    logic_ = Logic::horn;
  }
  start_ = reader_.mark();
}

void Interpreter::run(format::Input &input) {
  smtlib::Parser parser(input, symbols_, settings_.limits, context_.budget);
  const auto next = [&] {
    const Stopwatch watch(read_time_);
    return parser.next();
  };
  while (!stopped_) {
    const SExpr *command = next();
    if (command == nullptr) break;
    try {
      syntax::at(command->position(), [&] { execute(*command); });
    } catch (const std::length_error &limit) {
      command->fail(limit.what());
    }
  }
  if (!asked_ && settings_.as_eldarica) check(nullptr);
  responder_.owe(Responder::Debt::nothing);
  if (!asked_) responder_.remark(settings_.name + ": nothing was asked; end the script with (check-sat)");
}

Question Interpreter::read_question(format::Input &input) {
  only_reading_ = true;
  run(input);
  if (summary_.unsupported) throw Unsupported(*summary_.unsupported);
  const bool has_clauses =
      summary_.rule || (summary_.declares_predicate && summary_.has_binder && !summary_.declares_other);
  Question question{problem(), logic_ == Logic::horn || has_clauses, reader_.sort_commands()};
  // Only `query` takes a number without adding to the stack.
  question.is_query = !last_.assumptions.empty() && last_.assumptions.back().number == assertions_;
  for (const Statement &each : stack_.statements)
    if (!each.label.empty()) question.names[each.number] = each.label;
  for (const smtlib::Global &each : reader_.signature.globals())
    if (each.use != smtlib::Global::Use::member && !each.is_annotation)
      question.symbols.emplace_back(symbols_.text(each.name));
  return question;
}

void Interpreter::execute(const SExpr &command) {
  if (command.empty() || !command[0].is_symbol()) command.fail("expected a command, such as (assert TERM)");
  const bool declares = reader_.is_declaration(command[0].symbol());
  const Handler *found = find_value(handlers_, command[0].symbol());
  if (found == nullptr && !declares && !is_harmless(symbols_.text(command[0].symbol())))
    command[0].fail(symbols_.cite(command[0].symbol()) + " is not a command");
  const Handler handler = declares ? &Interpreter::declare : found != nullptr ? *found : &Interpreter::unsupported;
  ++commands_;
  responded_ = false;
  if (declares || handler == &Interpreter::assert_term || handler == &Interpreter::check_sat_assuming ||
      handler == &Interpreter::rule || handler == &Interpreter::query) {
    const auto is_declared = [&](Symbol name) { return reader_.signature.declares(name); };
    for (const auto &old : journal_.needed_by(command, declares, is_declared)) {
      reader_.start_command();
      declare(old.front());
      reader_.signature.allow_redeclaring(old.front()[1].symbol());
    }
  }
  reader_.start_command();
  (this->*handler)(command);
  context_.budget.charge(check_budget_.spent() - std::exchange(passed_on_, check_budget_.spent()));
  if (switches_.print_success && !responded_) respond("success\n");
}

void Interpreter::declare(const SExpr &command) {
  const std::string_view name = symbols_.text(command[0].symbol());
  if (name == "declare-rel" || name == "declare-var") settle_on_rules();
  const std::size_t before = reader_.functions().size();
  try {
    reader_.declare(command);
  } catch (const Unsupported &) { // The body of a recursive function, which now never ends.
  }
  if (frames_.empty()) journal_.record(command);
  for (const syntax::FunctionId added : std::span(reader_.functions()).subspan(before)) {
    const syntax::Function &function = terms_[added];
    change_stack();
    begun_ = true;
    const bool is_boolean = function.result == syntax::Sort::boolean;
    if (function.kind == syntax::Function::Kind::declared) {
      summary_.declares_predicate = summary_.declares_predicate || (is_boolean && !function.parameters.empty());
      summary_.declares_other = summary_.declares_other || !is_boolean;
    }
  }
}

void Interpreter::respond(std::string_view lines, bool settles) {
  responded_ = true;
  responder_.respond(lines, settles);
}

/// For a well-formed command that has no answer. The script goes on.
void Interpreter::complain(const SExpr &command, const std::string &message) {
  respond("(error " + syntax::string_literal(InputError(message, command.position()).located(settings_.name)) + ")\n",
          true);
}

void Interpreter::set_logic(const SExpr &command) {
  const std::string_view name = symbols_.text(command.list(2, "(set-logic NAME)")[1].name());
  const bool quantifier_free = name.starts_with("QF_");
  if (std::exchange(begun_, true) && quantifier_free != (logic_ == Logic::quantifier_free))
    command.fail("set-logic must come once, before declarations and assertions");
  if (quantifier_free) logic_ = Logic::quantifier_free;
  if (name == "HORN") logic_ = Logic::horn;
}

void Interpreter::settle_on_rules() {
  if (logic_ == Logic::quantifier_free) throw InputError("this needs Horn clauses, but the logic is quantifier-free");
  logic_ = Logic::horn;
  begun_ = true;
}

void Interpreter::set_info(const SExpr &command) {
  if (command.size() < 2 || command[1].token() != SExpr::Token::keyword)
    command.fail("expected a :keyword and a value");
}

void Interpreter::set_option(const SExpr &command) {
  set_info(command);
  const std::string_view option = symbols_.text(command[1].symbol());
  const auto value = [&]() -> const SExpr & { return command.list(3, "(set-option :KEYWORD VALUE)")[2]; };
  const auto flag = [&] {
    if (!value().is(Symbol::truth) && !value().is(Symbol::falsity)) value().fail("expected true or false");
    return value().is(Symbol::truth);
  };
  if (option == ":print-success") {
    switches_.print_success = flag();
  } else if (option == ":global-declarations" || option == ":global-decls") {
    if (flag() != switches_.global_declarations && !frames_.empty()) command.fail("this option must come before push");
    switches_.global_declarations = flag();
  } else if (option == ":timeout") {
    switches_.timeout = std::chrono::milliseconds(count_of(value(), symbols_));
  } else if ((option == ":rlimit" || option == ":reproducible-resource-limit") && command.size() == 3 &&
             value().token() == SExpr::Token::numeral) {
    switches_.ticks = count_of(value(), symbols_) * ticks_per_rlimit;
  } else if (option == ":regular-output-channel" || option == ":diagnostic-output-channel") {
    if (value().is_list()) value().fail("expected a string");
    using enum Responder::Channel;
    redirect(option == ":regular-output-channel" ? regular : diagnostic, std::string(symbols_.text(value().symbol())));
  }
}

void Interpreter::redirect(Responder::Channel channel, std::string name) {
  std::string &current =
      channel == Responder::Channel::regular ? switches_.regular_channel : switches_.diagnostic_channel;
  if (name != current) responder_.redirect(channel, name);
  current = std::move(name);
}

void Interpreter::extend_stack(const SExpr &command, const std::function<void()> &addition) {
  change_stack();
  begun_ = true;
  try {
    syntax::at(command.position(), addition);
  } catch (const Unsupported &construct) {
    if (!summary_.unsupported) summary_.unsupported = construct;
  }
}

/// For `assert`, or an assumption.
Statement Interpreter::statement(const SExpr &term, std::size_t number, Summary &summary) {
  const syntax::Term formula = reader_.formula(term);
  if (reader_.has_rule_variables() && !syntax::free_variables(terms_, formula).empty())
    throw Unsupported("a variable of declare-var outside a rule", term.position());
  summary.has_binder = summary.has_binder || terms_.has(syntax::Content::binder, formula);
  summary.has_function = summary.has_function || terms_.has(syntax::Content::function, formula);
  return {{formula, number, term.position()}};
}

void Interpreter::assert_term(const SExpr &command) {
  const SExpr &term = command.list(2, "(assert TERM)")[1];
  responder_.owe(Responder::Debt::verdict);
  summary_.assertion = term.position();
  extend_stack(command, [&] {
    stack_.statements.push_back(statement(term, ++assertions_, summary_));
    if (const SExpr *label = label_of(term)) stack_.statements.back().label = to_text(*label, symbols_);
  });
}

void Interpreter::rule(const SExpr &command) {
  if (command.size() < 2 || command.size() > 3) command.fail("expected (rule TERM [NAME])");
  settle_on_rules();
  responder_.owe(Responder::Debt::verdict);
  summary_.rule = command[1].position();
  const std::size_t number = ++assertions_;
  extend_stack(command, [&] {
    const syntax::Term formula = reader_.formula(command[1]);
    require_rule(reader_, formula);
    stack_.statements.push_back({{formula, number, command[1].position()}});
    if (const SExpr *label = command.size() == 3 ? &command[2] : label_of(command[1]))
      stack_.statements.back().label = to_text(*label, symbols_);
  });
}

void Interpreter::refuse_objective(const SExpr &command) {
  extend_stack(command, [] { throw Unsupported("optimisation"); });
}

void Interpreter::push(const SExpr &command) {
  const std::size_t levels = command.size() == 1 ? 1 : count_of(command.list(2, "(push NUMERAL)")[1], symbols_);
  if (frames_.size() + levels > settings_.limits.nesting)
    command.fail("push is past the limit of " + std::to_string(settings_.limits.nesting) + " levels");
  change_stack();
  begun_ = true;
  frames_.insert(frames_.end(), levels, {reader_.mark(), summary_});
  stack_.frames.insert(stack_.frames.end(), levels, stack_.statements.size());
}

void Interpreter::pop(const SExpr &command) {
  const std::size_t levels = command.size() == 1 ? 1 : count_of(command.list(2, "(pop NUMERAL)")[1], symbols_);
  if (levels > frames_.size())
    command.fail("pop goes below the first level: " + std::to_string(frames_.size()) + " are open");
  change_stack();
  if (horn_) close_session();
  for (std::size_t i = 0; i < levels; ++i) {
    const Frame frame = std::move(frames_.back());
    frames_.pop_back();
    stack_.statements.resize(stack_.frames.back());
    stack_.frames.pop_back();
    const bool forgets = !switches_.global_declarations;
    if (plain_) plain_->pop(forgets ? std::optional(frame.names.terms) : std::nullopt);
    if (forgets) reader_.forget(frame.names);
    restore(frame.summary);
  }
  // The solver starts afresh, so what is freed must outweigh what stays.
  if (plain_ && settings_.garbage && 2 * plain_->garbage() > *settings_.garbage + plain_->size()) {
    close_session();
    stores_.renew();
    ++context_.statistics.counter("input.collections");
  }
}

/// What global declarations have added stays.
void Interpreter::restore(Summary summary) {
  if (switches_.global_declarations) {
    summary.declares_predicate = summary_.declares_predicate;
    summary.declares_other = summary_.declares_other;
  }
  summary_ = std::move(summary);
}

void Interpreter::close_session() {
  horn_.reset();
  plain_.reset();
}

void Interpreter::reset_assertions(const SExpr &command) {
  command.list(1, "no arguments");
  change_stack();
  close_session();
  frames_.clear();
  stack_ = {};
  restore({});
  if (switches_.global_declarations) return;
  // The lingering declarations need their symbols.
  reader_.forget({start_.terms, start_.globals, start_.sort_names, symbols_.size(), 0});
  journal_.reset_assertions();
}

void Interpreter::reset(const SExpr &command) {
  command.list(1, "no arguments");
  if (switches_.print_success) respond("success\n");
  redirect(Responder::Channel::regular, "stdout");
  redirect(Responder::Channel::diagnostic, "stderr");
  close_session();
  switches_ = {};
  journal_ = {};
  logic_ = settings_.as_eldarica ? Logic::horn : Logic::open;
  last_ = {};
  frames_.clear();
  stack_ = {};
  summary_ = {};
  reader_.forget(start_);
  assertions_ = 0;
  begun_ = false;
}

void Interpreter::exit(const SExpr &command) {
  command.list(1, "no arguments");
  stopped_ = true;
}

} // namespace trawl::session
