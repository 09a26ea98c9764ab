#pragma once

#include "solver/term/linear.hpp"

#include <memory>
#include <span>

namespace trawl {

enum class Kind : std::uint8_t {
  truth,        ///< true
  variable,     ///< `var()`
  less_equal,   ///< `linear() <= 0`; the coefficients are coprime and the first is positive
  equal,        ///< `linear() = 0`; likewise
  divides,      ///< `modulus()` divides `linear()`; the modulus exceeds 1, and the numbers are reduced by it
  real_at_most, ///< `linear() <= 0` with some real variable; the numbers are coprime, and `t < 0` is `not (-t <= 0)`
  real_equal,   ///< `linear() = 0`; likewise, and the first coefficient is positive
  same,         ///< `linear()` is `a - b` for two equal terms of an array or a datatype
  conjunction,  ///< of two or more `children()`; a disjunction is a negated conjunction
  ite,          ///< `children()` are condition, then and else; `a <=> b` is `ite(a, b, !b)`
};

// Each switch over kinds names them all, so that the compiler finds what a new one must be added to.

/// Whether it has no children.
constexpr bool is_atom(Kind kind) {
  switch (kind) {
  case Kind::truth:
  case Kind::variable:
  case Kind::less_equal:
  case Kind::equal:
  case Kind::divides:
  case Kind::real_at_most:
  case Kind::real_equal:
  case Kind::same: return true;
  case Kind::conjunction:
  case Kind::ite: break;
  }
  return false;
}

/// Whether it speaks of a linear term over the integers.
constexpr bool is_arithmetic(Kind kind) {
  switch (kind) {
  case Kind::less_equal:
  case Kind::equal:
  case Kind::divides: return true;
  case Kind::truth:
  case Kind::variable:
  case Kind::real_at_most:
  case Kind::real_equal:
  case Kind::same:
  case Kind::conjunction:
  case Kind::ite: break;
  }
  return false;
}

class Operations;
struct Node;

/// What an atom with applications needs beside its term.
struct Applied {
  Operations *operations;
  /// The plain variables inside the applications, sorted.
  std::vector<Var> hidden;
};

/// A quantifier-free formula: an immutable, shared node of a `TermStore`, perhaps negated. Equal structure means equal
/// handles. The accessors describe the node, whatever the sign. The default is `true`.
class Formula {
public:
  constexpr Formula() = default;
  explicit Formula(const Node *node) : code_(reinterpret_cast<std::uintptr_t>(node)) {}
  static constexpr Formula constant(bool value) { return Formula() ^ !value; }

  bool is_true() const { return code_ == 0; }
  bool is_false() const { return code_ == 1; }
  bool negated() const { return (code_ & 1) != 0; }
  constexpr Formula operator!() const { return *this ^ true; }
  /// Negates if `flip` is set.
  constexpr Formula operator^(bool flip) const {
    Formula result;
    result.code_ = code_ ^ static_cast<std::uintptr_t>(flip);
    return result;
  }
  Formula positive() const { return *this ^ negated(); }

  inline Kind kind() const;
  inline Var var() const;
  inline const Linear &linear() const;
  inline const Integer &modulus() const;
  inline std::span<const Formula> children() const;

  /// Null unless it is an atom with applications.
  inline const Applied *applied() const;

  bool is_literal() const { return is_atom(kind()); }
  bool is_arithmetic() const { return trawl::is_arithmetic(kind()); }
  bool is_plain_arithmetic() const { return is_arithmetic() && applied() == nullptr; }
  /// Whether it is an atom with a `linear()`.
  bool has_term() const { return is_literal() && kind() != Kind::truth && kind() != Kind::variable; }
  /// Whether the variable occurs inside an application of this atom.
  bool hides(Var var) const { return applied() != nullptr && std::ranges::binary_search(applied()->hidden, var); }
  /// Whether it is an atom in which the plain variable occurs.
  bool mentions(Var plain) const {
    if (kind() == Kind::variable) return var() == plain;
    return has_term() && (!linear().coefficient(plain).is_zero() || hides(plain));
  }
  /// Whether it says that `linear()` is zero, in any sort.
  bool is_equation() const {
    return !negated() && (kind() == Kind::equal || kind() == Kind::real_equal || kind() == Kind::same);
  }
  bool is_real() const { return kind() == Kind::real_at_most || kind() == Kind::real_equal; }
  /// Over the integers or the reals, of either sign.
  bool is_inequality() const { return kind() == Kind::less_equal || kind() == Kind::real_at_most; }
  bool is_strict() const { return kind() == Kind::real_at_most && negated(); }
  /// Whether it is an equation that gives a plain variable its `solution`, a term of other variables.
  bool solves(Var var) const {
    return is_equation() && !var.is_application() && linear().coefficient(var).is_unit() && !hides(var) &&
           var.is_real() == is_real();
  }
  Linear solution(Var var) const { return var - linear() * linear().coefficient(var); }
  /// Those of `Kind::same`.
  std::pair<Linear, Linear> sides() const { return {linear().monomials()[0].var, linear().monomials()[1].var}; }
  bool is_and() const { return kind() == Kind::conjunction && !negated(); }
  bool is_or() const { return kind() == Kind::conjunction && negated(); }
  bool is_equality() const { return kind() == Kind::equal && !negated(); }
  /// For an inequality of either sign, the term `t` such that it says `t <= 0`, or `t < 0` if it `is_strict`.
  Linear excess() const { return negated() ? (is_strict() ? 0 : 1) - linear() : linear(); }

  /// Twice the node's number plus the sign. Children are numbered before their parents.
  inline std::uint64_t id() const;
  std::size_t hash() const { return mix(0, id()); }
  friend bool operator==(Formula, Formula) = default;
  friend std::strong_ordering operator<=>(Formula a, Formula b) { return a.id() <=> b.id(); }

private:
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const Node *node() const { return reinterpret_cast<const Node *>(code_ & ~std::uintptr_t{1}); }

  std::uintptr_t code_ = 0;
};

struct Node {
  Kind kind = Kind::truth;
  std::uint32_t number = 0;
  Var var = {};
  Linear linear = {};
  Integer modulus = {};
  std::vector<Formula> children = {};
  std::unique_ptr<Applied> applied = {};
};

inline Kind Formula::kind() const { return code_ < 2 ? Kind::truth : node()->kind; }
inline const Applied *Formula::applied() const { return code_ < 2 ? nullptr : node()->applied.get(); }
inline Var Formula::var() const { return node()->var; }
inline const Linear &Formula::linear() const { return node()->linear; }
inline const Integer &Formula::modulus() const { return node()->modulus; }
inline std::span<const Formula> Formula::children() const {
  return code_ < 2 ? std::span<const Formula>() : node()->children;
}
inline std::uint64_t Formula::id() const {
  return code_ < 2 ? code_ : std::uint64_t{node()->number} << 1 | (code_ & 1);
}

/// A conjunction of literals.
using Cube = std::vector<Formula>;

} // namespace trawl
