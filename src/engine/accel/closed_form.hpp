#pragma once

#include "src/engine/accel/products.hpp"

#include <map>

namespace trawl {

/// An affine map on variables; those that it lacks stay as they are.
using Update = std::map<Var, Linear>;

/// The term's value after the update, in terms of the values before.
Linear after(const Update &update, const Linear &term);

/// The iterates of an update from some point on, as polynomials in the number of iterations. By Newton's formula, the
/// value of a term after n iterations is the sum over k of (n choose k) times its k-th difference.
class ClosedForm {
public:
  /// None if the iterates are not polynomials of a small degree, even after a few iterations.
  static std::optional<ClosedForm> of(const Context &context, const Update &update);

  /// For an update that multiplies. Its iterates are products of its repeated squares, one for each bit of the count,
  /// which is limited since the numbers grow with it. None unless the differences of each term of `guard` end in one
  /// that `keeps_sign`.
  static std::optional<ClosedForm> exponential(const Context &context, const Update &update, const Cube &guard);
  bool is_exponential() const { return !squares_.empty(); }

  /// The iterations that come before the polynomials apply, in which variables are overwritten.
  std::size_t prefix() const { return prefix_; }
  std::size_t degree() const { return degree_; }
  /// The change of a term in one iteration.
  Linear difference(const Linear &term) const { return after(update_, term) - term; }
  /// The term after the prefix, in terms of the values before it.
  Linear at_start(const Linear &term) const { return after(start_, term); }
  /// Whether each iteration after the prefix multiplies the term by one positive factor.
  bool keeps_sign(const Linear &term) const;

  /// The variables `count` iterations later. New variables stand for their products, which `definitions` ties together.
  Update later(TermStore &terms, const Linear &count, Cube &definitions, std::vector<Product> &products) const;
  /// One term for concrete values. Requires a polynomial form.
  Integer later(const Linear &term, const Integer &count, const Valuation &before) const;

private:
  /// Up to the last that is not zero, after the prefix.
  std::vector<Linear> differences(Linear term) const;

  Linear polynomial(TermStore &terms, const Linear &term, const Linear &count, Cube &definitions,
                    std::vector<Product> &products) const;

  Update update_, start_;
  /// The update once, twice, four times and so on, if it is exponential.
  std::vector<Update> squares_;
  std::size_t prefix_ = 0, degree_ = 0;
};

} // namespace trawl
