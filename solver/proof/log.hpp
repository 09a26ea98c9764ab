#pragma once

#include "solver/sat/clause_trace.hpp"
#include "solver/term/formula.hpp"

#include <functional>

namespace trawl {

/// The case splits after which an integer conflict is a rational one. A term `t` splits into `t <= 0` and `t >= 1`.
struct Splits {
  /// Those of which one case fails at once, in the order in which they build on each other.
  std::vector<Linear> cuts;
  /// A tree of further splits in preorder, with `t <= 0` first. A constant is a leaf.
  std::vector<Linear> tree;

  /// Replaces each term by `change(term)`.
  template <class Change> void transform(const Change &change) {
    for (std::vector<Linear> *terms : {&cuts, &tree})
      for (Linear &term : *terms) term = change(term);
  }
};

/// What one search leaves for a proof of its `unsat` answers: the trace of its clauses, and the hints without which
/// some would be hard to prove. It holds no certificates. Most lemmas are never used, so those are found afterwards.
class ProofLog {
public:
  /// Of a given clause that is neither a gate nor a conflict over the rationals.
  struct Origin {
    enum class Is : std::uint8_t { assertion, lemma, integer_conflict } is;
    /// What an assertion or a lemma says.
    Formula formula = {};
    Splits splits = {};
  };
  /// What a variable that a theory has made stands for.
  struct Definition {
    enum class Is : std::uint8_t {
      quotient,   ///< of `a` by `b`
      difference, ///< an index at which the arrays `a` and `b` differ
    } is;
    Var var;
    Linear a, b;
  };
  /// An index at which a lemma reads the arrays of a sort.
  struct Key {
    Sort arrays;
    Linear index;
  };

  void note(std::span<const Lit> clause, Origin origin) { origins_.insert_or_assign(print(clause), std::move(origin)); }
  /// Null if none was noted.
  const Origin *origin(std::span<const Lit> clause) const { return find_value(origins_, print(clause)); }

  ClauseTrace trace;
  /// What a literal says; a guard says `true`. It asks the search, and so lasts no longer than that.
  std::function<Formula(Lit)> meaning;
  /// Each may use those before it.
  std::vector<Definition> definitions;
  HashMap<Formula, std::vector<Key>> keys;

private:
  /// A hash of the set of literals. CaDiCaL renumbers and reorders clauses, and a collision can only spoil a hint.
  static std::size_t print(std::span<const Lit> clause) {
    std::vector<Lit> set(clause.begin(), clause.end());
    std::ranges::sort(set);
    set.erase(std::unique(set.begin(), set.end()), set.end());
    std::size_t result = 0;
    for (const Lit lit : set) result = mix(result, code(lit));
    return result;
  }

  HashMap<std::size_t, Origin> origins_;
};

} // namespace trawl
