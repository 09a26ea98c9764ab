#pragma once

#include "src/syntax/problem.hpp"

#include <memory>

namespace trawl::induction {

/// Whether a predicate takes a term of a recursive datatype.
bool has_recursive_data(const syntax::Terms &terms, const syntax::Problem &problem);

/// Horn clauses that state a functional program, read back as that program. What it finds are only candidates.
class Functions {
public:
  /// Null unless the clauses are over Booleans, linear integer arithmetic and datatypes. Keeps the references.
  static std::unique_ptr<Functions> of(syntax::Terms &terms, const syntax::Problem &problem,
                                       const syntax::Spend &spend);
  virtual ~Functions() = default;

  /// Whether some query can be run.
  virtual bool has_queries() const = 0;
  /// Runs the queries on so many further inputs.
  virtual std::optional<syntax::Derivation> counterexample(std::size_t tests) = 0;
  /// Each predicate that is read as a function is that function's graph, and the others are true. If a test has met a
  /// query only where no clause defines a function, the graphs leave such places out.
  virtual std::optional<syntax::Model> model() = 0;
};

} // namespace trawl::induction
