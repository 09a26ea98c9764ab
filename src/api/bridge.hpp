// Between the parts of an extension and the interfaces that the built-in ones have. Not installed.
#pragma once

#include "src/api/access.hpp"
#include "src/api/trawl/extend.hpp"

namespace trawl::extend {

/// The options that extensions have.
struct Settings {
  std::map<std::string, std::int64_t> values;
  bool self_check = false;
};

struct Scope::Impl {
  api::Access::Owner owner;
  std::shared_ptr<const Settings> settings;
  /// Such as "the mbp 'mine'".
  std::string part;
};

/// One part, in one engine.
struct Bridge {
  Bridge(const Context &context, std::shared_ptr<const Settings> settings, std::string part);

  /// Gives the configuration the options and engines of the extensions.
  static void install(const Extensions &extensions, Configuration &configuration);

  const Context &context() const { return scope.impl_->owner->context; }
  bool checking() const { return scope.impl_->settings->self_check; }
  /// Throws `std::logic_error`, with the part's name, unless the condition holds.
  void expect(bool condition, const char *otherwise) const;

  template <class Inner> Term term(const Inner &inner) const { return api::Access::term(scope.impl_->owner, inner); }
  template <class Inner> std::vector<Term> terms(const std::vector<Inner> &all) const {
    std::vector<Term> result;
    for (const Inner &inner : all) result.push_back(term(inner));
    return result;
  }
  Formula formula(const Term &term) const { return api::Access::formula(scope.impl_->owner, term); }
  std::vector<Formula> formulas(const std::vector<Term> &terms) const;
  Model model(const Valuation &values) const { return api::Access::model(scope.impl_->owner, values); }
  static Number number(const Rational &exact);
  std::vector<Hook::Propagation> propagations(Hook &hook, const SearchView &search) const;

  Scope scope;
};

// In solver_parts.cpp.
std::shared_ptr<trawl::PivotRule> adapt(const Bridge &bridge, std::unique_ptr<PivotRule> rule);
std::shared_ptr<trawl::BranchRule> adapt(const Bridge &bridge, std::unique_ptr<BranchRule> rule);
std::shared_ptr<trawl::DecisionRule> adapt(const Bridge &bridge, std::unique_ptr<DecisionRule> rule);
std::shared_ptr<trawl::Hook> adapt(const Bridge &bridge, std::unique_ptr<Hook> hook);

// In engine_parts.cpp.
Cube call(const Bridge &bridge, const Sip &sip, Formula formula, const Valuation &model);
Cube call(const Bridge &bridge, const Mbp &mbp, const Cube &cube, const Valuation &model,
          const std::function<bool(Var)> &keep);
Formula call(const Bridge &bridge, const Tp &tp, const Task &task, const Cube &loop, const Valuation &model);
std::vector<Fact> call(const Bridge &bridge, const Pass &pass, RuleSystem &system);
Verdict call(const Bridge &bridge, const Engine &engine, const Task &task);

} // namespace trawl::extend
