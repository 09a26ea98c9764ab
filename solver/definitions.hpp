#pragma once

#include "solver/term/equalities.hpp"
#include "solver/term/model.hpp"
#include "solver/term/substitution.hpp"

namespace trawl {

/// Substitution by push level: a variable that an assertion defines when it first occurs never reaches the search.
/// After an exception from `absorb` or `rewrite`, it must not be used again.
class Definitions {
public:
  explicit Definitions(const Context &context) : context_(context) {}

  /// What to assert in place of `formula`. Unless it is `defining`, it defines no further variable.
  Formula absorb(Formula formula, bool defining);
  /// Whether the formula has a defined variable. If not, and nothing is to be defined, it needs no `absorb`.
  bool affects(Formula formula) const;
  /// Whether it has never defined a variable. A definition that was taken back returns with a pop.
  bool is_unused() const { return is_unused_; }
  /// An assumption without defined variables. What must be asserted first is appended to `revived`.
  Formula rewrite(Formula formula, std::vector<Formula> &revived);
  void push() { frames_.push_back({log_.size(), originals_.size()}); }
  void pop();

  /// Whether `value` must be asked, rather than the search.
  bool defines(Var var) const;
  /// The value of a defined variable, from those of the search.
  Value value(Var var, const Valuation &search);
  void forget_values();

private:
  struct Entry {
    /// None for a variable that the search knows.
    std::optional<Solved> solved;
    /// For a variable eliminated in a branch: the assertion to restore if it occurs again.
    std::size_t original = 0;
  };

  void record(Var var, Entry entry);
  void note_variables(const std::vector<Var> &vars, std::vector<Formula> &revived);
  Linear substitute(const Linear &term) const;
  Rewriter rewriter(bool compound_too) const;
  Formula substitute(Formula formula, bool compound_too) const { return rewriter(compound_too)(formula); }

  Context context_;
  HashMap<Var, Entry> entries_;
  std::vector<std::pair<Var, std::optional<Entry>>> log_;
  std::vector<Formula> originals_;
  std::vector<std::pair<std::size_t, std::size_t>> frames_;
  std::optional<Evaluator> evaluator_;
  bool is_unused_ = true;
};

} // namespace trawl
