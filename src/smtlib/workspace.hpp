#pragma once

#include "solver/base/context.hpp"
#include "src/smtlib/sexpr.hpp"
#include "src/smtlib/value.hpp"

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

  Value value_of(Var var) { return var.is_bool() ? Value(terms.variable(var)) : Value(integers.make(var)); }
  /// A value that stands for a construct that we do not decide.
  Value outside(const std::string &construct, Position position) {
    reasons_.emplace_back(construct, position);
    return Value::outside(static_cast<std::uint32_t>(reasons_.size() - 1));
  }
  const Unsupported &reason(Value outside) const { return reasons_[outside.reason()]; }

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
