#include "src/syntax/evaluate.hpp"

#include "src/syntax/compute.hpp"
#include "src/syntax/error.hpp"

namespace trawl::syntax {

void Evaluator::forget() {
  scopes_.resize(1);
  scopes_[0].clear();
  calls_.clear();
}

const Evaluator::Result *Evaluator::find(Term term) const {
  const auto found = scopes_.back().find(term);
  return found == scopes_.back().end() ? nullptr : &found->second;
}

bool Evaluator::has(Term term) {
  if (find(term) != nullptr) return true;
  stack_.push_back({term});
  return false;
}

void Evaluator::finish(Result result) {
  constexpr std::size_t ticks_per_term = 6, most_limbs = 1 << 20;
  const std::size_t limbs = result ? mpz_size(result->get_num_mpz_t()) + mpz_size(result->get_den_mpz_t()) : 0;
  if (limbs > most_limbs) throw Unsupported("a number that is too large to evaluate");
  spend_(ticks_per_term + limbs);
  scopes_.back().emplace(stack_.back().term, std::move(result));
  stack_.pop_back();
}

Evaluator::Result Evaluator::operator()(Term term) {
  // An exception may have left work behind.
  stack_.clear();
  scopes_.resize(1);
  for (has(term); !stack_.empty();) step();
  return *find(term);
}

/// A conjunction, disjunction or implication ends at the first argument that settles it.
void Evaluator::step_junction(Frame &frame) {
  const Op op = terms_.op(frame.term);
  const std::span<const Term> arguments = terms_.arguments(frame.term);
  const int settled = op == Op::conjunction ? 0 : 1;
  for (; frame.next < arguments.size(); ++frame.next) {
    if (!has(arguments[frame.next])) return;
    const bool is_premise = op == Op::implication && frame.next + 1 < arguments.size();
    if (*find(arguments[frame.next]) == Value(is_premise ? 0 : settled)) return finish(settled);
  }
  for (const Term argument : arguments)
    if (!*find(argument)) return finish(std::nullopt);
  finish(1 - settled);
}

/// Only the branch that is taken is evaluated, which lets a recursion end.
void Evaluator::step_choice(Term term) {
  const std::span<const Term> arguments = terms_.arguments(term);
  if (!has(arguments[0])) return;
  if (const Result &condition = *find(arguments[0])) {
    if (const Term taken = arguments[*condition != 0 ? 1 : 2]; has(taken)) finish(*find(taken));
  } else if (scopes_.size() > 1) {
    finish(std::nullopt);
  } else if (has(arguments[1]) && has(arguments[2])) {
    finish(*find(arguments[1]) == *find(arguments[2]) ? *find(arguments[1]) : std::nullopt);
  }
}

/// Requires the values of the arguments in `arguments_`.
void Evaluator::step_call(Frame &frame) {
  const FunctionId callee = terms_.function(frame.term);
  if (const auto known = calls_.find({callee, arguments_}); known != calls_.end()) return finish(known->second);
  frame.is_inside = true;
  TermMap<Result> &scope = scopes_.emplace_back();
  for (std::size_t i = 0; i < arguments_.size(); ++i) scope.emplace(terms_[callee].variables[i], arguments_[i]);
  spend_(50);
  has(terms_[callee].body);
}

void Evaluator::step() {
  Frame &frame = stack_.back();
  const Term term = frame.term;
  const Op op = terms_.op(term);
  if (op == Op::conjunction || op == Op::disjunction || op == Op::implication) return step_junction(frame);
  if (op == Op::ite) return step_choice(term);
  if (op == Op::lambda) return finish(std::nullopt);
  if (is_binder(op)) {
    const Value settled = op == Op::exists ? 1 : 0;
    if (has(terms_.body(term))) finish(*find(terms_.body(term)) == settled ? Result(settled) : std::nullopt);
    return;
  }
  if (frame.is_inside) {
    const Function &callee = terms_[terms_.function(term)];
    Call call{terms_.function(term), {}};
    for (const Term variable : callee.variables) call.second.push_back(**find(variable));
    const Result result = calls_[std::move(call)] = *find(callee.body);
    scopes_.pop_back();
    return finish(result);
  }
  const std::span<const Term> arguments = terms_.arguments(term);
  for (; frame.next < arguments.size(); ++frame.next)
    if (!has(arguments[frame.next])) return;
  arguments_.resize(arguments.size());
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (!*find(arguments[i])) return finish(std::nullopt);
    arguments_[i] = **find(arguments[i]);
  }
  if (op == Op::call && terms_[terms_.function(term)].kind == Function::Kind::defined) return step_call(frame);
  Result result = op == Op::variable || op == Op::call ? std::nullopt : compute(terms_, term, arguments_);
  finish(result ? std::move(result) : oracle_(term, arguments_));
}

} // namespace trawl::syntax
