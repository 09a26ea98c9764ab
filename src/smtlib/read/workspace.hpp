#pragma once

#include "solver/base/context.hpp"
#include "src/smtlib/read/meaning.hpp"
#include "src/smtlib/read/sexpr.hpp"

namespace trawl::smtlib {

/// The tables that the parts of the reader share. Terms and reasons outlast `pop` and `reset`.
class Workspace {
public:
  Workspace(const Context &context, const Limits &limits)
      : terms(context.terms), budget(context.budget), expansion(limits, context.budget), roles(terms),
        integers(terms, roles, expansion) {}

  /// How many terms there are.
  struct Mark {
    std::size_t formulas, integers;
  };
  Mark mark() const { return {terms.size(), integers.size()}; }
  /// Frees the terms made since the mark, which nothing may refer to.
  void release(Mark mark) {
    integers.truncate(mark.integers, mark.formulas);
    roles.forget_formulas();
    terms.truncate(mark.formulas);
  }

  Meaning value_of(Var var) { return var.is_bool() ? Meaning(terms.variable(var)) : Meaning(integers.make(var)); }
  /// A value that stands for a construct that we do not decide.
  Meaning outside(const std::string &construct, Position position) {
    reasons_.emplace_back(construct, position);
    return Meaning::outside(static_cast<std::uint32_t>(reasons_.size() - 1));
  }
  const Unsupported &reason(Meaning outside) const { return reasons_[outside.reason()]; }

  TermStore &terms;
  Budget &budget;
  SymbolTable symbols;
  Expansion expansion;
  Roles roles;
  IntTerms integers;

private:
  std::vector<Unsupported> reasons_;
};

} // namespace trawl::smtlib
