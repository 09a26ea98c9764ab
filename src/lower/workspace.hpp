#pragma once

#include "solver/base/context.hpp"
#include "src/chc/clause.hpp"
#include "src/lower/meaning.hpp"
#include "src/lower/sort_map.hpp"

#include <map>

namespace trawl::lower {

using syntax::Unsupported;

/// The tables that the parts of the lowering share. They only grow, so an exception leaves them usable.
class Workspace {
public:
  Workspace(const Context &context, syntax::Terms &input, SortMap &sorts, const format::Limits &limits)
      : input(input), sorts(sorts), terms(context.terms), budget(context.budget), expansion(limits, context.budget),
        roles(terms), integers(terms, roles, expansion) {}

  /// A new variable. That of a bit-vector is an integer with a range.
  Var fresh(Sort sort, std::string_view name = {});
  Meaning meaning(Var var, Sort sort) {
    return var.is_bool() ? Meaning(terms.variable(var)) : Meaning(integers.make(var), sort);
  }
  /// 0 unless it is a bit-vector.
  std::size_t width(Sort sort) const { return is_compound(sort) ? terms.operations.sorts[sort].width : 0; }
  Formula in_range(const Linear &word, std::size_t width);
  /// The bit-vector with these bits, the lowest first.
  Meaning blasted(std::vector<Formula> bits);
  /// Null unless the value is from `blasted`, and no constant.
  const std::vector<Formula> *bits_of(Meaning value) const;
  /// An equal value that is cheap to copy.
  Meaning shortened(Meaning value) {
    return value.is_bool() || bits_of(value) != nullptr ? value
                                                        : Meaning(integers.shortened(value.term()), value.sort());
  }

  /// Gives a variable the role of a gap or a doubt, for the sake of this construct.
  void mark(Role role, Var var, const std::string &construct) {
    roles.add(role, var);
    constructs_[var] = construct;
  }
  const std::string &construct(Var marked) const { return constructs_.at(marked); }

  syntax::Terms &input;
  SortMap &sorts;
  TermStore &terms;
  Budget &budget;
  format::Expansion expansion;
  Roles roles;
  TermTable integers;

private:
  TermId weighted_sum(const std::vector<Formula> &bits);

  HashMap<Var, std::string> constructs_;
  /// The blasted words by their bits, and the reverse.
  std::map<std::vector<Formula>, TermId> words_;
  HashMap<std::pair<TermId, Sort>, const std::vector<Formula> *> bits_;
};

} // namespace trawl::lower
