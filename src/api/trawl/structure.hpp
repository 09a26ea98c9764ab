// Terms as operators with arguments: to make any term, to look into one, and to use terms as keys.
#pragma once

#include "term.hpp"

#include <functional>
#include <utility>

namespace trawl::api {

/// The operators of SMT-LIB, with its rules for their sorts and numbers of arguments. Later versions may add some.
// clang-format off
enum class Op {
  variable,
  value, ///< a truth value, a number, a bit-vector, a string or an element of an uninterpreted sort
  call,  ///< of a `Function`
  forall, exists, ///< the arguments are the variables, and then the body
  negation, conjunction, disjunction, implication, exclusive_or,
  equal, distinct, ite,
  less_equal, less, greater_equal, greater,
  plus, minus, times, abs, div, mod,
  rem,    ///< `mod` with the sign of the divisor
  divide, ///< of reals
  to_real, to_int, is_int,
  select, store,
  fill,      ///< see `filled`
  construct,
  test,      ///< see `has_constructor`
  field,
  bvnot, bvneg, bvand, bvor, bvxor, bvnand, bvnor, bvxnor,
  bvadd, bvsub, bvmul, bvudiv, bvurem, bvsdiv, bvsrem, bvsmod,
  bvshl, bvlshr, bvashr,
  bvule, bvult, bvuge, bvugt, bvsle, bvslt, bvsge, bvsgt,
  bvnego, bvuaddo, bvsaddo, bvusubo, bvssubo, bvumulo, bvsmulo, bvsdivo, ///< whether it overflows
  concat, bvcomp, bvredor, bvredand, ubv_to_int, sbv_to_int,
  rotate_left, rotate_right, repeat, zero_extend, sign_extend, int_to_bv, ///< each has one index
  extract, ///< its indices are the highest bit and the lowest
};
// clang-format on

/// For each operator but those that need a name or a type: `variable`, `value`, `call`, `fill`, `construct`, `test` and
/// `field`.
Term make_term(Op op, const std::vector<Term> &arguments, const std::vector<unsigned> &indices = {});

/// The top of a term. Terms are simplified as they are made, so it need not be what was written: `x + x` is `2 * x`. A
/// constant of a datatype shows as `construct`, and a constant array as `store` or `fill`.
struct View {
  Op op;
  /// Of a variable, a function, a constructor or a selector.
  std::string name = {};
  std::vector<unsigned> indices = {};
  /// Each view of a quantifier has new variables.
  std::vector<Term> arguments = {};
};
View view(const Term &term);

/// Whether it has neither variables nor functions, and nothing is left to compute.
bool is_constant(const Term &term);
/// Of a term whose operator is `value`: "true" or "false"; the digits of a number, as in "-3/4"; those of a bit-vector
/// as unsigned; the text of a string; or the number of an element.
std::string literal(const Term &value);

/// Each once.
std::vector<Term> free_variables(const Term &term);
/// Replaces the first of each pair, a variable, by the second, all at once.
Term substitute(const Term &term, const std::vector<std::pair<Term, Term>> &replacements);

} // namespace trawl::api

// `==` and `<` make formulas. These compare the terms themselves, so that any standard set or map takes them as keys.

template <> struct std::less<trawl::api::Term> {
  bool operator()(const trawl::api::Term &a, const trawl::api::Term &b) const;
};
template <> struct std::equal_to<trawl::api::Term> {
  bool operator()(const trawl::api::Term &a, const trawl::api::Term &b) const;
};
template <> struct std::hash<trawl::api::Term> { std::size_t operator()(const trawl::api::Term &term) const; };
