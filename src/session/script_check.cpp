#include "src/session/script_check.hpp"

#include "src/check/answers.hpp"
#include "src/check/claims.hpp"
#include "src/transform/chain.hpp"
#include "src/transform/list.hpp"

#include <set>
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

/// Other solvers do not read `(as @N SORT)`, so each such element becomes a constant. A model's elements differ.
std::string with_elements(const syntax::Sorts &sorts, std::string text, bool is_model) {
  const std::string start = "(as @";
  std::string declarations;
  for (std::size_t i = 0; i < sorts.size(); ++i) {
    const syntax::SortInfo &sort = sorts[static_cast<syntax::Sort>(i)];
    if (sort.kind != syntax::SortKind::uninterpreted) continue;
    const std::string end = " " + sort.name + ")";
    std::set<std::string> names;
    for (std::size_t at = text.find(start); at != std::string::npos; at = text.find(start, at + 1)) {
      const std::size_t first = at + start.size(), last = text.find(' ', first);
      if (last == std::string::npos || text.compare(last, end.size(), end) != 0) continue;
      const std::string name = "|element " + text.substr(first, last - first) + " of sort " + std::to_string(i) + "|";
      if (names.insert(name).second) declarations += "(declare-fun " + name + " ()" + end + "\n";
      text.replace(at, last + end.size() - at, name);
    }
    if (!is_model || names.size() < 2) continue;
    declarations += "(assert (distinct";
    for (const std::string &name : names) declarations += " " + name;
    declarations += "))\n";
  }
  return declarations + text;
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
  const auto *model = witness ? std::get_if<syntax::Model>(&*witness) : nullptr;
  if (witness && model == nullptr) {
    const lower::Clauses clauses(context, terms, question.problem);
    check::write_derivation(out, context, clauses, clauses.lowered(context, std::get<syntax::Derivation>(*witness)));
  } else if (model != nullptr && question.is_horn) {
    check::write_horn_model(out, terms, question.problem, *model);
  } else {
    check::write_script(out, terms, question.problem, model);
  }
  return "(set-logic ALL)\n" + question.sorts + with_elements(terms.sorts, std::move(out).str(), model != nullptr);
}

} // namespace trawl::session
