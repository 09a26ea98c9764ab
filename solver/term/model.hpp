#pragma once

#include "solver/term/formula.hpp"

#include <functional>

namespace trawl {

/// The values of all variables. Booleans are 0 and 1.
using Valuation = std::function<Integer(Var)>;

/// Stored values; a variable that has none is 0, or false. Converts to a `Valuation`: use `std::cref` to spare the
/// copy.
class Model {
public:
  void set(Var var, Integer value) { values_.insert_or_assign(var, std::move(value)); }
  bool contains(Var var) const { return values_.contains(var); }
  Integer operator()(Var var) const {
    const auto found = values_.find(var);
    return found == values_.end() ? Integer() : found->second;
  }

private:
  HashMap<Var, Integer> values_;
};

/// Evaluates exactly, each shared node once.
class Evaluator {
public:
  explicit Evaluator(Valuation values) : values_(std::move(values)) {}
  Integer operator()(Var var) const { return values_(var); }
  Integer operator()(const Linear &term) const;
  bool operator()(Formula formula);

private:
  bool atom_holds(Formula atom) const;

  Valuation values_;
  HashMap<Formula, bool> known_;
};

} // namespace trawl
