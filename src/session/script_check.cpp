#include "src/session/script_check.hpp"

#include "src/check/answers.hpp"
#include "src/check/claims.hpp"
#include "src/transform/chain.hpp"
#include "src/transform/list.hpp"

#include <sstream>

namespace trawl::session {
namespace {

/// The first values that are found for a step may depend on something unspecified, where others do not.
kernel::Verdict check_steps(const Context &context, const lower::Clauses &clauses,
                            const syntax::Derivation &derivation) {
  kernel::Verdict verdict = check::derivation(context, clauses, derivation);
  transform::Chain careful(clauses.system());
  if (verdict.status != kernel::Verdict::Status::undecided || !careful.append(context, transform::without_gaps))
    return verdict;
  return check::derivation(context, clauses, derivation, &careful.clauses()).is_valid() ? kernel::Verdict::valid()
                                                                                        : verdict;
}

} // namespace

Session::Outcome confirmed(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                           Session &session, Answer answer) {
  const auto of_model = [&] {
    const auto model = std::get<syntax::Model>(session.witness(problem).value());
    return check::script_model(context, terms, problem, model, session.oracle().value());
  };
  const kernel::Verdict verdict = answer == Answer::sat ? of_model() : check::contradiction(context, terms, problem);
  const std::optional<std::string> objection = check::objection(context.statistics, verdict);
  return objection ? Session::Outcome{Answer::unknown, *objection} : Session::Outcome{answer};
}

kernel::Verdict check_saved(const Context &context, syntax::Terms &terms, const Question &question,
                            const syntax::Witness &witness) {
  if (const auto *derivation = std::get_if<syntax::Derivation>(&witness))
    return check_steps(context, lower::Clauses(context, terms, question.problem), *derivation);
  const auto &model = std::get<syntax::Model>(witness);
  return question.is_horn ? check::horn_model(context, terms, question.problem, model)
                          : check::script_model(context, terms, question.problem, model);
}

std::string claims_text(const Context &context, syntax::Terms &terms, const Question &question,
                        const std::optional<syntax::Witness> &witness) {
  std::ostringstream out;
  out << "(set-logic ALL)\n" << question.sorts;
  const auto *model = witness ? std::get_if<syntax::Model>(&*witness) : nullptr;
  if (witness && model == nullptr) {
    const lower::Clauses clauses(context, terms, question.problem);
    check::write_derivation(out, context, clauses, clauses.lowered(context, std::get<syntax::Derivation>(*witness)));
  } else if (model != nullptr && question.is_horn) {
    check::write_horn_model(out, terms, question.problem, *model);
  } else {
    check::write_script(out, terms, question.problem, model);
  }
  return std::move(out).str();
}

} // namespace trawl::session
