#include "src/smtlib/session/values.hpp"

#include "solver/term/print.hpp"

namespace trawl::smtlib {

Value value_in(Workspace &workspace, Meaning term, const Valuation &model) {
  if (term.is_bool())
    return Value::of(Evaluator(workspace.integers.extended(model, term.formula(), {}))(term.formula()));
  const Linear sum = workspace.integers.linear(term.term());
  std::vector<Var> vars;
  for (const Monomial &monomial : sum.monomials()) vars.push_back(monomial.var);
  return Evaluator(workspace.integers.extended(model, {}, vars))(sum);
}

std::string values_text(Workspace &workspace, Elaborator &elaborator, const SExpr &terms, const Valuation &model) {
  std::string text = "(";
  for (const SExpr &term : terms) {
    const Meaning value = elaborator.term(term);
    if (value.is_outside()) throw Unsupported(workspace.reason(value));
    if (const auto &quantifiers = elaborator.quantifiers().all(); !quantifiers.empty())
      throw Unsupported("a quantifier in get-value", quantifiers.back().position);
    text += (text.size() > 1 ? "\n (" : "(") + to_text(term, workspace.symbols) + " " +
            to_smtlib(value.is_bool() ? Sort::boolean : Sort::integer, value_in(workspace, value, model)) + ")";
  }
  return text + ")\n";
}

} // namespace trawl::smtlib
