#pragma once

#include "solver/term/formula.hpp"
#include "solver/term/value.hpp"

#include <functional>

namespace trawl {

/// The values of all plain variables.
using Valuation = std::function<Value(Var)>;

/// Stored values; a variable that has none is 0, or false. Converts to a `Valuation`: use `std::cref` to spare the
/// copy.
class Model {
public:
  void set(Var var, Value value) { values_.insert_or_assign(var, std::move(value)); }
  bool contains(Var var) const { return values_.contains(var); }
  Value operator()(Var var) const {
    const auto found = values_.find(var);
    return found == values_.end() ? Value() : found->second;
  }

private:
  HashMap<Var, Value> values_;
};

/// Evaluates exactly, each shared node once.
class Evaluator {
public:
  /// `operations` is needed for terms with applications; formulas bring their own.
  explicit Evaluator(Valuation values, Operations *operations = nullptr)
      : values_(std::move(values)), operations_(operations) {}
  Value operator()(Var var) const { return var.is_application() ? of_application(var) : values_(var); }
  /// The first takes no real variable. For an array or a datatype, they give the number of its value.
  Integer operator()(const Linear &term) const;
  Rational exact(const Linear &term) const;
  /// Of a term of any sort.
  Value value(const Linear &term) const { return Value(exact(term)); }
  bool operator()(Formula formula);

private:
  bool atom_holds(Formula atom);
  Value of_application(Var application) const;

  Valuation values_;
  Operations *operations_;
  mutable HashMap<Var, Value> applications_;
  HashMap<Formula, bool> known_;
};

} // namespace trawl
