// A part of each kind, named "null", that does what a built-in one does. What a run gains by it is the cost of plugging
// in; null_cost.py measures that.
#pragma once

#include <trawl/extend.hpp>

namespace trawl::test {

/// As `simplex.pivot=bland`.
struct NullPivots final : extend::PivotRule {
  std::size_t entering(const extend::Column & /*leaving*/, std::span<const Entry> entries) override {
    std::size_t least = 0;
    for (std::size_t i = 1; i < entries.size(); ++i)
      if (entries[i].column.id < entries[least].column.id) least = i;
    return least;
  }
};

/// As `lia.branch=first`.
struct NullBranches final : extend::BranchRule {
  std::size_t choose(std::span<const extend::Column> fractional) override {
    std::size_t least = 0;
    for (std::size_t i = 1; i < fractional.size(); ++i)
      if (fractional[i].id < fractional[least].id) least = i;
    return least;
  }
};

/// As `search.phase=first`, under `search.hints=false`.
struct NullDecisions final : extend::DecisionRule {
  std::optional<std::size_t> disjunct(std::span<const extend::Candidate> /*open*/) override { return 0; }
  bool phase(const extend::Candidate & /*condition*/) override { return false; }
};

inline void add_null_parts(extend::Extensions &all) {
  using namespace extend;
  all.add_pivot_rule("null", [](const Scope &) { return std::make_unique<NullPivots>(); });
  all.add_branch_rule("null", [](const Scope &) { return std::make_unique<NullBranches>(); });
  all.add_decision_rule("null", [](const Scope &) { return std::make_unique<NullDecisions>(); });
  all.add_cut_rule("null", [](const Scope &) { return std::make_unique<extend::CutRule>(); });
  all.add_hook("null", [](const Scope &) { return std::make_unique<extend::Hook>(); });
  all.add_sip("null", built_in_sip);
  all.add_mbp("null", built_in_mbp);
  all.add_tp("null", built_in_tp);
  all.add_interpolator("null", built_in_interpolator);
  all.add_generaliser("null", built_in_generaliser);
  all.add_pass("null", [](const Scope &, const System &system) {
    Rewriting same;
    for (const extend::Rule &rule : system.rules) same.constraints.push_back(rule.constraint);
    return same;
  });
  all.add_transformation("null", [](const Scope &, const System &system) {
    return Transformed{system, [](const extend::Finding &finding) { return finding; }};
  });
}

} // namespace trawl::test
