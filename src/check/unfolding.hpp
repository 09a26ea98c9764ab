#pragma once

#include "src/kernel/obligation.hpp"

namespace trawl::check {

/// Suggests where an obligation needs the equations and lemmas of recursive functions.
class Unfolding {
public:
  Unfolding(const syntax::Terms &terms, kernel::Obligation &obligation) : terms_(terms), obligation_(obligation) {}

  /// Unfolds each call in a formula that the obligation has, once.
  void cover(syntax::Term formula);
  /// The calls that the unfoldings so far have brought in, and that the model reaches.
  std::vector<syntax::Term> reached(syntax::Evaluator &model) const;
  void unfold(syntax::Term call);

  /// The instances of equations and lemmas.
  std::vector<syntax::Term> instances;

private:
  bool is_recursive(syntax::Term term) const;
  std::vector<syntax::Term> calls_in(syntax::Term formula) const;
  void use_lemmas(syntax::Term call);

  const syntax::Terms &terms_;
  kernel::Obligation &obligation_;
  syntax::TermSet unfolded_, with_lemmas_;
};

} // namespace trawl::check
