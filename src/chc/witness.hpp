// The evidence for an answer, in terms of the input's predicates and clauses. See docs/witnesses.md.
#pragma once

#include "src/chc/clause.hpp"
#include "src/chc/polynomial.hpp"

#include <variant>

namespace trawl {

/// What a predicate means: `formula` over the distinct `parameters`, with any other variables existentially quantified;
/// or the complement of that. All variables are at step 0.
struct Definition {
  std::vector<Var> parameters;
  Formula formula;
  bool complemented = false;
};

/// One definition for each predicate, in their order.
struct Interpretation {
  std::vector<Definition> definitions;
};

/// `(ASSERTION (PREDICATE VALUE...))` or `(ASSERTION false)`: a clause of that `assert` derives the fact. Its premises
/// are the latest facts that no step has used yet, as many as its body has predicates, in any order.
struct Inference {
  std::size_t assertion = 0;
  /// None: `false`.
  std::optional<PredicateId> predicate;
  /// Those that are no integers are constant; see `Polynomial::value`.
  std::vector<Polynomial> values;

  /// Not printed, and optional: the clause's index in the system, and values for its variables in sorted order. The
  /// checker searches for them if they are absent.
  std::optional<std::size_t> clause = {};
  std::vector<Polynomial> assignment = {};

  /// Whether it is `(again N)`, which has no assertion: it offers the fact of an earlier step once more. It counts the
  /// steps outside any repeat, and a repeat as one step with its last fact.
  bool is_again() const { return assertion == 0; }
};

/// A predicate with values for its arguments.
struct GroundAtom {
  PredicateId predicate = {};
  std::vector<Polynomial> values;

  GroundAtom substituted(std::size_t counter, const Polynomial &value) const;
  std::size_t hash() const;
  friend bool operator==(const GroundAtom &, const GroundAtom &) = default;
};

struct Repeat;
using Steps = std::vector<std::variant<Inference, Repeat>>;

/// `(repeat NAME COUNT STEP...)`: the steps for each value of the counter from 0 to `count - 1`. Counts and values are
/// terms over the names of the enclosing counters, with numerals, `+`, `-`, `*`, and `(/ TERM NUMERAL)`, which is
/// exact.
struct Repeat {
  /// Its number in polynomials: below `Polynomial::max_counters`, and not that of an enclosing one. The depth will do.
  std::size_t counter = 0;
  Polynomial count;
  Steps steps;
};

/// `(derivation STEP...)`, which ends in `false`.
struct Derivation {
  Steps steps;
};

/// Visits every count and value, in the order in which they are written.
template <class Range, class Visit> void for_each_number(Range &steps, const Visit &visit) {
  for (auto &step : steps) {
    if (auto *repeat = std::get_if<Repeat>(&step)) {
      visit(repeat->count);
      for_each_number(repeat->steps, visit);
    } else {
      for (auto &value : std::get<Inference>(step).values) visit(value);
      for (auto &value : std::get<Inference>(step).assignment) visit(value);
    }
  }
}

/// Adds the numbers of the assertions that the steps use.
void collect_assertions(const Steps &steps, HashSet<std::size_t> &used);

/// The fact that a step ends with; nothing if it is `false`, or an empty repeat.
std::optional<GroundAtom> last_fact(const Steps::value_type &step);

using Witness = std::variant<Interpretation, Derivation>;

} // namespace trawl
