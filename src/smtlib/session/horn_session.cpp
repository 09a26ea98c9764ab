#include "src/smtlib/session/horn_session.hpp"

#include "src/smtlib/read/clausifier.hpp"
#include "src/smtlib/read/values.hpp"

namespace trawl::smtlib {

Global HornSession::declare(const SExpr &name, const std::vector<Sort> &parameters, Sort result) {
  if (result != Sort::boolean) {
    const std::string what = parameters.empty() ? "the free constant " : "the uninterpreted function ";
    return {.value =
                space_.misplaced(what + space_.symbols.cite(name.name()) + " among Horn clauses", name.position())};
  }
  reopen();
  Global global{.use = Global::Use::predicate, .predicate = static_cast<PredicateId>(system_.predicates.size())};
  for (const Sort sort : parameters) global.parameters.push_back({sort});
  Predicate &predicate =
      system_.predicates.emplace_back(Predicate{std::string(space_.symbols.text(name.name())), parameters});
  std::ranges::replace_if(
      predicate.sorts, [&](Sort sort) { return space_.width(sort) > 0; }, Sort::integer);
  if (predicate.sorts != parameters) predicate.declared = parameters;
  return global;
}

void HornSession::reopen() {
  verdict_ = {};
  assumed_.clear();
  if (clauses_before_check_) system_.clauses.resize(*clauses_before_check_);
  clauses_before_check_.reset();
}

void HornSession::append(std::vector<Clause> clauses, std::size_t number) {
  for (Clause &clause : clauses) {
    clause.assertion = number;
    system_.clauses.push_back(std::move(clause));
  }
}

void HornSession::add(const SExpr &term, std::size_t number) {
  reopen();
  assertion_ = term.position();
  if (const SExpr *label = label_of(term)) labels_.emplace_back(number, to_text(*label, space_.symbols));
  append(horn_clauses(space_, elaborator_, elaborator_.formula(term), term.position()), number);
}

void HornSession::add_rule(const SExpr &term, std::size_t number) {
  reopen();
  rule_ = term.position();
  std::vector<Clause> clauses = horn_clauses(space_, elaborator_, elaborator_.formula(term), term.position());
  for (const Clause &clause : clauses)
    if (!clause.head) throw Unsupported("a rule whose head is no relation", term.position());
  append(std::move(clauses), number);
}

void HornSession::push() {
  reopen();
  frames_.push_back({system_.predicates.size(), system_.clauses.size(), labels_.size(), assertion_, rule_});
}

void HornSession::pop(Declarations declarations) {
  reopen();
  const Frame frame = frames_.back();
  frames_.pop_back();
  if (declarations == Declarations::scoped) system_.predicates.resize(frame.predicates);
  system_.clauses.resize(frame.clauses);
  labels_.resize(frame.labels);
  assertion_ = frame.assertion;
  rule_ = frame.rule;
}

void HornSession::clear(Declarations declarations) {
  frames_.assign(1, {});
  pop(declarations);
}

Session::Outcome HornSession::check(const SExpr *assumptions, std::size_t number) {
  reopen();
  if (rule_) throw Unsupported("check-sat with rules, which only query asks about", *rule_);
  clauses_before_check_ = system_.clauses.size();
  if (assumptions != nullptr)
    for (const SExpr &term : *assumptions) {
      assumed_.emplace_back(number, to_text(term, space_.symbols));
      append(horn_clauses(space_, elaborator_, elaborator_.formula(term), term.position()), number++);
    }
  return solve();
}

Session::Outcome HornSession::query(const SExpr &goal, std::size_t number) {
  reopen();
  const Global *relation = goal.is_symbol() ? signature_.find(goal.symbol()) : nullptr;
  const Formula formula = relation != nullptr && relation->is_relation
                              ? elaborator_.any_instance(*relation, goal.position())
                              : elaborator_.formula(goal);
  if (assertion_) throw Unsupported("assert together with query", *assertion_);
  std::vector<Clause> clauses = horn_clauses(space_, elaborator_, !formula, goal.position());
  for (const Clause &clause : clauses)
    if (clause.head) throw Unsupported("a negated relation in a query", goal.position());
  clauses_before_check_ = system_.clauses.size();
  append(std::move(clauses), number);
  return solve();
}

std::optional<std::string> HornSession::values(const SExpr &terms) {
  if (!verdict_.holds) return std::nullopt;
  // In a closed term, the only variables are the placeholders of predicates.
  Valuation model;
  model = [&](Var placeholder) {
    const Atom &atom = elaborator_.atoms()[placeholder];
    std::vector<Value> arguments;
    for (const Meaning &argument : atom.arguments) arguments.push_back(value_in(space_, argument, model));
    return Value::of(verdict_.holds(context_, atom.predicate, arguments));
  };
  return values_text(space_, elaborator_, terms, model);
}

std::string HornSession::in_core(const Labels &labels) const {
  std::string text = "(";
  for (const auto &[number, label] : labels)
    if (!verdict_.uses || verdict_.uses(number)) text += (text.size() > 1 ? " " : "") + label;
  return text + ")\n";
}

Session::Outcome HornSession::solve() {
  verdict_ = solver_(context_, system_);
  return {verdict_.answer, verdict_.reason};
}

} // namespace trawl::smtlib
