#include "src/session/termination_proof.hpp"

#include "src/lower/raiser.hpp"
#include "src/syntax/apply.hpp"

#include <algorithm>
#include <ranges>

namespace trawl::session {
namespace {

class ProofRaiser {
public:
  ProofRaiser(const Context &context, const lower::Clauses &clauses, const temporal::System &system)
      : context_(context), clauses_(clauses), system_(system), terms_(clauses.terms()),
        raiser_(context.terms, context.budget, terms_, clauses.sorts()) {}

  syntax::TransitionProof operator()(const temporal::Termination &proof) {
    syntax::TerminationProof result;
    // The system's own entry, which is its last location, is not the input's.
    for (std::size_t i = 0; i < index(system_.entry); ++i) {
      const auto location = static_cast<LocationId>(i);
      const std::vector<syntax::Term> variables = name({location});
      if (!proof.invariants[i].is_true())
        result.invariants[function(location)] = {variables, {raiser_(proof.invariants[i])}};
      if (!proof.invariants[i].is_false()) result.ranks[function(location)] = {variables, ranks(proof.ranks[i])};
    }
    for (const auto &[from, to, relation] : proof.summaries)
      result.summaries[{function(from), function(to)}] = {name({from, to}), {raiser_(relation)}};
    for (const auto &[location, measures] : proof.measures) {
      syntax::Abstraction &part = result.measures[function(location)] = {name({location}), {}};
      for (const Linear &measure : measures) part.terms.push_back(number(measure));
    }
    return finished(std::move(result));
  }

  syntax::TransitionProof operator()(const temporal::Nontermination &proof) {
    Derivation stem{proof.stem.steps};
    number_as_assertions(stem.steps);
    syntax::NonterminationProof result{std::get<syntax::Derivation>(clauses_.raised(context_, stem)).steps, {}};
    std::get<syntax::Inference>(result.stem.at(0)).assertion = 0;
    std::map<LocationId, std::vector<Formula>> parts;
    for (const temporal::Recurrent &part : proof.recurrent)
      if (part.location != system_.entry) parts[part.location].push_back(part.states);
    for (const auto &[location, states] : parts)
      result.recurrent[function(location)] = {name({location}), {raiser_(context_.terms.disjunction(states))}};
    return finished(std::move(result));
  }

private:
  syntax::FunctionId function(LocationId location) const {
    return clauses_.function(static_cast<PredicateId>(location));
  }

  /// New variables for the arguments of the locations, which are at the steps from 0 on.
  std::vector<syntax::Term> name(std::initializer_list<LocationId> locations) {
    std::vector<syntax::Term> variables;
    raiser_.forget_names();
    for (Step step = 0; const LocationId location : locations) {
      const syntax::Term state = any_state(terms_, function(location));
      for (std::size_t i = 0; const syntax::Term variable : terms_.arguments(state))
        raiser_.name(system_.arguments(location)[i++].at(step), variables.emplace_back(variable));
      ++step;
    }
    return variables;
  }

  syntax::Term number(const Linear &term) {
    return raiser_(term, term.has_real() ? syntax::Sort::real : syntax::Sort::integer);
  }

  std::vector<syntax::Term> ranks(const std::vector<temporal::Case> &cases) {
    std::vector<syntax::Term> result{number(-1)};
    for (const auto &[region, own] : std::views::reverse(cases)) {
      const syntax::Term condition = raiser_(region);
      result.resize(std::max(result.size(), own.size()), number(0));
      for (std::size_t i = 0; i < result.size(); ++i) {
        const syntax::Term rank = number(i < own.size() ? own[i] : 0);
        result[i] =
            region.is_true() || rank == result[i] ? rank : apply(terms_, syntax::Op::ite, {condition, rank, result[i]});
      }
    }
    return result;
  }

  void number_as_assertions(Steps &steps) const {
    for (auto &step : steps) {
      if (auto *repeat = std::get_if<Repeat>(&step))
        number_as_assertions(repeat->steps);
      else
        std::get<Inference>(step).assertion =
            clauses_.system().clauses[std::get<Inference>(step).assertion - 1].assertion;
    }
  }

  syntax::TransitionProof finished(syntax::TransitionProof proof) const {
    if (!raiser_.helpers().empty()) throw syntax::Unsupported("a proof of termination with a recursive function");
    return proof;
  }

  const Context &context_;
  const lower::Clauses &clauses_;
  const temporal::System &system_;
  syntax::Terms &terms_;
  lower::Raiser raiser_;
};

} // namespace

syntax::TransitionProof raised(const Context &context, const lower::Clauses &clauses, const temporal::System &system,
                               const temporal::Proof &proof) {
  return std::visit(ProofRaiser(context, clauses, system), proof);
}

} // namespace trawl::session
