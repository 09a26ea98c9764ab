#include "src/session/horn_session.hpp"

namespace trawl::session {

Session::Outcome HornSession::check(const HornSolver &solver, const Standing &standing) {
  verdict_ = solver(context_, clauses_, standing);
  return {verdict_.answer, verdict_.reason};
}

// The model holds whatever the unspecified values are, so any will do.
std::optional<syntax::Evaluator::Oracle> HornSession::oracle() {
  if (!verdict_.holds) return std::nullopt;
  return [this](syntax::Term term, std::span<const syntax::Value> arguments) -> syntax::Evaluator::Result {
    syntax::Terms &terms = clauses_.terms();
    if (terms.op(term) == syntax::Op::variable) return std::nullopt;
    if (terms.op(term) != syntax::Op::call) return terms.values.any(terms.sort(term));
    const syntax::FunctionId function = terms.function(term);
    if (terms[function].kind == syntax::Function::Kind::foreign) return std::nullopt;
    if (terms.sort(term) != syntax::Sort::boolean)
      return (verdict_.clauses ? *verdict_.clauses : clauses_).value(function, arguments);
    return verdict_.holds(context_, function, arguments) ? 1 : 0;
  };
}

std::vector<const Statement *> HornSession::core(const std::vector<const Statement *> &labelled) {
  std::vector<const Statement *> result = labelled;
  if (verdict_.uses) std::erase_if(result, [&](const Statement *each) { return !verdict_.uses(each->number); });
  return result;
}

} // namespace trawl::session
