#pragma once

#include "solver/solver.hpp"
#include "src/temporal/relation.hpp"

namespace trawl::temporal {

/// A linear term for each location.
using Ranking = std::vector<Linear>;

/// Finds rankings that no rule of a strongly connected system raises, by Farkas's lemma. Of each constraint it uses the
/// linear conjuncts, over the rationals.
class RankSearch {
public:
  /// Refers to the system.
  RankSearch(const Context &context, const System &system);

  /// One that falls on all steps of some rule (Alias, Darte, Feautrier and Gonnord, 2010).
  std::optional<Ranking> falling();
  /// One that gets smaller on all steps of some rule, and is not negative before those of another.
  std::optional<Ranking> partly_falling();
  /// The first of so many phases (Ben-Amram and Genaim, 2017). It gets smaller on all steps of some rule, and once it
  /// is negative, there is a ranking with one phase less.
  std::optional<Ranking> first_phase(std::size_t phases);

private:
  /// A linear term whose coefficients are linear in the unknowns.
  struct Template {
    std::map<Var, Linear> coefficients;
    Linear constant;

    /// Adds `unknown * term`.
    void add(const Linear &unknown, const Linear &term);
    void add(const Template &other);
  };
  /// One for each location.
  using Templates = std::vector<Template>;
  struct Premises {
    Effect effect;
    Cube literals;
  };

  void keep_what_matters();
  Var unknown() const { return context_.terms.fresh(Sort::real); }
  Templates templates() const;
  /// By how much a step of the rule lowers them, less `least`.
  Template descent(const Templates &ranks, std::size_t rule, const Linear &least) const;
  /// A condition on the unknowns under which the term is not negative in any step of the rule.
  Formula entailed(std::size_t rule, Template term) const;
  Formula bounded(const Templates &ranks, std::size_t rule) const;
  /// The condition that each rule lowers `ranks` by its `margins`, if need be with the help of one of `earlier`.
  Formula descending(const Templates &ranks, const std::vector<Var> &margins, std::span<const Templates> earlier) const;
  Formula any_positive(const std::vector<Var> &margins) const;
  Ranking solution(const Solver &solver, const Templates &ranks) const;

  Context context_;
  const System &system_;
  std::vector<Premises> premises_;
  HashSet<Var> matters_;
  Templates ranks_;
  /// For each rule, by how much it lowers `ranks_` at least.
  std::vector<Var> margins_;
  Solver solver_;
  /// Whether any rule can have a positive margin.
  bool can_descend_ = false;
};

} // namespace trawl::temporal
