#pragma once

#include "solver/term/formula.hpp"
#include "solver/term/operations.hpp"

#include <memory>
#include <string>

namespace trawl {

/// Makes variables and formulas, normalised and hash-consed. Formulas live as long as their store. Threads may share
/// it.
class TermStore {
public:
  TermStore();
  ~TermStore();

  /// A new slot, at step 0. The name serves messages only and need not be unique.
  Var fresh(Sort sort, std::string_view name = {});
  /// The name given to the variable's slot; empty if it has none.
  std::string name(Var var) const;
  /// The number of nodes.
  std::size_t size() const;
  /// Frees all but the first `size` nodes. Nothing may refer to the others, in any thread.
  void truncate(std::size_t size);
  /// Whether the formula is among the first `size` nodes.
  static bool survives(Formula formula, std::size_t size) { return formula.id() / 2 <= size; }

  Formula variable(Var var);
  Formula at_most_zero(Linear term);
  /// Also of the difference of two arrays, or of two terms of a datatype; and so is `eq`.
  Formula zero(Linear term);
  /// Requires a modulus other than zero.
  Formula divides(Integer modulus, const Linear &term);
  Formula bound(Linear excess, bool strict) {
    return strict ? !at_most_zero(-std::move(excess)) : at_most_zero(std::move(excess));
  }
  Formula le(Linear a, const Linear &b) { return at_most_zero(std::move(a) - b); }
  Formula ge(const Linear &a, Linear b) { return le(std::move(b), a); }
  Formula lt(const Linear &a, Linear b) { return !ge(a, std::move(b)); }
  Formula gt(Linear a, const Linear &b) { return !le(std::move(a), b); }
  Formula eq(Linear a, const Linear &b) { return zero(std::move(a) - b); }
  /// An atom or literal like `pattern`, of another term.
  Formula like(Formula pattern, Linear term);
  /// That two variables of one sort are equal.
  Formula same(Var a, Var b) { return a.is_bool() ? iff(variable(a), variable(b)) : eq(a, b); }
  Formula has_value(Var var, const Value &value) {
    return var.is_bool() ? variable(var) ^ !value.truth() : eq(var, operations.constant(var.sort(), value));
  }

  /// Sorts, drops duplicates and constants, and merges short nested conjunctions. Long ones stay nested, so that
  /// building a chain takes linear time; `conjuncts` flattens them.
  Formula conjunction(std::vector<Formula> parts);
  Formula disjunction(std::vector<Formula> parts);
  Formula implies(Formula a, Formula b) { return !conjunction({a, !b}); }
  Formula ite(Formula condition, Formula then, Formula otherwise);
  Formula iff(Formula a, Formula b) { return ite(a, b, !b); }

  Operations operations;

private:
  Formula intern(Node node);

  struct Tables;
  std::unique_ptr<Tables> tables_;
};

} // namespace trawl
