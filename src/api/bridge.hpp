// Between the parts of an extension and the interfaces that the built-in ones have. Not installed.
#pragma once

#include "src/api/access.hpp"
#include "src/api/trawl/extend.hpp"

namespace trawl::extend {

/// The options that extensions have.
struct Settings {
  std::map<std::string, std::int64_t> values;
  std::map<std::string, double> reals;
  std::map<std::string, std::string> texts;
  bool self_check = false;
};

/// What is the same in all uses of a part.
struct Identity {
  std::shared_ptr<const Settings> settings;
  /// Such as "the mbp 'mine'", and "extend.mine.calls".
  std::string title, counter;
};

/// What a projection is asked.
struct Question;

struct Scope::Impl {
  api::Access::Owner owner;
  std::shared_ptr<const Identity> part;
  /// Null but for an engine, a transformation or a tp.
  const Task *task = nullptr;
  std::optional<std::string> reason = {};

  /// Null but in a call of a projection.
  Question *question = nullptr;
};

/// One part, in one engine.
struct Bridge {
  Bridge(const Context &context, std::shared_ptr<const Identity> part);
  explicit Bridge(Scope given) : scope(std::move(given)) {}

  /// Gives the configuration the options and engines of the extensions.
  static void install(const Extensions &extensions, Configuration &configuration);

  Scope::Impl &state() const { return *scope.impl_; }
  const Context &context() const { return state().owner->context; }
  /// Requires a part that has one.
  const Task &task() const;
  Counter &calls() const { return context().statistics.counter(state().part->counter); }
  bool checking() const { return state().part->settings->self_check; }
  /// Throws `std::logic_error`, with the part's name, unless the condition holds.
  void expect(bool condition, const char *otherwise) const {
    if (!condition) fail(otherwise);
  }
  [[noreturn]] void fail(const char *how) const;

  template <class Inner> Term term(const Inner &inner) const { return api::Access::term(state().owner, inner); }
  template <class Inner> std::vector<Term> terms(const std::vector<Inner> &all) const {
    std::vector<Term> result;
    result.reserve(all.size());
    for (const Inner &inner : all) result.push_back(term(inner));
    return result;
  }
  Formula formula(const Term &term) const { return api::Access::formula(state().owner, term); }
  std::vector<Formula> formulas(const std::vector<Term> &terms) const;
  /// The literals of the terms' conjunction, which must be a cube. It makes no formula, since their numbers steer the
  /// search.
  Cube cube(const std::vector<Term> &terms) const;
  Model model(const Valuation &values) const { return api::Access::model(state().owner, values); }

  /// The public face of a view, which must outlive it; and the reverse.
  template <class Face, class Inner> static Face face(Inner &inner) {
    Face result;
    result.impl_ = &inner;
    return result;
  }
  template <class Face> static auto &inside(const Face &face) { return *face.impl_; }

  /// Sets a number in place, which is nearly all that a call of a rule costs. Requires a positive denominator.
  static void assign(Number &number, const Integer &numerator, const Integer &denominator) {
    if (number.large_ || !numerator.is_small() || !denominator.is_small()) [[unlikely]]
      return assign_slowly(number, numerator, denominator);
    number.numerator_ = numerator.small();
    number.denominator_ = denominator.small();
  }
  static void assign_slowly(Number &number, const Integer &numerator, const Integer &denominator);
  static Rational exact(const Number &number);

  Scope scope;
};

bool entails(const Context &context, Formula given, Formula goal);

// In solver_parts.cpp and cut_parts.cpp.
std::shared_ptr<trawl::PivotRule> adapt(const Bridge &bridge, std::unique_ptr<PivotRule> rule);
std::shared_ptr<trawl::BranchRule> adapt(const Bridge &bridge, std::unique_ptr<BranchRule> rule);
std::shared_ptr<trawl::CutRule> adapt(const Bridge &bridge, std::unique_ptr<CutRule> rule);
std::shared_ptr<trawl::DecisionRule> adapt(const Bridge &bridge, std::unique_ptr<DecisionRule> rule);
std::shared_ptr<trawl::Hook> adapt(const Bridge &bridge, std::unique_ptr<Hook> hook);

// In projection_parts.cpp.
Cube call(const Bridge &bridge, const Sip &sip, Formula formula, const Valuation &model,
          const std::function<Cube()> &built_in);
Cube call(const Bridge &bridge, const Mbp &mbp, const Cube &cube, const Valuation &model,
          const std::function<bool(Var)> &keep);
Formula call(const Bridge &bridge, const Tp &tp, const Task &task, const Cube &loop, const Valuation &model);

// In lemma_parts.cpp.
std::optional<Formula> call(const Bridge &bridge, const Interpolator &interpolator, const Partition &a,
                            const Partition &b, const std::function<bool(Var)> &keep,
                            const std::function<std::optional<Formula>()> &built_in);
Cube call(const Bridge &bridge, const Generaliser &generaliser, const Cube &cube, const Blockade &blockade);

// In engine_parts.cpp and transformation_parts.cpp.
System view(const Bridge &bridge, const RuleSystem &system);
/// `reason` is for `unknown`, unless the part has set one.
Verdict verified(const Bridge &bridge, const Task &task, const Finding &finding, const std::string &reason);
std::vector<Fact> call(const Bridge &bridge, const Pass &pass, RuleSystem &system);
Verdict call(const Bridge &bridge, const Engine &engine, const Task &task);
Verdict call(const Bridge &bridge, const Transformation &transformation, const Task &task);

} // namespace trawl::extend
