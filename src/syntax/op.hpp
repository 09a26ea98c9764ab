// The operators of terms.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace trawl::syntax {

/// What an operator takes, and what it gives.
enum class Rank : std::uint8_t {
  special,         ///< has rules of its own
  connective,      ///< Booleans, to a Boolean
  arithmetic,      ///< integers or reals, to the same
  comparison,      ///< integers or reals, to a Boolean
  integral,        ///< integers, to an integer
  word,            ///< bit-vectors of one width, to the same
  word_predicate,  ///< bit-vectors of one width, to a Boolean
  word_conversion, ///< bit-vectors, to a sort that the operator determines
};

/// What becomes of more arguments than two.
enum class Arity : std::uint8_t {
  none,
  one,
  two,
  three,
  any,     ///< the term keeps them all
  left,    ///< one or more, which nest to the left: `(f a b c)` is `(f (f a b) c)`
  chained, ///< `(f a b c)` is `(and (f a b) (f b c))`
};

// The columns are the name here and in SMT-LIB, the rank, the arity, and the number of numerals that index it.
// clang-format off
#define TRAWL_SYNTAX_OPS(X) \
  X(variable, "", special, none, 0)  /* bound by a binder, a definition or a rule */ \
  X(value, "", special, none, 0)     /* a constant of any sort */ \
  X(call, "", special, any, 0)       /* of a `Function` */ \
  X(forall, "forall", special, any, 0) /* these three have their variables, and then the body */ \
  X(exists, "exists", special, any, 0) \
  X(lambda, "lambda", special, any, 0) \
  X(negation, "not", connective, one, 0) \
  X(conjunction, "and", connective, any, 0) \
  X(disjunction, "or", connective, any, 0) \
  X(implication, "=>", connective, any, 0) /* the last argument is the conclusion */ \
  X(exclusive_or, "xor", connective, left, 0) \
  X(equal, "=", special, chained, 0) \
  X(distinct, "distinct", special, any, 0) \
  X(ite, "ite", special, three, 0) \
  X(less_equal, "<=", comparison, chained, 0) \
  X(less, "<", comparison, chained, 0) \
  X(greater_equal, ">=", comparison, chained, 0) \
  X(greater, ">", comparison, chained, 0) \
  X(plus, "+", arithmetic, any, 0) \
  X(minus, "-", arithmetic, any, 0) /* negates a single argument */ \
  X(times, "*", arithmetic, any, 0) \
  X(abs, "abs", arithmetic, one, 0) \
  X(div, "div", integral, left, 0) \
  X(mod, "mod", integral, two, 0) \
  X(rem, "rem", integral, two, 0) /* Z3's: `mod` with the sign of the divisor */ \
  X(divide, "/", special, left, 0) \
  X(to_real, "to_real", special, one, 0) \
  X(to_int, "to_int", special, one, 0) \
  X(is_int, "is_int", special, one, 0) \
  X(select, "select", special, two, 0) \
  X(store, "store", special, three, 0) \
  X(fill, "", special, one, 0)      /* `(as const SORT)` */ \
  X(construct, "", special, any, 0) /* the first index is the constructor */ \
  X(test, "", special, one, 0)      /* likewise */ \
  X(field, "", special, one, 0)     /* a selector; the indices are its constructor and its place */ \
  X(part, "", special, one, 0)      /* likewise, in a place where a test has shown the constructor, as in `match` */ \
  X(bvnot, "bvnot", word, one, 0) \
  X(bvneg, "bvneg", word, one, 0) \
  X(bvand, "bvand", word, left, 0) \
  X(bvor, "bvor", word, left, 0) \
  X(bvxor, "bvxor", word, left, 0) \
  X(bvnand, "bvnand", word, two, 0) \
  X(bvnor, "bvnor", word, two, 0) \
  X(bvxnor, "bvxnor", word, left, 0) \
  X(bvadd, "bvadd", word, left, 0) \
  X(bvsub, "bvsub", word, left, 0) \
  X(bvmul, "bvmul", word, left, 0) \
  X(bvudiv, "bvudiv", word, two, 0) \
  X(bvurem, "bvurem", word, two, 0) \
  X(bvsdiv, "bvsdiv", word, two, 0) \
  X(bvsrem, "bvsrem", word, two, 0) \
  X(bvsmod, "bvsmod", word, two, 0) \
  X(bvshl, "bvshl", word, two, 0) \
  X(bvlshr, "bvlshr", word, two, 0) \
  X(bvashr, "bvashr", word, two, 0) \
  X(rotate_left, "rotate_left", word, one, 1) \
  X(rotate_right, "rotate_right", word, one, 1) \
  X(bvule, "bvule", word_predicate, two, 0) \
  X(bvult, "bvult", word_predicate, two, 0) \
  X(bvuge, "bvuge", word_predicate, two, 0) \
  X(bvugt, "bvugt", word_predicate, two, 0) \
  X(bvsle, "bvsle", word_predicate, two, 0) \
  X(bvslt, "bvslt", word_predicate, two, 0) \
  X(bvsge, "bvsge", word_predicate, two, 0) \
  X(bvsgt, "bvsgt", word_predicate, two, 0) \
  X(bvnego, "bvnego", word_predicate, one, 0) \
  X(bvuaddo, "bvuaddo", word_predicate, two, 0) \
  X(bvsaddo, "bvsaddo", word_predicate, two, 0) \
  X(bvusubo, "bvusubo", word_predicate, two, 0) \
  X(bvssubo, "bvssubo", word_predicate, two, 0) \
  X(bvumulo, "bvumulo", word_predicate, two, 0) \
  X(bvsmulo, "bvsmulo", word_predicate, two, 0) \
  X(bvsdivo, "bvsdivo", word_predicate, two, 0) \
  X(concat, "concat", word_conversion, left, 0) \
  X(extract, "extract", word_conversion, one, 2) \
  X(repeat, "repeat", word_conversion, one, 1) \
  X(zero_extend, "zero_extend", word_conversion, one, 1) \
  X(sign_extend, "sign_extend", word_conversion, one, 1) \
  X(bvcomp, "bvcomp", word_conversion, two, 0) \
  X(bvredor, "bvredor", word_conversion, one, 0) \
  X(bvredand, "bvredand", word_conversion, one, 0) \
  X(ubv_to_int, "bv2nat", word_conversion, one, 0) \
  X(sbv_to_int, "sbv_to_int", word_conversion, one, 0) \
  X(int_to_bv, "int2bv", special, one, 1)
// clang-format on

enum class Op : std::uint8_t {
#define TRAWL_ENUMERATOR(op, name, rank, arity, indices) op,
  TRAWL_SYNTAX_OPS(TRAWL_ENUMERATOR)
#undef TRAWL_ENUMERATOR
};

struct OpInfo {
  Op op;
  /// Empty if it has no name of its own.
  std::string_view name;
  Rank rank;
  Arity arity;
  std::uint8_t indices;
};

inline constexpr OpInfo all_ops[] = {
#define TRAWL_ROW(op, name, rank, arity, indices) {Op::op, name, Rank::rank, Arity::arity, indices},
    TRAWL_SYNTAX_OPS(TRAWL_ROW)
#undef TRAWL_ROW
};

constexpr const OpInfo &info(Op op) { return all_ops[static_cast<std::size_t>(op)]; }
constexpr bool is_binder(Op op) { return op == Op::forall || op == Op::exists || op == Op::lambda; }
/// Whether it takes or makes a bit-vector, and no array or datatype.
constexpr bool is_word_op(Op op) { return op >= Op::bvnot; }

} // namespace trawl::syntax
