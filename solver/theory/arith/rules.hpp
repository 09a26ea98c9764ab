// The choices of the simplex and of branch and bound. Only a cut can make an answer wrong.
#pragma once

#include "solver/hooks/parts.hpp"
#include "solver/theory/arith/tableau.hpp"

#include <span>
#include <variant>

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
  /// Whether to try the chosen variable above its value first. Nothing: toward zero.
  virtual std::optional<bool> upward(const Simplex & /*simplex*/, Column /*chosen*/) { return std::nullopt; }
};

/// It is asked before the built-in means whenever an integer variable is a fraction, except where proofs are logged.
class CutRule {
public:
  /// An inequality that follows from the present bounds of these columns, and from the settled columns' values.
  struct Cut {
    Formula inequality;
    std::vector<Column> lower, upper;
  };
  /// Nothing, a cut, or an integer term to split on. Both are over the variables of formulas.
  using Advice = std::variant<std::monostate, Cut, Linear>;
  /// The term that a column stands for.
  using Meaning = std::function<Linear(Column)>;

  virtual ~CutRule() = default;
  virtual Advice advise(const Simplex &simplex, const Meaning &meaning) = 0;
};

/// Those that the context asks for.
std::shared_ptr<PivotRule> make_pivot_rule(const Context &context);
std::shared_ptr<BranchRule> make_branch_rule(const Context &context);

} // namespace trawl
