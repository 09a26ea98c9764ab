// The solver for constrained Horn clauses.
#pragma once

#include "term.hpp"

#include <optional>

namespace trawl::api {

class Script;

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

/// A step of a counterexample, with all that a reader wants to know of it.
struct TracedInference {
  std::size_t clause;
  /// None, in the last step: `false`.
  std::optional<Atom> fact;
  /// Earlier steps, from 0, one for each predicate in the clause's body.
  std::vector<std::size_t> premises;
  /// Constants for the clause's variables, by name. One that does not matter may be missing.
  std::vector<std::pair<std::string, Term>> values;
};

class HornSolver {
public:
  /// What the kernel says of a witness. It vouches only for `valid`.
  struct Check {
    enum class Status { valid, invalid, undecided };

    Status status;
    /// Unless it is valid: why.
    std::string reason;
  };

  explicit HornSolver(const Context &context);
  /// Starts from the clauses of an SMT-LIB script, up to its first `check-sat`. They are numbered by `assert`.
  static HornSolver read(const Context &context, const std::string &smtlib);
  /// Likewise, but where a predicate of the script has a bit-vector as an argument, that shows as an integer, which
  /// reads the bits as signed.
  HornSolver(const Context &context, const std::string &smtlib);
  /// Starts from the assertions of a script, in its context. See <trawl/script.hpp>.
  explicit HornSolver(const Script &script);
  HornSolver(HornSolver &&) noexcept;
  HornSolver &operator=(HornSolver &&) noexcept;
  ~HornSolver();

  Predicate declare(const std::string &name, const std::vector<Sort> &sorts);
  /// Likewise with arguments of any types.
  Predicate declare_typed(const std::string &name, const std::vector<Type> &types);
  /// Of its arguments.
  std::vector<Type> types(const std::string &predicate) const;
  std::vector<Predicate> predicates() const;
  /// The atom as a term, for `add` and `meaning`.
  Term formula(const Atom &atom) const;

  /// Adds `body and constraint => head`, for all values of its variables. Returns the clause's number, from 1.
  std::size_t add_rule(const std::vector<Atom> &body, const Term &constraint, const Atom &head);
  /// Likewise for `body and constraint => false`.
  std::size_t add_query(const std::vector<Atom> &body, const Term &constraint);
  /// Likewise for any formula, as `assert` does. If it cannot be split into Horn clauses, `solve` answers `unknown`.
  std::size_t add(const Term &formula);

  /// `sat`: the clauses have a model, so no query fires. Clauses may be added afterwards.
  Answer solve();
  /// After `unknown`: why.
  std::string reason() const;

  /// After `sat`: what the model makes of the atom, without quantifiers. Throws `std::runtime_error` if a fixed
  /// effort does not remove them, as with an invariant about all elements of an array; `meaning` still has it.
  Term interpretation(const Atom &atom);
  /// After `sat`: the term with the model's definition in the place of each predicate and function.
  Term meaning(const Term &term);
  /// After `unsat`: every step. Throws `std::length_error` if there are more than `most`.
  std::vector<Inference> derivation(std::size_t most = 1000000);
  /// Likewise, as `trawl --table` shows them.
  std::vector<TracedInference> trace(std::size_t most = 1000000);
  /// After either: text in the format of `trawl --witness`, in which a long derivation is compact.
  std::string witness();
  /// After either: what the witness claims, as an SMT-LIB script for any solver.
  std::string obligations();

  /// Has the kernel check the text of a model or a derivation against the clauses. It needs no `solve`.
  Check check_witness(const std::string &text);
  /// What such a text claims.
  std::string obligations(const std::string &text);

private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace trawl::api
