// The choices of the simplex and of branch and bound. No choice can make an answer wrong.
#pragma once

#include "solver/hooks/parts.hpp"
#include "solver/theory/arith/tableau.hpp"

#include <span>

namespace trawl {

class Simplex;

/// Bland's rule takes over from any other if the simplex stalls.
class PivotRule {
public:
  virtual ~PivotRule() = default;
  /// One of `Simplex::violated`, of which `least` has the least index.
  virtual Column leaving(const Simplex & /*simplex*/, Column least) { return least; }
  /// The place of one of the entries that can repair the row. There is at least one.
  virtual std::size_t entering(const Simplex &simplex, const Tableau::Row &row,
                               std::span<const Tableau::Entry *const> entries) = 0;
};

/// The least index, which cannot cycle.
class BlandRule final : public PivotRule {
public:
  std::size_t entering(const Simplex &simplex, const Tableau::Row &row,
                       std::span<const Tableau::Entry *const> entries) override;
};

class BranchRule {
public:
  virtual ~BranchRule() = default;
  /// The place of one of the variables, whose values are fractions.
  virtual std::size_t choose(const Simplex &simplex, std::span<const Column> fractional) = 0;
};

/// Those that the context asks for.
std::shared_ptr<PivotRule> make_pivot_rule(const Context &context);
std::shared_ptr<BranchRule> make_branch_rule(const Context &context);

} // namespace trawl
