#include "src/smtlib/read/values.hpp"

#include "solver/term/print.hpp"

namespace trawl::smtlib {

Value value_in(Workspace &workspace, Meaning term, const Valuation &model) {
  if (term.is_bool())
    return Value::of(Evaluator(workspace.integers.extended(model, term.formula(), {}))(term.formula()));
  const Linear sum = workspace.integers.linear(term.term());
  Operations &operations = workspace.terms.operations;
  return Value(Evaluator(workspace.integers.extended(model, {}, operations.leaves(sum)), &operations).exact(sum));
}

std::string values_text(Workspace &workspace, Elaborator &elaborator, const SExpr &terms, const Valuation &model) {
  std::string text = "(";
  for (const SExpr &term : terms) {
    const Meaning value = elaborator.term(term);
    if (value.is_outside()) throw Unsupported(workspace.reason(value));
    if (const auto &quantifiers = elaborator.quantifiers().all(); !quantifiers.empty())
      throw Unsupported("a quantifier in get-value", quantifiers.back().position);
    text += (text.size() > 1 ? "\n (" : "(") + to_text(term, workspace.symbols) + " " +
            to_smtlib(workspace.terms.operations.sorts, value.sort(), value_in(workspace, value, model)) + ")";
  }
  return text + ")\n";
}

} // namespace trawl::smtlib
