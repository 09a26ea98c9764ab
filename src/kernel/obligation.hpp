// An obligation is a formula that must be shown to have no model.
#pragma once

#include "src/kernel/universe.hpp"
#include "src/syntax/evaluate.hpp"

#include <memory>

namespace trawl::kernel {

/// Takes formulas without binders, in which variables and functions, even defined ones, may be anything.
class Refuter {
public:
  virtual ~Refuter() = default;

  virtual void assume(Term formula) = 0;
  /// Whether the formulas contradict each other. This is trusted, so it must rest on a checked proof.
  virtual bool refutes() = 0;
  /// After that has failed: values under which the formulas seem to hold. Only tactics use them.
  virtual syntax::Evaluator::Oracle model() const = 0;
};

/// A formula that holds for all values of a defined function's parameters.
struct Theorem {
  FunctionId function;
  Term formula;
};

/// A goal, and the consequences that have been drawn from it. No call can make a satisfiable goal contradictory.
///
/// A quantifier is read as its body, and its variables as constants with well-chosen values: for `exists`, values that
/// satisfy the body if any do, and for `forall`, values that violate it if any do. So the body has the quantifier's
/// truth value wherever it stands (Hilbert's choice operator). The refuter is told of that choice only through
/// instances.
class Obligation {
public:
  /// Gives a formula that stands for a call of a predicate, whose arguments have no binders.
  using Reading = std::function<Term(Term atom)>;

  Obligation(Terms &terms, std::unique_ptr<Refuter> refuter, Term goal, std::span<const Theorem> theorems = {},
             Reading reading = {});

  /// Adds that a `forall` implies its instance, or that an `exists` follows from it. Returns the instance.
  Term instantiate(Term quantifier, std::span<const Term> arguments);
  /// Adds the instance of one of the `theorems`, and returns it.
  Term use(std::size_t theorem, std::span<const Term> arguments);
  /// Asks the refuter.
  bool attempt() { return is_refuted_ = is_refuted_ || refuter_->refutes(); }

  bool is_refuted() const { return is_refuted_; }
  Term goal() const { return goal_; }
  std::span<const Theorem> theorems() const { return theorems_; }
  const Refuter &refuter() const { return *refuter_; }
  /// What the refuter has in place of a part of the goal or of an instance.
  Term ground(Term part) const { return grounds_.contains(part) ? grounds_.at(part) : part; }

private:
  void assume(Term formula);
  Term suggested_instance(Term body, std::span<const Term> variables, std::span<const Term> arguments);

  Terms &terms_;
  std::unique_ptr<Refuter> refuter_;
  Term goal_;
  std::span<const Theorem> theorems_;
  Reading reading_;
  Universe universe_;
  syntax::TermMap<Term> grounds_;
  /// The variables that have been given a value.
  syntax::TermSet chosen_;
  bool is_refuted_ = false;
};

/// What the kernel needs from outside.
struct Tools {
  Terms &terms;
  syntax::Spend spend;
  /// Makes one without formulas.
  std::function<std::unique_ptr<Refuter>()> refuter;
  /// Not trusted. It adds instances until an attempt succeeds, or else says why it gave up.
  std::function<Verdict(Obligation &)> tactic;

  /// `valid` means that the goal has no model in which the theorems hold.
  Verdict refute(Term goal, std::span<const Theorem> theorems = {}, Obligation::Reading reading = {}) const;
};

} // namespace trawl::kernel
