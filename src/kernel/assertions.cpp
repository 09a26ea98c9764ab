#include "src/kernel/assertions.hpp"

#include "src/kernel/formulas.hpp"

#include <algorithm>
#include <tuple>

namespace trawl::kernel {
namespace {

/// Evaluates terms in a model.
class Structure {
public:
  using Result = syntax::Evaluator::Result;

  Structure(const Theory &theory, const syntax::Evaluator::Oracle &choices)
      : theory_(theory), terms_(theory.tools.terms), choices_(choices), universe_(terms_, Universe::Elements::any) {}

  /// Any other variables are unknown.
  syntax::Evaluator evaluator(std::span<const Term> variables = {}, std::span<const Value> values = {}) {
    const auto oracle = [=, this](Term term, std::span<const Value> arguments) -> Result {
      if (terms_.op(term) == Op::call) return called(terms_.function(term), arguments);
      if (terms_.op(term) != Op::variable) return chosen(term, arguments);
      const auto found = std::ranges::find(variables, term);
      return found == variables.end() ? Result() : values[found - variables.begin()];
    };
    return {terms_, oracle, theory_.tools.spend};
  }
  bool has_chosen() const { return !chosen_.empty(); }

private:
  Result called(FunctionId function, std::span<const Value> arguments) {
    const syntax::Meaning *meaning = theory_.meaning(function);
    return meaning == nullptr ? Result() : evaluator(meaning->variables, arguments)(meaning->body);
  }

  /// An operator is a function even where it is unspecified, so the first suggestion stays.
  Result chosen(Term term, std::span<const Value> arguments) {
    const Op op = terms_.op(term) == Op::rem ? Op::mod : terms_.op(term); // By 0, they are the same.
    if (!choices_ || op == Op::part) return std::nullopt;
    const auto [entry, is_new] = chosen_.try_emplace(
        {op, terms_.indices(term), terms_.sort(terms_.arguments(term)[0]), {arguments.begin(), arguments.end()}});
    if (Result value = is_new ? choices_(term, arguments) : Result(); value && universe_.has(terms_.sort(term), *value))
      entry->second = std::move(value);
    return entry->second;
  }

  const Theory &theory_;
  Terms &terms_;
  const syntax::Evaluator::Oracle &choices_;
  Universe universe_;
  std::map<std::tuple<Op, syntax::Indices, Sort, std::vector<Value>>, Result> chosen_;
};

} // namespace

Term closed(Terms &terms, const syntax::Assertion &assertion) {
  return syntax::bind(terms, Op::forall, free_variables(terms, assertion.formula), assertion.formula);
}

Verdict check_model(const Theory &theory, const syntax::Evaluator::Oracle &choices) {
  Terms &terms = theory.tools.terms;
  if (theory.model == nullptr) return Verdict::undecided("there is no model");
  // The equations are assertions too. Those of admitted functions have a solution.
  std::set<FunctionId> needed(theory.problem.recursive.begin(), theory.problem.recursive.end());
  for (const syntax::Meaning &meaning : theory.model->meanings) needed.merge(called_by(terms, meaning.body));
  for (const FunctionId function : needed)
    if (terms[function].kind == syntax::Function::Kind::defined && !theory.is_admitted(function))
      return Verdict::undecided("the recursion of " + terms[function].name + " is not seen to end");

  Structure structure(theory, choices);
  syntax::Evaluator evaluate = structure.evaluator();
  for (const syntax::Assertion &assertion : theory.problem.assertions) {
    // Evaluation seldom settles a `forall`. Its negation is the obligation, where free variables may be anything.
    const Structure::Result value =
        terms.op(assertion.formula) == Op::forall ? Structure::Result() : evaluate(assertion.formula);
    if (value == Value(1)) continue;
    const Verdict verdict = value ? Verdict::invalid({}) : theory.refute(negated(terms, assertion.formula));
    if (verdict.is_valid()) continue;
    const std::string which =
        "assertion " + std::to_string(assertion.number) + " on line " + std::to_string(assertion.position.line);
    if (verdict.status == Verdict::Status::undecided) return Verdict::undecided(which + ": " + verdict.reason);
    if (structure.has_chosen()) return Verdict::undecided(which + " fails for some unspecified values");
    return Verdict::invalid("the model violates " + which);
  }
  return Verdict::valid();
}

Verdict check_contradiction(const Theory &theory) {
  if (theory.model != nullptr) return Verdict::undecided("a contradiction must not rest on a model");
  std::vector<Term> all;
  // Assertions may bind the same variables, which the parts of one term must not.
  for (const syntax::Assertion &assertion : theory.problem.assertions) {
    const Term formula = closed(theory.tools.terms, assertion);
    const bool binds = theory.tools.terms.has(syntax::Content::binder, formula);
    all.push_back(binds ? substituted(theory.tools.terms, formula, {}) : formula);
  }
  return theory.refute(all_of(theory.tools.terms, all));
}

} // namespace trawl::kernel
