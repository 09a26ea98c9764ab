#pragma once

#include "src/syntax/walk.hpp"

namespace trawl::session {

/// Uses the equations of a script's bit-vectors before they fall apart into bits. A constant that an assertion defines
/// where it first occurs is replaced in all that follows, so that the lowering sees whole sums and products. And a
/// disjunction is joined by the equations on which all its branches agree.
class Equations {
public:
  Equations(syntax::Terms &terms, syntax::Spend spend) : terms_(terms), spend_(std::move(spend)) {}

  /// A formula that is equivalent where the asserted ones hold.
  syntax::Term operator()(syntax::Term formula);
  /// Likewise, for one that holds until the current frame is popped.
  syntax::Term asserted(syntax::Term formula);

  void push() { frames_.push_back(log_.size()); }
  void pop();
  /// Makes the current frame a part of the one before it.
  void merge() { frames_.pop_back(); }
  /// Must accompany `syntax::Terms::truncate`.
  void truncate(syntax::Terms::Mark mark);

private:
  void note(syntax::Term term, syntax::Term replacement);
  void forget_last();
  bool takes(syntax::Term formula) const;
  std::vector<syntax::Term> conjuncts(syntax::Term formula) const;
  bool is_equation(syntax::Term formula) const;
  std::optional<syntax::Term> defining(syntax::Term equation);
  syntax::TermMap<syntax::Term> leaders(syntax::Term branch) const;
  syntax::Term with_common_equations(syntax::Term disjunction);

  syntax::Terms &terms_;
  syntax::Spend spend_;
  syntax::TermMap<syntax::Term> replacements_;
  /// The keys of those in their order, each with the number of terms at that time.
  std::vector<std::pair<syntax::Term, std::size_t>> log_;
  std::vector<std::size_t> frames_;
};

} // namespace trawl::session
