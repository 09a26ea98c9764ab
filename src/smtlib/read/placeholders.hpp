#pragma once

#include "src/chc/clause.hpp"
#include "src/smtlib/read/error.hpp"
#include "src/smtlib/read/meaning.hpp"

namespace trawl::smtlib {

/// A predicate applied to terms.
struct Atom {
  PredicateId predicate;
  std::vector<Meaning> arguments;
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

/// Boolean variables that stand for `Content`s within one command. The next command uses the same variables.
template <class Content, Role role> class Placeholders {
public:
  Placeholders(TermStore &terms, Roles &roles) : terms_(terms), roles_(roles) {}

  Formula add(Content meaning) {
    if (meanings_.size() == pool_.size()) {
      const Var var = roles_.fresh(Sort::boolean, role);
      places_.emplace(var, pool_.size());
      pool_.push_back(var);
    }
    meanings_.push_back(std::move(meaning));
    return terms_.variable(pool_[meanings_.size() - 1]);
  }
  const Content &operator[](Var placeholder) const { return meanings_[places_.at(placeholder)]; }
  const std::vector<Content> &all() const { return meanings_; }
  /// The variable for `all()[place]`.
  Var variable(std::size_t place) const { return pool_[place]; }
  void clear() { meanings_.clear(); }

private:
  TermStore &terms_;
  Roles &roles_;
  std::vector<Var> pool_;
  HashMap<Var, std::size_t> places_;
  std::vector<Content> meanings_;
};

using Atoms = Placeholders<Atom, Role::application>;
using Quantifiers = Placeholders<Exists, Role::quantifier>;

} // namespace trawl::smtlib
