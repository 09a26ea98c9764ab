#include "src/smtlib/session/interpreter.hpp"

#include "src/smtlib/read/parser.hpp"

#include <charconv>

namespace trawl::smtlib {

Interpreter::Interpreter(const Context &context, const ScriptSettings &settings, Responder &responder,
                         HornSolver horn_solver)
    : context_(context), settings_(settings), responder_(responder), horn_solver_(std::move(horn_solver)),
      check_budget_(&context.budget), check_context_(context.with(check_budget_, context.statistics)),
      read_time_(context.statistics.timer("input.parse")), commands_(context.statistics.counter("input.commands")),
      space_(context, settings.limits), signature_(space_), elaborator_(space_, signature_) {
  using enum Journal::Entry::Role;
  const std::initializer_list<std::pair<std::string_view, Handler>> commands{
      {"assert", {&Interpreter::assert_term, assertion}},
      {"assert-soft", {&Interpreter::refuse_objective, assertion}},
      {"check-sat", {&Interpreter::check_sat}},
      {"check-sat-assuming", {&Interpreter::check_sat_assuming}},
      {"check-sat-using", {&Interpreter::check_sat_using}},
      {"declare-const", {&Interpreter::declare_const, declaration}},
      {"declare-datatype", {&Interpreter::declare_datatype, declaration}},
      {"declare-datatypes", {&Interpreter::declare_datatypes, declaration}},
      {"declare-fun", {&Interpreter::declare_fun, declaration}},
      {"declare-rel", {&Interpreter::declare_rel, declaration}},
      {"declare-sort", {&Interpreter::declare_sort, declaration}},
      {"declare-var", {&Interpreter::declare_var, declaration}},
      {"define-const", {&Interpreter::define_const, declaration}},
      {"define-fun", {&Interpreter::define_fun, declaration}},
      {"define-fun-rec", {&Interpreter::define_fun_rec, declaration}},
      {"define-funs-rec", {&Interpreter::define_funs_rec, declaration}},
      {"define-sort", {&Interpreter::define_sort, declaration}},
      {"echo", {&Interpreter::echo}},
      {"exit", {&Interpreter::exit}},
      {"get-assertions", {&Interpreter::unsupported}},
      {"get-assignment", {&Interpreter::unsupported}},
      {"get-info", {&Interpreter::get_info}},
      {"get-interpolants", {&Interpreter::get_interpolants}},
      {"get-model", {&Interpreter::get_model}},
      {"get-option", {&Interpreter::get_option}},
      {"get-proof", {&Interpreter::get_proof}},
      {"get-unsat-assumptions", {&Interpreter::get_unsat_assumptions}},
      {"get-unsat-core", {&Interpreter::get_unsat_core}},
      {"get-value", {&Interpreter::get_value}},
      {"maximize", {&Interpreter::refuse_objective, assertion}},
      {"minimize", {&Interpreter::refuse_objective, assertion}},
      {"pop", {&Interpreter::pop}},
      {"push", {&Interpreter::push}},
      {"query", {&Interpreter::query}},
      {"reset", {&Interpreter::reset}},
      {"reset-assertions", {&Interpreter::reset_assertions}},
      {"rule", {&Interpreter::rule}},
      {"set-info", {&Interpreter::set_info}},
      {"set-logic", {&Interpreter::set_logic}},
      {"set-option", {&Interpreter::set_option}},
  };
  check_budget_.on_poll(
      [this] { context_.budget.spend(check_budget_.spent() - std::exchange(passed_on_, check_budget_.spent())); });
  for (const auto &[name, handler] : commands) handlers_.emplace(space_.symbols.intern(name), handler);
}

void Interpreter::run(Input &input) {
  Parser parser(input, space_.symbols, settings_.limits, context_.budget);
  const auto next = [&] {
    const Stopwatch watch(read_time_);
    return parser.next();
  };
  while (!stopped_) {
    const SExpr *command = next();
    if (command == nullptr) break;
    try {
      execute(*command);
    } catch (const InputError &error) {
      if (error.position().line != 0) throw;
      throw error.or_at(command->position());
    } catch (const std::length_error &limit) {
      command->fail(limit.what());
    }
  }
  responder_.owe(Responder::Debt::nothing);
  if (!asked_) responder_.remark(settings_.name + ": nothing was asked; end the script with (check-sat)");
}

const Interpreter::Handler &Interpreter::handler(const SExpr &command) const {
  if (command.empty() || !command[0].is_symbol()) command.fail("expected a command, such as (assert TERM)");
  const Handler *found = find_value(handlers_, command[0].symbol());
  if (found == nullptr) command[0].fail(space_.symbols.cite(command[0].symbol()) + " is not a command");
  return *found;
}

void Interpreter::execute(const SExpr &command) {
  const auto [run, role] = handler(command);
  ++commands_;
  responded_ = not_horn_ = false;
  if (role || run == &Interpreter::check_sat_assuming || run == &Interpreter::rule || run == &Interpreter::query) {
    const auto is_declared = [&](Symbol name) { return signature_.declares(name); };
    for (const auto &old : journal_.needed_by(command, role == Journal::Entry::Role::declaration, is_declared)) {
      perform(old.front());
      signature_.allow_redeclaring(old.front()[1].symbol());
    }
  }
  perform(command);
  if (logic_ == Logic::open && horn_ != nullptr && not_horn_) reread_as(Problem::plain);
  context_.budget.charge(check_budget_.spent() - std::exchange(passed_on_, check_budget_.spent()));
  if (switches_.print_success && !responded_) respond("success\n");
}

void Interpreter::perform(const SExpr &command) {
  const auto [run, role] = handler(command);
  const bool in_rules = run == &Interpreter::rule || run == &Interpreter::query;
  elaborator_.start_command(in_rules ? Elaborator::Dialect::rules : Elaborator::Dialect::standard);
  space_.abstracting = logic_ == Logic::horn && !only_reading_ && run != &Interpreter::get_value;
  const bool makes_no_terms = run == &Interpreter::push || run == &Interpreter::pop || run == &Interpreter::check_sat;
  if (garbage_ && frames_.size() <= garbage_->level && !makes_no_terms) garbage_.reset();
  const std::size_t before = assertions_;
  (this->*run)(command);
  // Once the logic is settled, only `reset-assertions` reads the journal.
  if (role && (logic_ == Logic::open || (role == Journal::Entry::Role::declaration && frames_.empty())))
    journal_.record({*role, {&command, command.after()}, before});
}

void Interpreter::respond(std::string_view lines, bool settles) {
  responded_ = true;
  responder_.respond(lines, settles);
}

/// For a well-formed command that has no answer. The script goes on.
void Interpreter::complain(const SExpr &command, const std::string &message) {
  respond("(error " + string_literal(InputError(message, command.position()).located(settings_.name)) + ")\n", true);
}

HornSystem Interpreter::read_horn(Input &input) {
  only_reading_ = true;
  logic_ = Logic::horn;
  horn_solver_ = [](const Context &, const HornSystem &) { return HornVerdict(); };
  run(input);
  if (unsupported_) throw Unsupported(*unsupported_);
  return horn_session().system();
}

std::size_t Interpreter::count(const SExpr &numeral) const {
  if (numeral.token() != SExpr::Token::numeral) numeral.fail("expected a numeral");
  const std::string_view digits = space_.symbols.text(numeral.symbol());
  std::uint32_t value = ~std::uint32_t{0}; // What is too large for it keeps it.
  std::from_chars(digits.begin(), digits.end(), value);
  return value;
}

void Interpreter::set_info(const SExpr &command) {
  if (command.size() < 2 || command[1].token() != SExpr::Token::keyword)
    command.fail("expected a :keyword and a value");
}

void Interpreter::set_option(const SExpr &command) {
  set_info(command);
  const std::string_view option = space_.symbols.text(command[1].symbol());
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
    switches_.timeout = std::chrono::milliseconds(count(value()));
  } else if ((option == ":rlimit" || option == ":reproducible-resource-limit") && command.size() == 3 &&
             value().token() == SExpr::Token::numeral) {
    switches_.ticks = count(value()) * ticks_per_rlimit;
  } else if (option == ":regular-output-channel" || option == ":diagnostic-output-channel") {
    if (value().is_list()) value().fail("expected a string");
    using enum Responder::Channel;
    redirect(option == ":regular-output-channel" ? regular : diagnostic,
             std::string(space_.symbols.text(value().symbol())));
  }
}

void Interpreter::redirect(Responder::Channel channel, std::string name) {
  std::string &current =
      channel == Responder::Channel::regular ? switches_.regular_channel : switches_.diagnostic_channel;
  if (name != current) responder_.redirect(channel, name);
  current = std::move(name);
}

void Interpreter::assert_term(const SExpr &command) {
  const SExpr &term = command.list(2, "(assert TERM)")[1];
  responder_.owe(Responder::Debt::verdict);
  extend_stack([&] { session().add(term, ++assertions_); });
}

void Interpreter::rule(const SExpr &command) {
  if (command.size() < 2 || command.size() > 3) command.fail("expected (rule TERM [NAME])");
  responder_.owe(Responder::Debt::verdict);
  extend_stack([&] { horn_session().add_rule(command[1], ++assertions_); });
}

void Interpreter::refuse_objective(const SExpr &command) {
  extend_stack([&] { throw Unsupported("optimisation", command.position()); });
}

void Interpreter::push(const SExpr &command) {
  const std::size_t levels = command.size() == 1 ? 1 : count(command.list(2, "(push NUMERAL)")[1]);
  if (frames_.size() + levels > settings_.limits.nesting)
    command.fail("push is past the limit of " + std::to_string(settings_.limits.nesting) + " levels");
  change_stack();
  for (std::size_t i = 0; i < levels; ++i) open_frame(space_.symbols.size());
}

void Interpreter::open_frame(std::size_t symbols) {
  frames_.push_back({signature_.mark(), symbols, unsupported_, space_.mark()});
  journal_.record({Journal::Entry::Role::push, {}, symbols});
  session().push();
}

void Interpreter::pop(const SExpr &command) {
  const std::size_t levels = command.size() == 1 ? 1 : count(command.list(2, "(pop NUMERAL)")[1]);
  if (levels > frames_.size())
    command.fail("pop goes below the first level: " + std::to_string(frames_.size()) + " are open");
  change_stack();
  for (std::size_t i = 0; i < levels; ++i) {
    using enum Session::Declarations;
    session_->pop(switches_.global_declarations ? global : scoped);
    journal_.pop(switches_.global_declarations);
    if (!switches_.global_declarations) {
      signature_.forget(frames_.back().names);
      elaborator_.forget_symbols(frames_.back().symbols);
    }
    unsupported_ = std::move(frames_.back().unsupported);
    const Workspace::Mark popped = frames_.back().terms;
    frames_.pop_back();
    collect_garbage(popped);
  }
}

void Interpreter::collect_garbage(Workspace::Mark popped) {
  if (!settings_.garbage || switches_.global_declarations || context_.query_log != nullptr) return garbage_.reset();
  if (garbage_ && garbage_->level < frames_.size()) return;
  if (!garbage_ || garbage_->level > frames_.size()) garbage_ = {frames_.size(), popped};
  // The solver starts afresh, so what is freed must outweigh what stays.
  const std::size_t kept = garbage_->start.formulas + garbage_->start.integers;
  const std::size_t freed = space_.mark().formulas + space_.mark().integers - kept;
  if (freed <= *settings_.garbage + kept || !session_->forget_popped()) return;
  elaborator_.forget_terms();
  space_.release(garbage_->start);
  ++context_.statistics.counter("input.collections");
}

void Interpreter::reset_assertions(const SExpr &command) {
  command.list(1, "no arguments");
  change_stack();
  frames_.clear();
  garbage_.reset();
  unsupported_.reset();
  if (!switches_.global_declarations) signature_.forget({});
  journal_.reset_assertions(switches_.global_declarations);
  using enum Session::Declarations;
  if (session_) session_->clear(switches_.global_declarations ? global : scoped);
}

void Interpreter::reset(const SExpr &command) {
  command.list(1, "no arguments");
  if (switches_.print_success) respond("success\n");
  redirect(Responder::Channel::regular, "stdout");
  redirect(Responder::Channel::diagnostic, "stderr");
  switches_ = {};
  journal_ = {};
  logic_ = only_reading_ ? Logic::horn : Logic::open;
  last_ = {};
  garbage_.reset();
  frames_.clear();
  unsupported_.reset();
  signature_.forget({});
  session_.reset();
  horn_ = nullptr;
  assertions_ = 0;
}

void Interpreter::exit(const SExpr &command) {
  command.list(1, "no arguments");
  stopped_ = true;
}

} // namespace trawl::smtlib
