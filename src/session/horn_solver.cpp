#include "src/session/horn_solver.hpp"

#include "src/check/answers.hpp"
#include "src/session/attempts.hpp"
#include "src/session/functions.hpp"
#include "src/session/word_views.hpp"
#include "src/witness/check_derivation.hpp"
#include "src/witness/write_out.hpp"

#include <algorithm>
#include <atomic>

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

/// For a model whose predicates have further arguments, of which the problem's terms give the values.
bool holds_by_meaning(const Context &context, syntax::Terms &terms, const syntax::Model &model,
                      syntax::FunctionId predicate, std::span<const syntax::Value> arguments) {
  const syntax::Meaning &meaning = *std::ranges::find(model.meanings, predicate, &syntax::Meaning::function);
  const auto oracle = [&](syntax::Term term, auto) -> syntax::Evaluator::Result {
    const auto found = std::ranges::find(meaning.variables, term);
    return found == meaning.variables.end() ? syntax::Evaluator::Result()
                                            : arguments[found - meaning.variables.begin()];
  };
  const syntax::Evaluator::Result value =
      syntax::Evaluator(terms, oracle, [&](std::uint64_t ticks) { context.budget.spend(ticks); })(meaning.body);
  if (!value) throw syntax::Unsupported("the value of a predicate that the model defines by a quantifier");
  return *value != 0;
}

/// Requires a valid derivation without repeats.
Derivation with_assignments(const Context &context, const lower::Clauses &clauses, const syntax::Derivation &given) {
  Derivation derivation = clauses.lowered(context, given);
  witness::DerivationChecker checker(context, clauses.system());
  if (const auto fault = checker.check(derivation)) throw std::logic_error(*fault);
  for (auto step = derivation.steps.begin(); witness::Reason & reason : checker.take_reasons()) {
    auto &inference = std::get<Inference>(*step++);
    inference.clause = reason.clause;
    inference.assignment = std::move(reason.pieces.at(0).assignment);
  }
  return derivation;
}

/// For a witness in the input's terms. A derivation has no repeats.
HornVerdict verdict_of(const lower::Clauses &clauses, const syntax::Witness &found) {
  const auto witness = std::make_shared<const syntax::Witness>(found);
  HornVerdict verdict{std::holds_alternative<syntax::Model>(found) ? Answer::sat : Answer::unsat};
  verdict.witness = [witness](const Context &) { return *witness; };
  verdict.holds = [witness, &clauses](const Context &later, syntax::FunctionId predicate, auto arguments) {
    return holds_by_meaning(later, clauses.terms(), std::get<syntax::Model>(*witness), predicate, arguments);
  };
  verdict.derivation = [witness, &clauses](const Context &later) {
    return with_assignments(later, clauses, std::get<syntax::Derivation>(*witness));
  };
  verdict.uses = [witness](std::size_t assertion) {
    return std::ranges::any_of(std::get<syntax::Derivation>(*witness).steps, [&](const auto &step) {
      return std::get<syntax::Inference>(step).assertion == assertion;
    });
  };
  return verdict;
}

} // namespace

Finding finding_of(const kernel::Verdict &verdict) {
  if (verdict.is_valid()) return Finding::confirmed();
  return verdict.status == kernel::Verdict::Status::invalid ? Finding::refuted(verdict.reason)
                                                            : Finding::undecided(verdict.reason);
}

Solution solve_clauses(const Context &context, const lower::Clauses &clauses, SolveOptions options) {
  options.check = options.check || clauses.needs_check();
  options.checker = [&clauses](const Context &own, const Witness &witness) {
    return finding_of(check::found_witness(own, clauses, witness));
  };
  return solve(context, clauses.system(), options);
}

Solution solve_within(const Context &context, const lower::Clauses &clauses, SolveOptions options,
                      std::uint64_t ticks) {
  std::atomic<bool> is_checking = false;
  options.on_standing = [&is_checking, tell = std::move(options.on_standing)](bool stands) {
    is_checking = stands;
    if (tell) tell(stands);
  };
  Budget own(&context.budget);
  std::uint64_t passed_on = 0;
  own.on_poll([&] {
    context.budget.spend(own.spent() - std::exchange(passed_on, own.spent()));
    if (own.spent() >= ticks && !is_checking) own.stop("work limit");
  });
  Solution solution = solve_clauses(context.with(own, context.statistics), clauses, std::move(options));
  context.budget.charge(own.spent() - passed_on);
  return solution;
}

HornSolver horn_solver(const SolveOptions &options) {
  return [&options](const Context &context, const lower::Clauses &given, const Standing &standing) {
    SolveOptions own = options;
    own.on_standing = standing;
    own.wants_model = !standing;
    Alternated early = solve_as_functions(context, given, own);
    if (const auto *witness = std::get_if<syntax::Witness>(&early)) return verdict_of(given, *witness);
    auto *const ended = std::get_if<Solution>(&early);
    const Attempted found = ended != nullptr        ? Attempted{std::make_shared<Solution>(std::move(*ended))}
                            : needs_attempts(given) ? attempted(context, given, own)
                                                    : solve_in_views(context, given, own);
    if (!found.solution) return HornVerdict{Answer::unsat};
    // The functions below keep `found`, and with it the clauses.
    const lower::Clauses &clauses = found.clauses ? *found.clauses : given;
    Solution *const solution = found.solution.get();
    HornVerdict verdict{solution->answer(), solution->reason()};
    const bool is_in_doubt =
        verdict.answer == Answer::sat && !clauses.is_exact() && !options.check && !clauses.needs_check();
    verdict.witness = [found, solution, &clauses, is_in_doubt](const Context &later) {
      if (is_in_doubt && !check::found_witness(later, clauses, solution->witness(later)).is_valid())
        throw syntax::Unsupported("a model that cannot be stated in the input's terms");
      return clauses.raised(later, as_printed(later.budget, solution->witness(later)));
    };
    verdict.derivation = [found, solution, &clauses](const Context &later) {
      Witness written = as_printed(later.budget, solution->witness(later));
      return clauses.without_graphs(std::get<Derivation>(written));
    };
    verdict.holds = [found, solution, &clauses](const Context &later, syntax::FunctionId predicate, auto arguments) {
      if (!clauses.is_extended())
        return solution->holds(later, clauses.predicate(predicate), clauses.lowered(predicate, arguments));
      const auto model = std::get<syntax::Model>(clauses.raised(later, solution->witness(later)));
      return holds_by_meaning(later, clauses.terms(), model, predicate, arguments);
    };
    verdict.clauses = found.clauses;
    HashSet<std::size_t> used;
    if (verdict.answer == Answer::unsat)
      collect_assertions(std::get<Derivation>(solution->witness(context)).steps, used);
    verdict.uses = [used = std::move(used)](std::size_t assertion) { return used.contains(assertion); };
    return verdict;
  };
}

} // namespace trawl::session
