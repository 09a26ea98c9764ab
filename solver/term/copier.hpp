#pragma once

#include "solver/term/store.hpp"

namespace trawl {

/// Copies formulas into another store, with their variables, sorts and values. Work on the copies leaves the first
/// store as it was, which matters because the numbers of its terms steer every search.
class Copier {
public:
  Copier(const TermStore &from, TermStore &to) : from_(from.operations), to_(to) {}

  /// A variable has the same copy in all formulas, and keeps its step.
  Formula operator()(Formula formula);

private:
  Sort copy(Sort sort);
  Value copy(Sort sort, const Value &value);
  Var copy(Var plain);
  Linear copy(const Linear &term);

  const Operations &from_;
  TermStore &to_;
  HashMap<Sort, Sort> sorts_;
  HashMap<std::pair<Sort, Value>, Value> values_;
  HashMap<Var, Linear> terms_;
};

} // namespace trawl
