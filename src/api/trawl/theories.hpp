// Datatypes, functions, quantifiers, and the operators that <trawl/term.hpp> lacks. They mean what they do in SMT-LIB.
#pragma once

#include "structure.hpp"

#include <variant>

namespace trawl::api {

// Datatypes. `field` and `has_constructor` take their terms apart.

struct Field {
  std::string name;
  /// A name stands for one of the datatypes that are being declared.
  std::variant<Type, std::string> type;
};
struct Constructor {
  std::string name;
  std::vector<Field> fields = {};
};
struct Datatype {
  std::string name;
  std::vector<Constructor> constructors;
};

/// Its name must be new in the context, those of its constructors and selectors must differ, and it must have a value.
Type declare_datatype(const Context &context, const std::string &name, const std::vector<Constructor> &constructors);
/// Likewise for several, which may contain each other.
std::vector<Type> declare_datatypes(const Context &context, const std::vector<Datatype> &datatypes);
/// Each field has a `Type`.
std::vector<Constructor> constructors(const Type &datatype);
Term construct(const Type &datatype, const std::string &constructor, const std::vector<Term> &fields = {});

/// An uninterpreted function, or without parameters a constant. In Horn clauses, one with a Boolean result is a
/// predicate, and any other has the same meaning in all clauses.
class Function {
public:
  /// Each call makes a new one. No solver takes two that have one name.
  Function(const Context &context, const std::string &name, const std::vector<Type> &parameters, const Type &result);

  std::string name() const;
  std::vector<Type> parameters() const;
  Type result() const;

  Term call(const std::vector<Term> &arguments) const;
  template <class... Terms> Term operator()(const Terms &...arguments) const { return call({Term(arguments)...}); }

private:
  friend class Script;
  struct Impl;
  explicit Function(std::shared_ptr<const Impl> impl) : impl_(std::move(impl)) {}

  std::shared_ptr<const Impl> impl_;
};

/// Outside the result, the variables stay free.
Term forall(const std::vector<Term> &variables, const Term &body);
Term exists(const std::vector<Term> &variables, const Term &body);

/// That no two are equal.
inline Term distinct(const std::vector<Term> &terms) { return make_term(Op::distinct, terms); }

/// Of integers. The remainder is never negative, and by zero both are unspecified.
inline Term div(const Term &a, const Term &b) { return make_term(Op::div, {a, b}); }
inline Term mod(const Term &a, const Term &b) { return make_term(Op::mod, {a, b}); }
inline Term abs(const Term &a) { return make_term(Op::abs, {a}); }
inline Term to_real(const Term &integer) { return make_term(Op::to_real, {integer}); }
/// Rounds down.
inline Term to_int(const Term &real) { return make_term(Op::to_int, {real}); }
inline Term is_int(const Term &real) { return make_term(Op::is_int, {real}); }

// Bit-vectors. They also take `+`, `-` and `*`, and `make_term` has the rarer operators.

/// The lowest bits of an integer, in two's complement.
Term to_bitvector(const Type &type, const Term &integer);
inline Term unsigned_value(const Term &a) { return make_term(Op::ubv_to_int, {a}); }
inline Term signed_value(const Term &a) { return make_term(Op::sbv_to_int, {a}); }

inline Term operator~(const Term &a) { return make_term(Op::bvnot, {a}); }
inline Term operator&(const Term &a, const Term &b) { return make_term(Op::bvand, {a, b}); }
inline Term operator|(const Term &a, const Term &b) { return make_term(Op::bvor, {a, b}); }
inline Term operator^(const Term &a, const Term &b) { return make_term(Op::bvxor, {a, b}); }

inline Term bvshl(const Term &a, const Term &b) { return make_term(Op::bvshl, {a, b}); }
inline Term bvlshr(const Term &a, const Term &b) { return make_term(Op::bvlshr, {a, b}); }
inline Term bvashr(const Term &a, const Term &b) { return make_term(Op::bvashr, {a, b}); }
inline Term bvudiv(const Term &a, const Term &b) { return make_term(Op::bvudiv, {a, b}); }
inline Term bvurem(const Term &a, const Term &b) { return make_term(Op::bvurem, {a, b}); }
inline Term bvsdiv(const Term &a, const Term &b) { return make_term(Op::bvsdiv, {a, b}); }
inline Term bvsrem(const Term &a, const Term &b) { return make_term(Op::bvsrem, {a, b}); }
inline Term bvsmod(const Term &a, const Term &b) { return make_term(Op::bvsmod, {a, b}); }

inline Term bvule(const Term &a, const Term &b) { return make_term(Op::bvule, {a, b}); }
inline Term bvult(const Term &a, const Term &b) { return make_term(Op::bvult, {a, b}); }
inline Term bvuge(const Term &a, const Term &b) { return make_term(Op::bvuge, {a, b}); }
inline Term bvugt(const Term &a, const Term &b) { return make_term(Op::bvugt, {a, b}); }
inline Term bvsle(const Term &a, const Term &b) { return make_term(Op::bvsle, {a, b}); }
inline Term bvslt(const Term &a, const Term &b) { return make_term(Op::bvslt, {a, b}); }
inline Term bvsge(const Term &a, const Term &b) { return make_term(Op::bvsge, {a, b}); }
inline Term bvsgt(const Term &a, const Term &b) { return make_term(Op::bvsgt, {a, b}); }

inline Term concat(const Term &high, const Term &low) { return make_term(Op::concat, {high, low}); }
inline Term extract(const Term &a, unsigned high, unsigned low) { return make_term(Op::extract, {a}, {high, low}); }
/// By so many more bits.
inline Term zero_extend(const Term &a, unsigned bits) { return make_term(Op::zero_extend, {a}, {bits}); }
inline Term sign_extend(const Term &a, unsigned bits) { return make_term(Op::sign_extend, {a}, {bits}); }

} // namespace trawl::api
