#pragma once

#include "solver/term/store.hpp"
#include "src/engine/core/verdict.hpp"

namespace trawl {

/// The clauses with each record replaced by its fields, which the passes can then slice one by one. A record is a
/// datatype with one constructor that does not recur; those inside arrays and other datatypes stay.
class FlatRecords {
public:
  FlatRecords(const Context &context, const HornSystem &system);
  static bool has_any(const Sorts &sorts, const HornSystem &system);

  const HornSystem &clauses() const { return flat_; }
  /// Takes a verdict on these clauses to the input's. Its model does not refer to this object.
  ClauseVerdict lifted(ClauseVerdict verdict);

private:
  struct Fields {
    /// The record, made of its leaves.
    Linear whole;
    std::vector<Var> leaves;
  };

  const Fields &fields_of(Var var);
  /// A variable of no clause.
  Var argument(std::size_t place, Sort sort);
  Application flattened(const Application &application);
  /// False if a record changes with the counter of a repeat.
  bool lift(Steps &steps);

  const Context &context_;
  const HornSystem &system_;
  HornSystem flat_;
  std::map<Var, Fields> fields_;
  std::map<std::pair<std::size_t, Sort>, Var> arguments_;
};

} // namespace trawl
