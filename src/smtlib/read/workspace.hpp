#pragma once

#include "solver/base/context.hpp"
#include "solver/base/options.hpp"
#include "src/chc/clause.hpp"
#include "src/smtlib/read/meaning.hpp"
#include "src/smtlib/read/sexpr.hpp"

namespace trawl::smtlib {

/// The tables that the parts of the reader share. Terms and reasons outlast `pop` and `reset`.
class Workspace {
public:
  Workspace(const Context &context, const Limits &limits)
      : terms(context.terms), budget(context.budget), options(context.options), expansion(limits, context.budget),
        roles(terms), integers(terms, roles, expansion) {}

  /// How many terms there are.
  struct Mark {
    std::size_t formulas, integers;
  };
  Mark mark() const { return {terms.size(), integers.size()}; }
  /// Frees the terms made since the mark, which nothing may refer to.
  void release(Mark mark);

  Meaning value_of(Var var) {
    return var.is_bool() ? Meaning(terms.variable(var)) : Meaning(integers.make(var), var.sort());
  }
  /// A new variable, and its value. That of a bit-vector is an integer.
  std::pair<Var, Meaning> fresh(Sort sort, std::string_view name);
  /// 0 unless it is a bit-vector.
  std::size_t width(Sort sort) const { return is_compound(sort) ? terms.operations.sorts[sort].width : 0; }
  /// The bit-vector with these bits, the lowest first.
  Meaning blasted(std::vector<Formula> bits);
  /// Null unless the value is from `blasted`, and no constant.
  const std::vector<Formula> *bits_of(Meaning value) const {
    return bits_.empty() || !value.is_term() ? nullptr : find_value(bits_, {value.term(), value.sort()});
  }
  /// An equal value that is cheap to copy.
  Meaning shortened(Meaning value) {
    return value.is_term() && bits_of(value) == nullptr ? Meaning(integers.shortened(value.term()), value.sort())
                                                        : value;
  }
  const std::string &name(Sort sort) const { return terms.operations.sorts[sort].name; }

  /// A value that stands for a construct of a theory that we do not decide.
  Meaning outside(const std::string &construct, Position position) { return refusal(construct, position, true); }
  /// Likewise for a construct that is out of place, which is never abstracted.
  Meaning misplaced(const std::string &construct, Position position) { return refusal(construct, position, false); }
  const Unsupported &reason(Meaning outside) const { return reasons_[outside.reason()].first; }
  /// One of the values that is outside, if any: a misplaced one before the others.
  std::optional<Meaning> gravest(std::span<const Meaning> values) const;
  /// The value, for a place of that sort: an integer becomes a real, and where `abstracting` allows it, a new variable
  /// stands for what is outside.
  Meaning fitted(Meaning value, Sort sort);
  /// A new variable of a sort that stands in for one that we do not decide.
  Meaning stand_in(Sort opaque, Position position);
  /// The array of what a selector gives under another constructor, or a division by zero; none if it cannot be one.
  std::optional<Var> unspecified(const Function &selector);
  /// For a variable with that role.
  Gap gap(Var var) const { return {var, gaps_.at(var)}; }

  /// Whether Horn clauses may have variables in place of what we do not decide.
  bool abstracting = false;
  /// Whether those give the default value, as they may in a witness.
  bool total_selectors = false;

  TermStore &terms;
  Budget &budget;
  const SolverOptions &options;
  SymbolTable symbols;
  Expansion expansion;
  Roles roles;
  TermTable integers;

private:
  Meaning refusal(const std::string &construct, Position position, bool abstractable);
  Var new_gap(Sort sort, std::string construct);

  std::vector<std::pair<Unsupported, bool>> reasons_;
  HashMap<Var, std::string> gaps_;
  HashMap<std::pair<TermId, Sort>, std::vector<Formula>> bits_;
  std::map<std::tuple<Sort, std::uint32_t, std::uint32_t>, Var> unspecified_;
};

} // namespace trawl::smtlib
