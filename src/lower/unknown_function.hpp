#pragma once

#include "src/syntax/terms.hpp"

namespace trawl::lower {

/// A function whose values the operators do not determine: one of the input's, a division where the divisor is zero,
/// or a selector where the constructor is another. The last two are functions of their first argument alone.
class UnknownFunction {
public:
  /// The one that the term applies.
  UnknownFunction(const syntax::Terms &terms, syntax::Term use);
  explicit UnknownFunction(syntax::FunctionId function)
      : op_(syntax::Op::call), indices_{static_cast<std::uint32_t>(function)} {}

  std::vector<syntax::Sort> parameters(const syntax::Terms &terms) const;
  /// The sort of the array with all its values. For several parameters, that is an array of arrays.
  syntax::Sort table_sort(syntax::Terms &terms) const;
  /// A term that has the function's value wherever that value counts.
  syntax::Term applied(syntax::Terms &terms, std::vector<syntax::Term> arguments) const;
  /// For messages.
  std::string construct(const syntax::Terms &terms) const;
  /// Whether it means the same after `Terms::truncate`.
  bool survives(syntax::Terms::Mark mark) const;

  friend auto operator<=>(const UnknownFunction &, const UnknownFunction &) = default;

private:
  syntax::FunctionId function() const { return static_cast<syntax::FunctionId>(indices_[0]); }
  syntax::Sort result(const syntax::Terms &terms) const;

  syntax::Op op_;
  /// Of the first argument, unless it is a call.
  syntax::Sort subject_ = {};
  syntax::Indices indices_;
};

} // namespace trawl::lower
