#pragma once

#include "solver/base/context.hpp"
#include "solver/term/substitution.hpp"

namespace trawl::transform {

/// An index for each level of an array, the outermost first.
using Indices = std::vector<Linear>;

/// Weakens a formula to one without arrays: each element that is read becomes a variable, and an equation of arrays
/// holds at the indices that occur (Bradley, Manna and Sipma, VMCAI 2006). Requires integer indices, and no array
/// inside a datatype.
class ArrayFree {
public:
  /// `wanted` has further elements that the caller will ask for.
  ArrayFree(const Context &context, Formula formula, const std::vector<std::pair<Var, Indices>> &wanted);

  Linear element(const Linear &array, Indices indices);
  /// Where an array variable has been read so far.
  std::vector<Indices> reads(Var array) const;
  /// The formula, with what ties the elements so far together.
  Formula result() const;

private:
  struct Read {
    Indices indices;
    Linear element;
  };

  /// A variable that stands for all arrays that equations and stores connect with the term.
  std::optional<Var> family(const Linear &array);
  void relate(const Linear &a, const Linear &b);
  void note(const Linear &array, Sort level, const Linear &index);
  void note_skolems(Formula formula);
  bool is_array(Sort sort) const { return operations_.sorts[sort].is_array(); }
  Linear translated(const Linear &term);
  Formula translated(Formula atom);
  Linear unfolded(const Linear &array, const Indices &indices);
  Linear choice(Formula condition, const Linear &then, const Linear &otherwise);

  const Context &context_;
  TermStore &terms_;
  Operations &operations_;
  HashMap<Var, Var> parents_;
  std::map<std::pair<Var, Sort>, std::vector<Linear>> indices_;
  std::map<Var, std::vector<Read>> reads_;
  std::vector<Formula> parts_;
};

} // namespace trawl::transform
