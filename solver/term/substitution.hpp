#pragma once

#include "solver/term/store.hpp"

#include <functional>

namespace trawl {

/// Rebuilds formulas with each atom replaced, sharing the work between calls.
class Rewriter {
public:
  /// `replace` gets atoms without their sign.
  Rewriter(TermStore &terms, std::function<Formula(Formula)> replace) : terms_(terms), replace_(std::move(replace)) {}
  Formula operator()(Formula formula);
  /// Forgets the results so far.
  void reset() {
    if (!done_.empty()) done_ = {};
  }

private:
  TermStore &terms_;
  std::function<Formula(Formula)> replace_;
  HashMap<Formula, Formula> done_;
};

/// Replaces variables, all at once: nothing is substituted in what was put in.
class Substitution {
public:
  explicit Substitution(TermStore &terms);
  Substitution(const Substitution &) = delete;
  Substitution &operator=(const Substitution &) = delete;

  void set(Var var, Linear value);
  void set(Var var, Formula value);
  /// These two take any sort.
  void rename(Var from, Var to);
  void assign(Var var, const Value &value);
  bool contains(Var var) const { return terms_of_.contains(var) || booleans_.contains(var); }
  bool empty() const { return terms_of_.empty() && booleans_.empty(); }

  Linear operator()(const Linear &term) const;
  Formula operator()(Formula formula) { return empty() ? formula : rewriter_(formula); }

private:
  Formula replace(Formula atom) const;

  TermStore &terms_;
  HashMap<Var, Linear> terms_of_;
  HashMap<Var, Formula> booleans_;
  Rewriter rewriter_;
};

/// A positive multiple of the term, with `*value_of(var)` for each real variable for which that is not null.
Linear with_reals(Linear term, const std::function<const Value *(Var)> &value_of);
/// Replaces each variable by `rename(var)`.
Formula renamed(TermStore &terms, Formula formula, const std::function<Var(Var)> &rename);
/// Moves every variable by `offset` steps.
Formula shifted(TermStore &terms, Formula formula, Step offset);

} // namespace trawl
