#include "src/session/horn_solver.hpp"

#include "src/check/answers.hpp"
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

Finding finding_of(const kernel::Verdict &verdict) {
  if (verdict.is_valid()) return Finding::confirmed();
  return verdict.status == kernel::Verdict::Status::invalid ? Finding::refuted(verdict.reason)
                                                            : Finding::undecided(verdict.reason);
}

} // namespace

Solution solve_clauses(const Context &context, const lower::Clauses &clauses, SolveOptions options) {
  options.check = options.check || clauses.needs_check();
  options.checker = [&clauses](const Context &own, const Witness &witness) {
    return finding_of(check::found_witness(own, clauses, witness));
  };
  return solve(context, clauses.system(), options);
}

HornSolver horn_solver(const SolveOptions &options) {
  return [&options](const Context &context, const lower::Clauses &clauses, const Standing &standing) {
    SolveOptions own = options;
    own.on_standing = standing;
    own.wants_model = !standing;
    const auto solution = std::make_shared<Solution>(solve_clauses(context, clauses, std::move(own)));
    HornVerdict verdict{solution->answer(), solution->reason()};
    const bool is_in_doubt = verdict.answer == Answer::sat && !clauses.is_exact() && !options.check;
    verdict.witness = [solution, &clauses, is_in_doubt](const Context &later) {
      if (is_in_doubt && !check::found_witness(later, clauses, solution->witness(later)).is_valid())
        throw syntax::Unsupported("a model that cannot be stated in the input's terms");
      return clauses.raised(later, as_printed(later.budget, solution->witness(later)));
    };
    verdict.derivation = [solution](const Context &later) {
      return std::get<Derivation>(as_printed(later.budget, solution->witness(later)));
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

} // namespace trawl::session
