// Has the kernel check an answer, with the suggestions that it needs. All of these let `Interrupted` through.
#pragma once

#include "src/kernel/verdict.hpp"
#include "src/lower/clauses.hpp"
#include "src/syntax/evaluate.hpp"

namespace trawl::check {

using kernel::Verdict;

/// A witness that the search has found for the clauses. It is `invalid` only if that shows a fault in the search.
Verdict found_witness(const Context &context, const lower::Clauses &clauses, const Witness &witness);

/// A derivation from anywhere. A `guide` is as for `Advice`.
Verdict derivation(const Context &context, const lower::Clauses &clauses, const syntax::Derivation &derivation,
                   const HornSystem *guide = nullptr);

/// A model of Horn clauses, which must hold for all unspecified values.
Verdict horn_model(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                   const syntax::Model &model);

/// The same, only by the proofs by induction that a search finds in so many ticks.
Verdict model_by_induction(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                           const syntax::Model &model, std::uint64_t ticks);

/// A model of a plain script, which must hold for some. If `choices` does not suggest them, a solver does.
Verdict script_model(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                     const syntax::Model &model, const syntax::Evaluator::Oracle &choices = {});

/// That the assertions of a plain script have no model.
Verdict contradiction(const Context &context, syntax::Terms &terms, const syntax::Problem &problem);

/// Whether the equations of these recursive functions have a solution, because their recursion is seen to end. If no
/// assertion uses the functions, they can then be ignored.
bool recursion_ends(const Context &context, syntax::Terms &terms, std::span<const syntax::FunctionId> functions);

/// Counts the verdict on an answer to a plain problem. Unless it is valid, says why the answer is withheld.
std::optional<std::string> objection(Statistics &statistics, const Verdict &verdict);

} // namespace trawl::check
