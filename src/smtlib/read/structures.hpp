#pragma once

#include "src/smtlib/read/sort_names.hpp"

namespace trawl::smtlib {

/// The operators of arrays and datatypes.
class Structures {
public:
  Structures(Workspace &workspace, SortNames &names)
      : space_(workspace), names_(names), operations_(workspace.terms.operations) {}

  /// The value of `call`, whose head is `select`, `store`, a constructor, a selector, a tester, or one of `const` and
  /// the constructors under `as`. A constructor without fields is a call of its own.
  Meaning apply(const SExpr &call, std::span<Meaning> arguments);
  /// The number of a constructor of the sort, if it has one of this name.
  std::optional<std::uint32_t> constructor(Sort sort, Symbol name) const;
  /// These two take a term of a datatype. A field is unspecified under another constructor only by `apply`.
  Formula test(Meaning subject, std::uint32_t constructor);
  Meaning field(Meaning subject, std::uint32_t constructor, std::uint32_t field);
  Meaning fold(const Function &function, Meaning subject) {
    return subject.is_outside() ? subject : outer(operations_.apply(function, {inner(subject)}));
  }
  /// Of any sort.
  Meaning choice(Formula condition, Meaning then, Meaning otherwise);

private:
  /// Between the input's values and the parts of arrays and datatypes, whose Booleans are bits.
  Linear inner(Meaning value);
  Meaning outer(const Linear &term);
  /// Checks the arguments against the sorts, and applies the function.
  Meaning build(const SExpr &call, const Function &function, std::span<Meaning> arguments,
                const std::vector<Sort> &sorts);
  Meaning access(const SExpr &call, std::span<Meaning> arguments);
  Meaning ascribed(const SExpr &call, const SExpr &head, std::span<Meaning> arguments);
  Meaning construct(const SExpr &call, Sort sort, std::uint32_t constructor, std::span<Meaning> arguments);
  Meaning overloaded(const SExpr &call, Symbol name, std::span<Meaning> arguments);
  Meaning tester(const SExpr &call, Symbol name, std::span<Meaning> arguments);
  std::optional<Meaning> selector(const SExpr &call, Symbol name, Meaning subject);

  Workspace &space_;
  SortNames &names_;
  Operations &operations_;
};

} // namespace trawl::smtlib
