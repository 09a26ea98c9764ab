// Random terms and formulas of every theory.
#pragma once

#include "tests/solver/support.hpp"

#include <map>

namespace trawl::test {

/// Which sorts meet in a formula.
enum class Mix {
  integers,
  reals,   ///< with constants that nearly coincide
  numbers, ///< integers and reals, also in one atom
  products,
  arrays,
  datatypes,
  real_containers, ///< reals as indices, elements and fields
  finite,          ///< random sorts with few values, or with one
};

/// Makes the sorts and a few variables of each, so that terms meet often.
class RandomTerms {
public:
  RandomTerms(TermStore &terms, Generator &random, Mix mix);

  Formula literal();
  Formula formula(int depth);
  /// A few literals, many of which define a variable.
  Formula cube();
  /// The commands that declare the datatypes.
  const std::string &declarations() const { return declarations_; }

private:
  Sort add_array(Sort index, Sort element);
  /// A field of the sort `self` has that of the new datatype.
  Sort add_datatype(const std::vector<std::vector<Sort>> &constructors);
  void add_finite_sorts();
  static constexpr Sort self = Sort::boolean;

  Var variable(Sort sort);
  Linear number(Sort sort, int depth);
  std::optional<Linear> read(Sort sort, int depth);
  Linear built(Sort sort, int depth);
  Linear term(Sort sort, int depth);
  Formula comparison(Sort sort);

  TermStore &terms_;
  Operations &operations_;
  Generator &random_;
  Mix mix_;
  /// Those that literals compare.
  std::vector<Sort> sorts_;
  std::map<Sort, std::vector<Var>> variables_;
  std::string declarations_;
};

} // namespace trawl::test
