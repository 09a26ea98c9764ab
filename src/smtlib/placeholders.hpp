#pragma once

#include "src/chc/clause.hpp"
#include "src/smtlib/error.hpp"
#include "src/smtlib/value.hpp"

namespace trawl::smtlib {

/// A predicate applied to terms.
struct Atom {
  PredicateId predicate;
  std::vector<Value> arguments;
  Position position;
};

/// A formula with some of its variables existentially quantified; `forall` is the negation of one. No other binder of
/// the command uses these variables.
struct Exists {
  Formula body;
  bool written_as_forall;
  Position position;
  std::vector<Var> bound = {};
};

/// Boolean variables that stand for `Meaning`s within one command. The next command uses the same variables.
template <class Meaning, Role role> class Placeholders {
public:
  Placeholders(TermStore &terms, Roles &roles) : terms_(terms), roles_(roles) {}

  Formula add(Meaning meaning) {
    if (meanings_.size() == pool_.size()) {
      const Var var = roles_.fresh(Sort::boolean, role);
      places_.emplace(var, pool_.size());
      pool_.push_back(var);
    }
    meanings_.push_back(std::move(meaning));
    return terms_.variable(pool_[meanings_.size() - 1]);
  }
  const Meaning &operator[](Var placeholder) const { return meanings_[places_.at(placeholder)]; }
  const std::vector<Meaning> &all() const { return meanings_; }
  /// The variable for `all()[place]`.
  Var variable(std::size_t place) const { return pool_[place]; }
  void clear() { meanings_.clear(); }

private:
  TermStore &terms_;
  Roles &roles_;
  std::vector<Var> pool_;
  HashMap<Var, std::size_t> places_;
  std::vector<Meaning> meanings_;
};

using Atoms = Placeholders<Atom, Role::application>;
using Quantifiers = Placeholders<Exists, Role::quantifier>;

} // namespace trawl::smtlib
