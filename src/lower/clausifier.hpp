#pragma once

#include "src/lower/lowering.hpp"
#include "src/lower/views.hpp"

namespace trawl::lower {

/// Splits assertions into Horn clauses. Only the parts that hold predicates are multiplied out.
class Clausifier {
public:
  /// With `eliminates`, each quantifier is eliminated. Otherwise it must be one that can be dropped.
  Clausifier(const Context &context, syntax::Terms &input, SortMap &sorts, const format::Limits &limits,
             bool eliminates, const View &view, std::function<PredicateId(syntax::FunctionId)> predicate);

  /// The clauses that say what the assertion says. Each application gets `shared` as its last arguments. Throws
  /// `Unsupported` if they are not Horn.
  std::vector<Clause> operator()(const syntax::Assertion &assertion, std::span<const Var> shared);
  /// That those of the variables that are bit-vectors are within range.
  Formula ranges(std::span<const Var> vars) { return with_definitions({}, vars); }

  Lowering lowering;

private:
  /// A Boolean variable stands for each.
  struct Atom {
    PredicateId predicate;
    std::vector<Meaning> arguments;
  };

  Formula exists(const std::vector<Var> &bound, Formula body);
  Application application(const Atom &atom);
  Formula without_quantifiers(Formula formula);
  Formula with_definitions(Formula formula, std::span<const Var> vars);

  Context context_;
  bool eliminates_;
  Workspace &space_;
  bool blasts_;
  HashMap<Var, Atom> atoms_;
  /// For the variable that stands for an `exists`, its body. `forall` is the negation of one.
  HashMap<Var, Formula> quantifiers_;
};

} // namespace trawl::lower
