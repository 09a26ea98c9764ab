// The solver for constrained Horn clauses.
#pragma once

#include "term.hpp"

#include <optional>

namespace trawl::api {

/// A predicate, by its name, applied to terms.
struct Atom {
  std::string predicate;
  std::vector<Term> arguments;
};

struct Predicate {
  std::string name;
  std::vector<Sort> sorts;

  template <class... Terms> Atom operator()(const Terms &...arguments) const { return {name, {Term(arguments)...}}; }
};

/// A step of a counterexample. Its premises are the latest facts that no step has used yet.
struct Inference {
  /// The number of the clause that derives the fact. 0 offers the fact of an earlier step once more, as `(again N)`
  /// does; only derivations with several premises that would be very long as a tree have such steps.
  std::size_t clause;
  /// With constants as arguments. None, in the last step: `false`.
  std::optional<Atom> fact;
};

class HornSolver {
public:
  explicit HornSolver(const Context &context);
  /// Starts from the clauses of an SMT-LIB script, up to its first `check-sat`. They are numbered by `assert`.
  HornSolver(const Context &context, const std::string &smtlib);
  HornSolver(HornSolver &&) noexcept;
  HornSolver &operator=(HornSolver &&) noexcept;
  ~HornSolver();

  Predicate declare(const std::string &name, const std::vector<Sort> &sorts);
  /// Likewise with arrays or datatypes among the arguments.
  Predicate declare_typed(const std::string &name, const std::vector<Type> &types);
  /// Of its arguments. A bit-vector of SMT-LIB clauses is an integer here, which reads the bits as signed.
  std::vector<Type> types(const std::string &predicate) const;
  std::vector<Predicate> predicates() const;

  /// Adds `body and constraint => head`, for all values of its variables. Returns the clause's number, from 1.
  std::size_t add_rule(const std::vector<Atom> &body, const Term &constraint, const Atom &head);
  /// Likewise for `body and constraint => false`.
  std::size_t add_query(const std::vector<Atom> &body, const Term &constraint);

  /// `sat`: the clauses have a model, so no query fires. Clauses may be added afterwards.
  Answer solve();
  /// After `unknown`: why.
  std::string reason() const;

  /// After `sat`: what the model makes of the atom, without quantifiers. Throws `std::runtime_error` if a fixed
  /// effort does not remove them, as with an invariant about all elements of an array; `witness` still has it.
  Term interpretation(const Atom &atom);
  /// After `unsat`: every step. Throws `std::length_error` if there are more than `most`.
  std::vector<Inference> derivation(std::size_t most = 1000000);
  /// After either: text in the format of `trawl --witness`, in which a long derivation is compact.
  std::string witness();

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace trawl::api
