// The part of the interpreter that decides what kind of problem a script states. Unless its logic settles that, it is
// read as Horn clauses until it shows that it is none, and as a plain SMT problem until it declares a predicate.
#include "src/smtlib/session/interpreter.hpp"

namespace trawl::smtlib {

void Interpreter::set_logic(const SExpr &command) {
  const std::string_view name = space_.symbols.text(command.list(2, "(set-logic NAME)")[1].name());
  const bool quantifier_free = name.starts_with("QF_");
  if (session_ && quantifier_free != (logic_ == Logic::quantifier_free))
    command.fail("set-logic must come once, before declarations and assertions");
  if (quantifier_free) logic_ = Logic::quantifier_free;
  if (name == "HORN") settle_on_horn();
  session();
}

Session &Interpreter::session() {
  if (!session_) open_session(logic_ == Logic::quantifier_free ? Problem::plain : Problem::horn);
  return *session_;
}

HornSession &Interpreter::horn_session() {
  if (logic_ == Logic::quantifier_free) throw InputError("this needs Horn clauses, but the logic is quantifier-free");
  settle_on_horn();
  session();
  return *horn_;
}

void Interpreter::open_session(Problem problem) {
  session_.reset();
  horn_ = nullptr;
  if (problem == Problem::plain) {
    using enum SmtSession::Quantified;
    session_ = std::make_unique<SmtSession>(check_context_, space_, elaborator_, constants_,
                                            logic_ == Logic::quantifier_free ? refused : eliminated);
    return;
  }
  auto session = std::make_unique<HornSession>(check_context_, space_, signature_, elaborator_, horn_solver_);
  horn_ = session.get();
  session_ = std::move(session);
}

void Interpreter::settle_on_horn() {
  if (std::exchange(logic_, Logic::horn) == Logic::open && session_ && horn_ == nullptr) reread_as(Problem::horn);
}

void Interpreter::reread_as(Problem problem) {
  const std::size_t assertions = assertions_;
  const Elaborator::Dialect dialect = elaborator_.dialect();
  frames_.clear();
  garbage_.reset();
  unsupported_.reset();
  signature_.forget({});
  open_session(problem);
  for (const Journal::Entry &entry : journal_.take()) {
    if (entry.role == Journal::Entry::Role::assertion) assertions_ = entry.count;
    if (entry.role == Journal::Entry::Role::push)
      open_frame(entry.count);
    else
      perform(entry.command.front());
  }
  assertions_ = assertions;
  elaborator_.start_command(dialect);
}

} // namespace trawl::smtlib
