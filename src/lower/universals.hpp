// Quantifiers that a Horn clause cannot drop: `forall` in its body, and `exists` in its head.
#pragma once

#include "src/syntax/polarity.hpp"

namespace trawl::lower {

/// Whether the assertion has such a quantifier.
bool has_universals(const syntax::Terms &terms, syntax::Term assertion);

/// One assertion, whose other quantifiers are dropped. All results are read for all values of their free variables.
class Universals {
public:
  /// Throws `Unsupported` if a predicate inside such a quantifier is no premise.
  Universals(syntax::Terms &terms, syntax::Term assertion);

  /// The indices at which the assertion reads arrays outside those quantifiers.
  const std::vector<syntax::Term> &reads() const { return reads_; }
  /// For the quantifier without predicates that has most: the sorts of the indices at which its variables read arrays.
  std::vector<syntax::Sort> index_sorts() const;

  /// A formula that implies the assertion. Each quantifier is replaced by instances, at the assertion's indices and at
  /// these. Only those stay that can be eliminated.
  syntax::Term instantiated(std::span<const syntax::Term> indices);
  /// Restricts the assertion to the case that each array that such a quantifier reads is a constant one after so many
  /// stores. The quantifier then speaks of numbers alone.
  void narrow(std::size_t stores);

private:
  using Term = syntax::Term;

  void open();
  void replace(const syntax::TermMap<Term> &replacements);
  void collect_indices();
  bool is_eliminable(Term quantifier) const;
  Term instances(Term quantifier, std::span<const Term> indices);
  std::vector<Term> candidates(Term quantifier, Term variable, std::span<const Term> indices);
  std::vector<Term> small_range(Term quantifier, Term variable);

  syntax::Terms &terms_;
  Term formula_;
  syntax::TermMap<syntax::Polarity> polarities_;
  /// The outermost of them.
  std::vector<Term> quantifiers_;
  /// Outside them: also the indices of stores and the arguments of functions; and the arguments of predicates.
  std::vector<Term> reads_, indices_, arguments_;
};

/// Each way to take one term from each list, but no more than `most`. The first terms come first.
std::vector<std::vector<syntax::Term>> combinations(const std::vector<std::vector<syntax::Term>> &lists,
                                                    std::size_t most);

} // namespace trawl::lower
