#pragma once

#include "solver/base/hash.hpp"
#include "src/check/prove/cases.hpp"

namespace trawl::check {

/// Solves the equations `a = b + c` among some literals. In a simplex, a chain of those would fill the tableau.
class Aliases {
public:
  /// That `term` is `root + offset`.
  struct Alias {
    proof::Term term, root, parent;
    mpz_class offset;
    /// Between the term and its parent.
    proof::Formula equation;
  };

  Aliases() = default;
  Aliases(const proof::Terms &terms, std::span<const proof::Formula> literals);

  /// Null if the term stands for itself.
  const Alias *find(proof::Term term) const;
  /// Takes weights under which the roots cancel, and adds the equations by which the terms themselves do.
  void balance(const proof::Terms &terms, std::vector<proof::Rules::Weighted> &premises) const;

private:
  /// Each after its parent.
  std::vector<Alias> aliases_;
  HashMap<proof::Term, std::size_t> places_;
};

} // namespace trawl::check
