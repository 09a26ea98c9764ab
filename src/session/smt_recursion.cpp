// The part of `SmtSession` for recursive functions. To the solver they are uninterpreted. It is told their equations
// call by call, and first looks for a model that reaches no other call (Suter, Köksal and Kuncak's method).
#include "src/check/answers.hpp"
#include "src/kernel/formulas.hpp"
#include "src/kernel/theory.hpp"
#include "src/lower/calls.hpp"
#include "src/session/attempts.hpp"
#include "src/session/smt_session.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>

namespace trawl::session {
namespace {

std::string recursive_function(const syntax::Terms &terms, syntax::FunctionId function) {
  return "the recursive function " + syntax::cite(terms[function].name);
}

/// The calls that are not unfolded yet, each with the conditions under which an evaluation comes to it.
class Frontier {
public:
  Frontier(Budget &budget, syntax::Terms &terms) : budget_(budget), terms_(terms) {}

  void add(syntax::Term root, syntax::Term condition) {
    for (const auto &[call, guard] : kernel::guarded_calls(terms_, root))
      calls[call].push_back(kernel::all_of(terms_, {condition, guard}));
  }

  /// Returns the equation for the call.
  syntax::Term unfold(syntax::Term call) {
    const syntax::Term condition = kernel::any_of(terms_, calls.extract(call).mapped());
    const syntax::Function &function = terms_[terms_.function(call)];
    std::optional<syntax::Term> value = lower::evaluated(budget_, terms_, call);
    if (!value) value = kernel::instance(terms_, function.body, function.variables, terms_.arguments(call));
    add(*value, condition);
    return apply(terms_, syntax::Op::equal, {call, *value});
  }

  std::map<syntax::Term, std::vector<syntax::Term>> calls;

private:
  Budget &budget_;
  syntax::Terms &terms_;
};

} // namespace

/// A definition is an axiom, and can be contradictory even if nothing uses it. One whose recursion ends is not.
void SmtSession::require_termination(std::span<const syntax::FunctionId> recursive) {
  if (terminating_ == recursive.back()) return;
  if (!check::recursion_ends(context_.plain(), terms_, recursive)) {
    const auto endless = std::ranges::find_if(recursive.first(recursive.size() - 1), [&](syntax::FunctionId each) {
      return !check::recursion_ends(context_.plain(), terms_, {&each, 1});
    });
    throw syntax::Unsupported(recursive_function(terms_, *endless) + ", which is not seen to end");
  }
  terminating_ = recursive.back();
}

bool SmtSession::is_satisfiable_with(std::span<const syntax::FunctionId> recursive,
                                     const std::vector<Statement> &assumptions) {
  constexpr std::size_t round_of_induction = 12, most_unfoldings = 1000;
  constexpr std::uint64_t effort_of_induction = 20000000;
  syntax::Problem problem{{}, {recursive.begin(), recursive.end()}, {}};
  std::vector<std::pair<const Statement *, std::string>> users;
  for (const std::vector<Statement> *list : {&stack_.statements, &assumptions})
    for (const Statement &statement : *list) {
      problem.assertions.push_back(statement);
      if (const auto calls = lower::recursive_calls(terms_, statement.formula); !calls.empty())
        users.emplace_back(&statement, recursive_function(terms_, terms_.function(calls[0])));
    }
  const auto is_refuted = [&] {
    return is_refuted_whole_ = is_contradictory(context_, terms_, problem, effort_of_induction);
  };
  has_unfolded_ = has_unfolded_ || !users.empty();
  Frontier frontier(context_.budget, terms_);
  for (const auto &[statement, construct] : users) {
    if (terms_.has(syntax::Content::binder, statement->formula)) {
      if (is_refuted()) return false;
      throw syntax::Unsupported("a quantifier together with " + construct, statement->position);
    }
    frontier.add(statement->formula, terms_.truth(true));
  }

  const std::vector<Formula> assumed = prepared(assumptions);
  for (std::size_t round = 0, unfoldings = 0; unfoldings < most_unfoldings; ++round) {
    std::vector<Formula> formulas = assumed;
    std::vector<std::pair<syntax::Term, Formula>> limits;
    for (const auto &[call, conditions] : frontier.calls) {
      formulas.push_back(!lowered({{kernel::any_of(terms_, conditions)}}).formula);
      limits.emplace_back(call, formulas.back());
    }
    if (!solver_) rebuild();
    if (satisfiable(formulas)) {
      require_termination(recursive);
      doubts_.insert(doubts_.end(), users.begin(), users.end());
      return true;
    }
    const HashSet<Formula> core(solver_->core().begin(), solver_->core().end());
    std::erase_if(limits, [&](const auto &limit) { return !core.contains(limit.second); });
    if (limits.empty() || (round == round_of_induction && is_refuted())) return false;
    for (const auto &limit : limits) give(lowered({{frontier.unfold(limit.first)}}).formula);
    unfoldings += limits.size();
  }
  throw syntax::Unsupported(users[0].second + ", which may need induction", users[0].first->position);
}

} // namespace trawl::session
