// The interpreter's commands that check, and its choice between Horn clauses and a plain problem.
#include "solver/base/options.hpp"
#include "src/format/smtlib/witness_text.hpp"
#include "src/session/interpreter.hpp"
#include "src/session/rules.hpp"
#include "src/session/script_check.hpp"

namespace trawl::session {
namespace {

std::string explanation(const Unsupported &construct, const std::string &file) {
  return InputError(std::string("not supported: ") + construct.what(), construct.position()).located(file);
}

} // namespace

syntax::Problem Interpreter::problem() const {
  syntax::Problem result = reader_.declared();
  result.assertions.assign(stack_.statements.begin(), stack_.statements.end());
  result.assertions.insert(result.assertions.end(), last_.assumptions.begin(), last_.assumptions.end());
  return result;
}

void Interpreter::open_horn_session() {
  close_session();
  // The parts of an extension may keep terms from one check to the next.
  if (settings_.garbage && context_.parts == nullptr && !stores_.take_if_new()) stores_.renew();
  stores_.take_if_new();
  horn_ = std::make_unique<HornSession>(stores_, terms_, problem(), settings_.limits);
  if (!summary_.rule) return;
  for (const Clause &clause : horn_->clauses().system().clauses)
    if (!clause.head && clause.assertion != assertions_)
      throw Unsupported("a rule whose head is no relation", {static_cast<std::uint32_t>(clause.line), 1});
}

Session::Outcome Interpreter::solve_plain() {
  reader_.heaps().refuse_open_selectors();
  if (!plain_) {
    close_session();
    if (settings_.garbage && !stores_.take_if_new()) stores_.renew();
    stores_.take_if_new();
    const bool has_quantifiers = logic_ != Logic::quantifier_free;
    plain_ = std::make_unique<SmtSession>(
        stores_, terms_, stack_, settings_.limits,
        lower::Assertions::Settings{has_quantifiers, !has_quantifiers && context_.options.blast_scripts});
  }
  const Session::Outcome outcome = plain_->check(last_.assumptions, reader_.recursive());
  return settings_.check ? confirmed(stores_.check(), terms_, problem(), *plain_, outcome.answer) : outcome;
}

// Both sessions decide the same question, so the choice only says which is tried first. Horn clauses have derivations
// and need no elimination of quantifiers, while the plain solver can choose constants and unspecified values.
Session::Outcome Interpreter::solve_in_store(const Summary &summary) {
  if (logic_ == Logic::horn) return open_horn_session(), horn_->check(horn_solver_, standing_);
  const bool wants_horn = summary.declares_predicate ? summary.has_binder || (!summary.has_function && !plain_)
                                                     : !summary.declares_other && !plain_;
  if (logic_ == Logic::quantifier_free || !wants_horn) return solve_plain();
  const bool has_clauses = summary.declares_predicate && summary.has_binder;
  try {
    open_horn_session();
  } catch (const Unsupported &as_horn) {
    try {
      return solve_plain();
    } catch (const Unsupported &) {
      if (has_clauses) throw as_horn; // NOLINT(misc-throw-by-value-catch-by-reference)
      throw;
    }
  }
  const auto has_gap = [](const Clause &clause) { return !clause.gaps.empty(); };
  const bool is_restated = horn_->clauses().is_restated();
  if (!has_clauses && (is_restated || std::ranges::any_of(horn_->clauses().system().clauses, has_gap))) {
    try {
      return solve_plain();
    } catch (const Unsupported &) {
      if (!is_restated || !summary.has_binder) throw;
    }
    return open_horn_session(), horn_->check(horn_solver_, standing_);
  }
  Session::Outcome outcome = horn_->check(horn_solver_, standing_);
  try {
    if (outcome.answer == Answer::unknown && is_restated) outcome = solve_plain();
  } catch (const Unsupported &) { // The first reason stands.
  }
  return outcome;
}

/// A store that earlier checks have filled with sorts gets one successor.
Session::Outcome Interpreter::solve(const Summary &summary) {
  try {
    return solve_in_store(summary);
  } catch (const std::length_error &) {
    close_session();
    stores_.renew();
    return solve_in_store(summary);
  }
}

std::string Interpreter::evidence() {
  if (settings_.claims)
    settings_.claims(claims_text(stores_.check(), terms_, {problem(), horn_ != nullptr, reader_.sort_commands()},
                                 session().witness(reader_.declared())));
  return last_.witness_shown ? witness_text().value_or("") : "";
}

void Interpreter::limit_check() {
  const auto timeout = switches_.timeout ? switches_.timeout : settings_.check_timeout;
  if (timeout && timeout->count() != 0) check_budget_.set_deadline(Budget::Clock::now() + *timeout);
  check_budget_.limit_ticks(switches_.ticks.value_or(settings_.check_ticks));
}

void Interpreter::lift_limits() {
  check_budget_.set_deadline(std::nullopt);
  check_budget_.limit_ticks(0);
  check_budget_.stop(nullptr);
}

void Interpreter::decide(const std::function<void(Summary &)> &ask, Answer derivable) {
  responder_.owe(Responder::Debt::verdict);
  asked_ = begun_ = true;
  last_ = {};
  Summary summary = summary_;
  if (only_reading_) {
    stopped_ = true;
    return ask(summary);
  }
  using enum ScriptSettings::Witnesses;
  const bool shows_models = settings_.witnesses == models || settings_.witnesses == all,
             shows_derivations = settings_.witnesses == derivations || settings_.witnesses == all;
  // Where a model is owed too, a limit leaves nothing to stand.
  standing_ = {};
  if (!shows_models && !settings_.claims && !settings_.draw)
    standing_ = [this, line = derivable == Answer::unsat ? "sat\n" : "unsat\n"](bool stands) {
      responder_.presume(stands ? line : nullptr);
    };
  Session::Outcome outcome;
  std::string witness;
  limit_check();
  try {
    if (summary.unsupported) throw Unsupported(*summary.unsupported);
    ask(summary);
    outcome = solve(summary);
    // A query asks whether the goal can be reached at all, so values that avoid it prove nothing.
    if (derivable == Answer::sat && outcome.answer == Answer::sat && horn_ && horn_->rests_on_choice())
      outcome = {Answer::unknown, "the query depends on a constant or a function that is left open"};
    last_.witness_shown = outcome.answer == Answer::sat ? shows_models : shows_derivations && horn_ != nullptr;
    if (settings_.draw && horn_) settings_.draw(presentation().drawing());
    if (outcome.answer != Answer::unknown) witness = evidence();
  } catch (const Unsupported &construct) {
    outcome = {Answer::unknown, explanation(construct, settings_.name)};
  } catch (const Interrupted &limit) {
    outcome = {Answer::unknown, limit.what()};
  }
  lift_limits();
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

void Interpreter::check(const SExpr *assumptions) {
  decide([&](Summary &summary) {
    if (summary.rule) throw Unsupported("check-sat with rules, which only query asks about", *summary.rule);
    if (assumptions == nullptr) return;
    for (const SExpr &term : *assumptions) {
      last_.assumptions.push_back(statement(term, assertions_ + last_.assumptions.size() + 1, summary));
      last_.assumptions.back().label = to_text(term, symbols_);
    }
  });
}

void Interpreter::check_sat(const SExpr &command) {
  if (command.size() != 1) command.fail("check-sat takes no arguments; see check-sat-assuming");
  check(nullptr);
}

/// Z3's tactics say how to decide, which changes no answer.
void Interpreter::check_sat_using(const SExpr &command) {
  if (command.size() < 2) command.fail("expected (check-sat-using TACTIC ...)");
  check(nullptr);
}

void Interpreter::check_sat_assuming(const SExpr &command) {
  check(&command.list(2, "(check-sat-assuming (TERM ...))")[1].list("a list of assumptions"));
}

/// The name of a relation stands for any of its facts.
syntax::Term Interpreter::goal(const SExpr &text) {
  const smtlib::Global *named = text.is_symbol() ? reader_.signature.find(text.symbol()) : nullptr;
  if (named == nullptr || named->use != smtlib::Global::Use::function || !reader_.is_relation(named->function))
    return reader_.formula(text, syntax::Polarity::negative);
  std::vector<syntax::Term> arguments;
  for (const syntax::Sort sort : terms_[named->function].parameters)
    arguments.push_back(reader_.elaborator.bound_variable(named->name, sort));
  return terms_.call(named->function, arguments);
}

void Interpreter::query(const SExpr &command) {
  if (command.size() < 2) command.fail("expected (query GOAL)");
  bool certificate = false;
  for (const SExpr *option = command[1].after(); option != command.after(); option = option->after()->after()) {
    if (option->token() != SExpr::Token::keyword || option->after() == command.after())
      option->fail("expected a :keyword and a value");
    const std::string_view name = symbols_.text(option->symbol());
    if (name == ":print-certificate" || name == ":print-answer") certificate |= option->after()->is(Symbol::truth);
  }
  settle_on_rules();
  ++assertions_;
  const auto ask = [&](Summary &summary) {
    const syntax::Term denial = terms_.make(syntax::Op::negation, syntax::Sort::boolean, {goal(command[1])});
    if (summary.assertion) throw Unsupported("assert together with query", *summary.assertion);
    syntax::at(command[1].position(), [&] { require_rule(reader_, denial); });
    last_.assumptions.push_back({{denial, assertions_, command[1].position()}});
  };
  decide(ask, Answer::sat);
  if (certificate && last_.answer && last_.answer != Answer::unknown)
    give_witness(command, "certificate", last_.answer);
}

} // namespace trawl::session
