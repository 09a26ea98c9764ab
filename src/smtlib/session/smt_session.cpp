#include "src/smtlib/session/smt_session.hpp"

#include "solver/qe.hpp"
#include "solver/term/substitution.hpp"
#include "src/smtlib/read/values.hpp"

#include <algorithm>

namespace trawl::smtlib {

Var ConstantPool::take(TermStore &terms, Sort sort) {
  std::vector<Var> &free = free_[sort];
  if (free.empty()) return terms.fresh(sort);
  const Var var = free.back();
  free.pop_back();
  return var;
}

Global SmtSession::declare(const SExpr &name, const std::vector<Sort> &parameters, Sort result) {
  if (!parameters.empty())
    return {.value =
                space_.misplaced("the uninterpreted function " + space_.symbols.cite(name.name()), name.position())};
  const Symbol symbol = name.name();
  if (space_.width(result) > 0) {
    auto [word, value] = space_.fresh(result, {});
    if (quantified_ == Quantified::refused && space_.options.blast_scripts) {
      std::vector<Formula> bits(space_.width(result));
      for (Formula &bit : bits) bit = space_.terms.variable(space_.terms.fresh(Sort::boolean));
      value = space_.blasted(std::move(bits));
    }
    words_.emplace(constants_.emplace_back(symbol, word).second, value);
    return {.value = value};
  }
  const Var var = pool_.take(space_.terms, result);
  constants_.emplace_back(symbol, var);
  return {.value = space_.value_of(var)};
}

void SmtSession::release_constants(std::size_t kept) {
  for (; constants_.size() > kept; constants_.pop_back())
    if (words_.erase(constants_.back().second) == 0) pool_.give_back(constants_.back().second);
}

// Inner quantifiers come first. A definition gives its variable one value, so it can be eliminated with the bound ones.
Formula SmtSession::without_quantifiers(Formula formula) const {
  constexpr std::uint64_t effort = 500000000;
  const Quantifiers &quantifiers = elaborator_.quantifiers();
  if (quantifiers.all().empty()) return formula;
  const Position position = quantifiers.all().back().position;
  if (quantified_ == Quantified::refused) throw Unsupported("a quantifier in a quantifier-free logic", position);
  Substitution meanings(space_.terms);
  const auto eliminate = [&](Formula body, const std::vector<Var> &bound) {
    HashSet<Var> gone;
    std::vector<Formula> parts{body};
    for (const Var var : space_.integers.dependencies(body, {}, gone)) parts.push_back(space_.integers.definition(var));
    for (const Var var : std::vector<Var>(gone.begin(), gone.end()))
      if (space_.integers.is_ranged(var)) gone.erase(var);
    gone.insert(bound.begin(), bound.end());
    return qe(context_, meanings(space_.terms.conjunction(std::move(parts))),
              [&](Var var) { return !gone.contains(var); });
  };
  const bool done = context_.budget.attempt(effort, [&] {
    for (std::size_t i = 0; i < quantifiers.all().size(); ++i)
      meanings.set(quantifiers.variable(i), eliminate(quantifiers.all()[i].body, quantifiers.all()[i].bound));
    // The placeholders mean something else in the next command, so no definition that holds one may stay.
    HashSet<Var> defined;
    const bool in_terms = std::ranges::any_of(space_.integers.dependencies(formula, {}, defined), [&](Var var) {
      return space_.roles.occurs(Role::quantifier, space_.integers.definition(var));
    });
    formula = in_terms ? eliminate(formula, {}) : meanings(formula);
  });
  if (!done) throw Unsupported("a quantifier that takes too long to eliminate", position);
  return formula;
}

Formula SmtSession::prepared(const SExpr &term) {
  const Formula formula = without_quantifiers(elaborator_.formula(term));
  std::vector<Formula> definitions;
  for (const Var var : space_.integers.dependencies(formula, {}, is_defined_)) {
    defined_.push_back(var);
    definitions.push_back(space_.integers.definition(var));
  }
  if (!definitions.empty()) give(space_.terms.conjunction(std::move(definitions)));
  return formula;
}

void SmtSession::add(const SExpr &term, std::size_t /*number*/) {
  const Formula formula = prepared(term);
  if (const SExpr *label = label_of(term))
    named_.push_back({formula, to_text(*label, space_.symbols)});
  else
    give(formula);
}

void SmtSession::push() {
  frames_.push_back({constants_.size(), defined_.size(), named_.size(), asserted_.size()});
  solver_->push();
}

void SmtSession::pop(Declarations declarations) {
  const Frame frame = frames_.back();
  frames_.pop_back();
  solver_->pop();
  if (declarations == Declarations::scoped) release_constants(frame.constants);
  for (; defined_.size() > frame.defined; defined_.pop_back()) is_defined_.erase(defined_.back());
  named_.resize(frame.named);
  asserted_.resize(frame.asserted);
}

bool SmtSession::forget_popped() {
  assumed_.clear();
  solver_ = std::make_unique<Solver>(context_, Solver::Input::substitute);
  std::size_t next = 0;
  for (const Frame &frame : frames_) {
    for (; next < frame.asserted; ++next) solver_->add(asserted_[next]);
    solver_->push();
  }
  for (; next < asserted_.size(); ++next) solver_->add(asserted_[next]);
  return true;
}

void SmtSession::clear(Declarations declarations) {
  solver_ = std::make_unique<Solver>(context_, Solver::Input::substitute);
  if (declarations == Declarations::scoped) release_constants(0);
  frames_.clear();
  asserted_.clear();
  defined_.clear();
  is_defined_.clear();
  named_.clear();
}

Session::Outcome SmtSession::check(const SExpr *assumptions, std::size_t /*number*/) {
  assumed_ = named_;
  if (assumptions != nullptr)
    for (const SExpr &term : *assumptions) assumed_.push_back({prepared(term), to_text(term, space_.symbols)});
  std::vector<Formula> formulas;
  formulas.reserve(assumed_.size());
  for (const Labelled &each : assumed_) formulas.push_back(each.formula);
  return {solver_->satisfiable(formulas) ? Answer::sat : Answer::unsat};
}

std::optional<std::string> SmtSession::witness() {
  std::string text = "(\n";
  // A name that was declared again hides its first constant.
  const HashMap<Symbol, Var> latest(constants_.rbegin(), constants_.rend());
  for (const auto &[name, var] : constants_) {
    if (latest.at(name) != var) continue;
    const Meaning *word = find_value(words_, var);
    const Sort sort = word != nullptr ? word->sort() : var.sort();
    const Value value = word != nullptr ? value_in(space_, *word, solver_->model()) : solver_->value(var);
    text += "  (define-fun " + symbol_text(space_.symbols.text(name)) + " () " + space_.name(sort) + " " +
            to_smtlib(space_.terms.operations.sorts, sort, value) + ")\n";
  }
  return text + ")\n";
}

std::optional<std::string> SmtSession::values(const SExpr &terms) {
  return values_text(space_, elaborator_, terms, solver_->model());
}

std::string SmtSession::in_core(std::size_t first, std::size_t end) const {
  HashSet<Formula> needed(solver_->core().begin(), solver_->core().end());
  std::string text = "(";
  for (std::size_t i = 0; i < end; ++i)
    if (needed.erase(assumed_[i].formula) != 0 && i >= first) text += (text.size() > 1 ? " " : "") + assumed_[i].label;
  return text + ")\n";
}

} // namespace trawl::smtlib
