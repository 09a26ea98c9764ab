#pragma once

#include "src/check/tactic.hpp"
#include "src/kernel/derivation.hpp"
#include "src/lower/clauses.hpp"
#include "src/witness/check_derivation.hpp"

namespace trawl::check {

/// A value of a lowered derivation as a term, with these integer variables for the counters of the domain.
syntax::Term raised(const lower::Clauses &clauses, const Polynomial &value, syntax::Sort sort,
                    const witness::Domain &domain, std::span<const syntax::Term> counters);

/// Tells the kernel the values that the clauses' variables have in each step of a derivation.
class Advice : public kernel::Advisor {
public:
  /// `derivation` is the lowered form of the one that is checked, and must outlive this. Searches for the values that
  /// it lacks, and throws a `kernel::Refusal` if a step has none.
  /// The search is in `guide`, if that is given: the same clauses with stronger constraints.
  Advice(const Context &context, const lower::Clauses &clauses, const Derivation &derivation,
         const HornSystem *guide = nullptr);

  std::size_t begin(const syntax::Inference &inference, std::span<const syntax::Term> counters) override;
  std::optional<syntax::Value> value(syntax::Term variable) override;
  std::vector<kernel::Bound> bounds() override;

  /// Terms for variables of the present step's assertion: a row for each part of its repeats.
  std::vector<std::vector<syntax::Term>> instances(std::span<const syntax::Term> variables);
  /// Instantiates the quantifiers in the present step's obligation.
  void suggest(Tactic &tactic, syntax::Term goal);
  /// That of the present step, if one has begun.
  const Clause *clause() const { return step_ == nullptr ? nullptr : &system_.clauses[step_->clause]; }

private:
  /// Refers to the derivation or to `reasons_`.
  struct Piece {
    witness::Domain part;
    const witness::Assignment *assignment;
  };
  struct Step {
    std::size_t clause;
    std::vector<Piece> pieces;
  };

  void collect(const Steps &steps, witness::Domain &domain, std::size_t &searched);
  const Polynomial *find(std::optional<Var> var, const witness::Assignment &assignment);
  syntax::Value from_bits(syntax::Term variable, const witness::Assignment &assignment);
  syntax::Term term(syntax::Term variable, const Piece &piece);
  void suggest(Tactic &tactic, syntax::Term goal, const Piece &piece);

  const lower::Clauses &clauses_;
  const HornSystem &system_;
  syntax::Terms &terms_;
  Budget &budget_;
  witness::DerivationChecker checker_;
  std::vector<witness::Reason> reasons_;
  std::vector<Step> steps_;
  std::size_t next_ = 0;
  const Step *step_ = nullptr;
  std::vector<syntax::Term> counters_;
};

} // namespace trawl::check
