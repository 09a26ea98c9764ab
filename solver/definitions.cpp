#include "solver/definitions.hpp"

#include "solver/term/substitution.hpp"
#include "solver/term/traverse.hpp"

namespace trawl {

void Definitions::record(Var var, Entry entry) {
  const auto [found, is_new] = entries_.try_emplace(var);
  if (!frames_.empty()) log_.emplace_back(var, is_new ? std::nullopt : std::optional(found->second));
  found.value() = std::move(entry);
}

void Definitions::pop() {
  for (; log_.size() > frames_.back().first; log_.pop_back()) {
    auto &[var, before] = log_.back();
    if (before)
      entries_[var] = std::move(*before);
    else
      entries_.erase(var);
  }
  originals_.resize(frames_.back().second);
  frames_.pop_back();
}

Linear Definitions::substitute(const Linear &term) const {
  return context_.terms.operations.substituted(term, [&](Var var) {
    const Entry *entry = find_value(entries_, var);
    return entry != nullptr && entry->solved && !entry->solved->in_branch ? &entry->solved->term : nullptr;
  });
}

// Compound values reach back through all earlier assertions, so they go in only when no walk follows.
Rewriter Definitions::rewriter(bool compound_too) const {
  return Rewriter(context_.terms, [this, compound_too](Formula atom) {
    if (atom.has_term()) {
      bool touched = false;
      for_each_var(atom, [&](Var var) { touched = touched || defines(var); });
      return touched ? context_.terms.like(atom, substitute(atom.linear())) : atom;
    }
    if (!defines(atom.var())) return atom;
    const Solved &solved = *entries_.at(atom.var()).solved;
    return !solved.in_branch && (compound_too || solved.formula.is_literal()) ? solved.formula : atom;
  });
}

void Definitions::note_variables(const std::vector<Var> &vars, std::vector<Formula> &revived) {
  for (const Var var : vars) {
    if (!defines(var) || !entries_.at(var).solved->in_branch) continue;
    const Formula original = originals_[entries_.at(var).original];
    for (const Var inner : variables(original))
      if (defines(inner) && entries_.at(inner).solved->in_branch) record(inner, {});
    revived.push_back(substitute(original, true));
  }
}

Formula Definitions::absorb(Formula formula, bool defining) {
  const std::vector<Var> vars = variables(formula);
  std::vector<Formula> parts;
  note_variables(vars, parts);
  if (!defining) {
    parts.push_back(substitute(formula, true));
    return context_.terms.conjunction(std::move(parts));
  }
  std::vector<Solved> solved;
  const Formula rest = eliminate_defined(
      context_, substitute(formula, false), [&](Var var) { return !entries_.contains(var); }, &solved);
  is_unused_ = is_unused_ && solved.empty();
  bool in_branch = false;
  // One for all, as the bits of a word share a circuit. No value mentions a variable that was solved before its own.
  Rewriter resolved = rewriter(true);
  for (; !solved.empty(); solved.pop_back()) {
    Solved &last = solved.back();
    in_branch = in_branch || last.in_branch;
    if (last.var.is_bool())
      last.formula = resolved(last.formula);
    else
      last.term = substitute(last.term);
    const Var var = last.var;
    record(var, {std::move(last), originals_.size()});
  }
  if (in_branch) originals_.push_back(formula);
  for (const Var var : vars)
    if (!entries_.contains(var)) record(var, {});
  parts.push_back(substitute(rest, true));
  return context_.terms.conjunction(std::move(parts));
}

bool Definitions::affects(Formula formula) const {
  bool found = false;
  const auto look_at = [&](Formula node) { for_each_var(node, [&](Var var) { found = found || defines(var); }); };
  if (formula.is_literal())
    look_at(formula);
  else
    std::ranges::for_each(nodes(formula), look_at);
  return found;
}

Formula Definitions::rewrite(Formula formula, std::vector<Formula> &revived) {
  note_variables(variables(formula), revived);
  return substitute(formula, true);
}

bool Definitions::defines(Var var) const {
  const auto found = entries_.find(var);
  return found != entries_.end() && found->second.solved;
}

// Values refer to no defined variable, except that one from a branch may refer to a few more from branches.
Value Definitions::value(Var var, const Valuation &search) {
  if (!evaluator_)
    evaluator_.emplace([this, search](Var inner) { return defines(inner) ? value(inner, search) : search(inner); },
                       &context_.terms.operations);
  const Solved &solved = *entries_.at(var).solved;
  return var.is_bool() ? Value::of((*evaluator_)(solved.formula)) : Value(evaluator_->exact(solved.term));
}

void Definitions::forget_values() { evaluator_.reset(); }

} // namespace trawl
