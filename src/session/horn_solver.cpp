#include "src/session/horn_solver.hpp"

#include "src/lower/assertions.hpp"
#include "src/witness/check.hpp"
#include "src/witness/write_out.hpp"

namespace trawl::session {
namespace {

/// Other tools read what the program prints, so it spends a few megabytes on sparing them a `repeat`.
Witness as_printed(Budget &budget, Witness witness) {
  constexpr witness::Extent printable{100000, 1000000};
  auto *derivation = std::get_if<Derivation>(&witness);
  if (derivation == nullptr) return witness;
  try {
    witness::write_out(budget, *derivation, printable);
  } catch (const Interrupted &) {
    return witness; // still compact
  }
  return witness;
}

std::optional<std::string> check_model(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                                       const syntax::Model &model) {
  for (const syntax::Assertion &assertion : problem.assertions) {
    syntax::TermMap<syntax::Term> done;
    for (const syntax::Term term : syntax::subterms(terms, assertion.formula)) {
      std::vector<syntax::Term> arguments;
      for (const syntax::Term argument : terms.arguments(term)) arguments.push_back(done.at(argument));
      done[term] = arguments.empty() ? term : terms.remade(term, arguments);
      for (const syntax::Meaning &meaning : model.meanings) {
        if (terms.op(term) != syntax::Op::call || terms.function(term) != meaning.function) continue;
        syntax::TermMap<syntax::Term> given;
        for (std::size_t i = 0; i < arguments.size(); ++i) given[meaning.variables[i]] = arguments[i];
        done[term] = syntax::substituted(terms, meaning.body, given);
      }
    }
    syntax::Term claim = done.at(assertion.formula);
    while (terms.op(claim) == syntax::Op::forall) claim = terms.body(claim);
    const auto lowered = lower::Assertions(context, terms, {}, {.eliminates = true})(claim);
    Solver solver(context, Solver::Input::substitute);
    solver.add(context.terms.conjunction({!lowered.formula, lowered.definitions}));
    if (solver.satisfiable())
      return "the model violates assertion " + std::to_string(assertion.number) + " on line " +
             std::to_string(assertion.position.line);
  }
  return std::nullopt;
}

} // namespace

Solution solve_clauses(const Context &context, const lower::Clauses &clauses, SolveOptions options) {
  options.check = options.check || clauses.needs_check();
  return solve(context, clauses.system(), options);
}

HornSolver horn_solver(const SolveOptions &options) {
  return [&options](const Context &context, const lower::Clauses &clauses, const Standing &standing) {
    SolveOptions own = options;
    own.on_standing = standing;
    const auto solution = std::make_shared<Solution>(solve_clauses(context, clauses, std::move(own)));
    HornVerdict verdict{solution->answer(), solution->reason()};
    verdict.witness = [solution, &clauses](const Context &later) {
      return clauses.raised(later, as_printed(later.budget, solution->witness(later)));
    };
    verdict.holds = [solution, &clauses](const Context &later, syntax::FunctionId predicate, auto arguments) {
      return solution->holds(later, clauses.predicate(predicate), clauses.lowered(predicate, arguments));
    };
    HashSet<std::size_t> used;
    if (verdict.answer == Answer::unsat)
      collect_assertions(std::get<Derivation>(solution->witness(context)).steps, used);
    verdict.uses = [used = std::move(used)](std::size_t assertion) { return used.contains(assertion); };
    return verdict;
  };
}

std::optional<std::string> check_saved(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                                       const syntax::Witness &witness) {
  if (const auto *model = std::get_if<syntax::Model>(&witness)) return check_model(context, terms, problem, *model);
  const lower::Clauses clauses(context, terms, problem);
  return check_witness(context, clauses.system(), clauses.lowered(context, std::get<syntax::Derivation>(witness)));
}

} // namespace trawl::session
