#pragma once

#include "src/kernel/obligation.hpp"
#include "src/syntax/problem.hpp"

#include <map>

namespace trawl::kernel {

/// Something that gets smaller at each recursive call of a function. It is a term over the parameters: an integer that
/// falls from a value of at least 0, or a term of a datatype that is replaced by a part of itself.
struct Measure {
  FunctionId function;
  Term term;
};

/// The functions that a term calls, also through the bodies of defined ones.
std::set<FunctionId> called_by(const Terms &terms, Term root);

/// A call of a defined function, whose value matters only under the guard.
struct GuardedCall {
  Term term, guard;
};
std::vector<GuardedCall> guarded_calls(Terms &terms, Term root);

/// What is known of the functions of a problem. Measures and lemmas are suggested from outside, and checked here.
class Theory {
public:
  /// For a contradiction. The equations of the problem's recursive functions are among its assertions, so they hold.
  Theory(const Tools &tools, const syntax::Problem &problem);
  /// For a model. An equation such as `f(x) = f(x) + 1` would prove anything, so none holds until it is admitted.
  /// Throws a `Refusal` unless the meanings are well formed. Keeps the references.
  Theory(const Tools &tools, const syntax::Problem &problem, const syntax::Model &model);

  /// Admits functions that call only each other and admitted ones, if their measures show that the recursion ends. Then
  /// their equations have exactly one solution, whatever the declared functions and the unspecified values are.
  bool admit(std::span<const Measure> group);
  /// Proves a formula over an admitted function's parameters, by induction along its recursion.
  bool induce(FunctionId function, Term lemma);
  /// Proves the body of a Boolean function for all values of its parameters. It may assume the body at each list of
  /// arguments, as far as the measure is smaller there.
  bool prove(FunctionId claim, Term measure, std::span<const std::vector<Term>> hypotheses);

  bool is_admitted(FunctionId function) const { return admitted_.contains(function); }
  /// In the order in which they became known.
  const std::vector<Theorem> &theorems() const { return theorems_; }
  /// Null if the model leaves the function open.
  const syntax::Meaning *meaning(FunctionId function) const;
  /// The term with the model's meanings in place of the calls.
  Term interpreted(Term term) const;
  Verdict refute(Term goal, Obligation::Reading reading = {}) const {
    return tools.refute(interpreted(goal), theorems_, std::move(reading));
  }

  const Tools &tools;
  const syntax::Problem &problem;
  /// Null for a contradiction.
  const syntax::Model *const model = nullptr;

private:
  void add_equation(FunctionId function);
  Term is_smaller(Term after, Term before) const;
  bool is_over(std::span<const Term> variables, Term term) const;

  Terms &terms_;
  std::map<FunctionId, const syntax::Meaning *> meanings_;
  std::set<FunctionId> admitted_;
  std::vector<Theorem> theorems_;
};

} // namespace trawl::kernel
