// Z3 proves `false` from a predicate of its own, which each query derives. A step is
// `((_ hyper-res INDEX ...) CLAUSE PREMISE ... FACT)`, with a pair of indices for the clause and for each premise.
#include "src/format/smtlib/printer.hpp"
#include "src/format/views/trace.hpp"
#include "src/syntax/apply.hpp"

namespace trawl::views {

std::string hyper_resolution(syntax::Terms &terms, const Trace &trace) {
  smtlib::Printer printer(terms);
  const std::string query = printer.unused("query!0");
  std::string text = "((set-logic HORN)\n(declare-fun " + query + " () Bool)\n(proof\n";
  std::size_t lets = 0;
  const auto bind = [&](const std::string &proof) {
    std::string name = printer.unused("@x" + std::to_string(++lets));
    text += "(let ((" + name + " " + proof + "))\n";
    return name;
  };
  std::map<std::size_t, std::string> clauses;
  std::vector<std::string> steps;
  for (const Step &step : trace) {
    const auto [clause, is_new] = clauses.try_emplace(step.clause.number);
    if (is_new) {
      const syntax::Term formula = step.clause.formula;
      const std::string closed =
          printer.text(syntax::bind(terms, syntax::Op::forall, syntax::free_variables(terms, formula), formula));
      clause->second = bind("(asserted " + (step.predicate ? closed : "(or " + closed + " " + query + ")") + ")");
    }
    std::string rule = "(_ hyper-res 0 0", premises;
    for (std::size_t i = 0; i < step.premises.size(); ++i) {
      rule += " 0 " + std::to_string(i + 1);
      premises += " " + steps[step.premises[i]];
    }
    const std::string fact = step.predicate ? fact_text(terms, step) : query;
    steps.push_back(bind("(" + rule + ") " + clause->second + premises + " " + fact + ")"));
  }
  return text + "(mp " + steps.back() + " (asserted (=> " + query + " false)) false)" + std::string(lets, ')') + "))\n";
}

} // namespace trawl::views
