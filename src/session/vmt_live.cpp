#include "src/session/vmt_live.hpp"

#include "src/kernel/formulas.hpp"
#include "src/lower/raiser.hpp"
#include "src/session/proof_judge.hpp"
#include "src/temporal/horn.hpp"
#include "src/temporal/liveness.hpp"
#include "src/temporal/unfolding.hpp"

#include <algorithm>
#include <ranges>

namespace trawl::session {
namespace {

/// The operands of nested conjunctions, or of nested disjunctions, each once.
std::vector<syntax::Term> operands_of(const syntax::Terms &terms, syntax::Op op, syntax::Term root) {
  std::vector<syntax::Term> found;
  syntax::TermSet seen;
  for (std::vector todo{root}; !todo.empty();) {
    const syntax::Term term = todo.back();
    todo.pop_back();
    if (!seen.insert(term).second) continue;
    if (terms.op(term) == op)
      todo.insert(todo.end(), terms.arguments(term).rbegin(), terms.arguments(term).rend());
    else
      found.push_back(term);
  }
  return found;
}

/// Formulas whose disjunction is the step. Each is lowered alone, and so has only the definitions that it needs.
std::vector<syntax::Term> ways_to_step(syntax::Terms &terms, syntax::Term step) {
  constexpr std::size_t most_copies = 64;
  std::vector<syntax::Term> parts = operands_of(terms, syntax::Op::conjunction, step), ways;
  if (parts.empty() || parts.size() > most_copies) return {step};
  const auto widest = std::ranges::max_element(
      parts, {}, [&](syntax::Term part) { return operands_of(terms, syntax::Op::disjunction, part).size(); });
  for (const syntax::Term way : operands_of(terms, syntax::Op::disjunction, *widest)) {
    *widest = way;
    ways.push_back(kernel::all_of(terms, parts));
  }
  return ways;
}

/// The first clause is for the initial states. Those with odd numbers are fair. The steps lead to a second predicate,
/// since a clause whose head is its premise would be dropped.
syntax::Problem clauses_of_steps(syntax::Terms &terms, const syntax::Claim &claim) {
  syntax::Problem problem = reachability(terms, claim, claim.bad);
  problem.assertions.resize(1);
  problem.functions.push_back(terms.declare(terms[claim.state]));
  const syntax::Term before = terms.call(claim.state, claim.machine.current),
                     after = terms.call(problem.functions.back(), claim.machine.next);
  for (const syntax::Term way : ways_to_step(terms, claim.machine.step))
    for (const syntax::Term kind : {kernel::negated(terms, claim.bad), claim.bad})
      problem.assertions.push_back({apply(terms, syntax::Op::implication, {before, way, kind, after}),
                                    problem.assertions.size() + 1, claim.position});
  return problem;
}

temporal::System fair_system_of(TermStore &terms, const lower::Clauses &clauses) {
  if (clauses.is_extended()) throw syntax::Unsupported(clauses.construct());
  HornSystem horn = clauses.system();
  horn.predicates.pop_back();
  for (Clause &clause : horn.clauses) clause.head.value().predicate = {};
  temporal::System system = temporal::system_of(terms, horn);
  for (std::size_t i = 0; i < system.rules.size(); ++i) system.rules[i].fair = horn.clauses[i].assertion % 2 == 1;
  return system;
}

/// Puts folded proofs in the machine's own terms. Throws `Unsupported` if it has no words for them.
class WitnessRaiser {
public:
  WitnessRaiser(const Context &context, const lower::Clauses &clauses, const syntax::Machine &machine,
                const std::vector<Var> &arguments)
      : context_(context), clauses_(clauses), terms_(clauses.terms()),
        raiser_(context.terms, context.budget, terms_, clauses.sorts()) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      raiser_.name(arguments[i], machine.current[i]);
      raiser_.name(arguments[i].at(1), machine.next[i]);
    }
  }

  syntax::MachineWitness operator()(const std::optional<temporal::FoldedProof> &proof) {
    if (!proof) throw syntax::Unsupported("to be known which steps are level");
    syntax::MachineProof result{{}, raiser_(proof->invariant)};
    for (const temporal::Piecewise &rank : proof->ranks) result.ranks.push_back(number(rank));
    for (const temporal::Piecewise &measure : proof->measures) result.measures.push_back(number(measure));
    if (!proof->distance.empty()) result.distance = number(proof->distance);
    if (!proof->summary.is_false()) result.summary = raiser_(proof->summary);
    return without_helpers(std::move(result));
  }

  syntax::MachineWitness operator()(const temporal::FoldedRun &run) {
    syntax::Counterexample result{steps(run.path), steps(run.loop)};
    if (result.path.empty()) throw syntax::Unsupported("an initial state");
    std::get<syntax::Inference>(result.path.front()).assertion = syntax::by_init;
    if (run.loop.empty()) result.recurrent = raiser_(run.recurrent);
    if (!run.distance.empty()) result.distance = number(run.distance);
    return without_helpers(std::move(result));
  }

private:
  syntax::Term number(const temporal::Piecewise &pieces) {
    syntax::Term result = kernel::integer(terms_, 0);
    for (const auto &[condition, value] : std::views::reverse(pieces)) {
      const syntax::Term own = raiser_(value, value.has_real() ? syntax::Sort::real : syntax::Sort::integer);
      result = condition.is_true() ? own : apply(terms_, syntax::Op::ite, {raiser_(condition), own, result});
    }
    return result;
  }

  static void number_as_steps(Steps &steps) {
    for (auto &step : steps)
      if (auto *repeat = std::get_if<Repeat>(&step))
        number_as_steps(repeat->steps);
      else
        std::get<Inference>(step).assertion = syntax::by_step;
  }

  syntax::Steps steps(Steps lowered) const {
    number_as_steps(lowered);
    return std::get<syntax::Derivation>(clauses_.raised(context_, Derivation{std::move(lowered)})).steps;
  }

  syntax::MachineWitness without_helpers(syntax::MachineWitness witness) const {
    if (!raiser_.helpers().empty()) throw syntax::Unsupported("a recursive function");
    return witness;
  }

  const Context &context_;
  const lower::Clauses &clauses_;
  syntax::Terms &terms_;
  lower::Raiser raiser_;
};

class LiveRun {
public:
  LiveRun(const Context &context, syntax::Terms &terms, const syntax::Claim &claim, const PropertySettings &settings)
      : context_(context), terms_(terms), claim_(claim), settings_(settings), start_(context.budget.spent()),
        clauses_(context, terms, clauses_of_steps(terms, claim)), flat_(fair_system_of(context.terms, clauses_)),
        unfolding_(context, flat_) {}

  PropertyAnswer run() {
    temporal::Settings search = search_settings(settings_.options);
    search.is_live = true;
    search.judge = std::bind_front(&LiveRun::judge, this);
    const temporal::Outcome outcome = temporal::decide(context_, unfolding_.system(), search);
    if (!outcome.proof) return {.reason = outcome.reason};
    const auto *run = answer_.witness ? std::get_if<syntax::Counterexample>(&*answer_.witness) : nullptr;
    if (settings_.wants_witness && run != nullptr && run->loop.empty()) prefer_lasso(search);
    return std::move(answer_);
  }

private:
  /// A lasso is easier to read than a recurrent set.
  void prefer_lasso(const temporal::Settings &search) {
    constexpr std::uint64_t effort = 5000000;
    tell(answer_);
    try {
      context_.budget.attempt(effort, [&] {
        const std::optional<temporal::Proof> lasso = temporal::find_lasso(context_, unfolding_.system(), search);
        if (!lasso) return;
        syntax::MachineWitness witness = raised(context_, *lasso);
        if (check_witness(context_.plain(), terms_, claim_, witness).is_valid()) answer_.witness = std::move(witness);
      });
    } catch (const Interrupted &) {
      return; // The recurrent set will do.
    }
  }

  void tell(const PropertyAnswer &answer) const {
    if (settings_.on_standing) settings_.on_standing(answer);
  }

  syntax::MachineWitness raised(const Context &context, const temporal::Proof &proof) const {
    WitnessRaiser raise(context, clauses_, claim_.machine, flat_.locations.front().arguments);
    return std::visit([&](const auto &each) { return raise(unfolding_.folded(context, each)); }, proof);
  }

  std::optional<temporal::Objection> judge(const Context &context, const temporal::Proof &proof) {
    const bool holds = std::holds_alternative<temporal::Termination>(proof);
    answer_ = {holds ? PropertyAnswer::Kind::safe : PropertyAnswer::Kind::unsafe, "the input has no words for it"};
    const auto build = [&] {
      if (!answer_.witness) answer_.witness = raised(context, proof);
    };
    const auto prepare = [&] {
      if (settings_.wants_witness) build();
    };
    const auto check = [&] {
      build();
      return check_witness(context, terms_, claim_, *answer_.witness);
    };
    const auto stands = [&](bool does) { tell(does ? answer_ : PropertyAnswer()); };
    return judge_proof(context, clauses_, settings_.options.solve, context.budget.spent() - start_,
                       {holds, prepare, check, stands});
  }

  const Context &context_;
  syntax::Terms &terms_;
  const syntax::Claim &claim_;
  const PropertySettings &settings_;
  std::uint64_t start_;
  lower::Clauses clauses_;
  temporal::System flat_;
  temporal::Unfolding unfolding_;
  PropertyAnswer answer_;
};

} // namespace

PropertyAnswer decide_live(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                           const PropertySettings &settings) {
  return LiveRun(context, terms, claim, settings).run();
}

} // namespace trawl::session
