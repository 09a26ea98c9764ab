// The rules and hooks of an extension, behind the solver's own interfaces.
#include "solver/decisions.hpp"
#include "solver/theory/arith/simplex.hpp"
#include "src/api/bridge.hpp"

#include <cmath>
#include <deque>

namespace trawl::extend {
namespace {

const Rational &exact(const void *pointer) { return *static_cast<const Rational *>(pointer); }

/// Holds a rule, and the numbers of the columns that it is shown.
template <class Outer> class Viewer {
public:
  Viewer(Bridge bridge, std::unique_ptr<Outer> rule) : bridge_(std::move(bridge)), rule_(std::move(rule)) {}

protected:
  Number keep(Rational number) { return Bridge::number(numbers_.emplace_back(std::move(number))); }

  Column view(const Simplex &simplex, trawl::Column column) {
    const auto end = [&](Side side) {
      const Simplex::Bound *bound = simplex.bound(column, side);
      return bound == nullptr ? std::nullopt : std::optional(keep(bound->value));
    };
    return {static_cast<std::size_t>(column), keep(simplex.value(column)), end(lower_end), end(upper_end),
            simplex.tableau().uses(column).size()};
  }

  std::vector<Column> view(const Simplex &simplex, std::span<const trawl::Column> columns) {
    std::vector<Column> result;
    for (const trawl::Column column : columns) result.push_back(view(simplex, column));
    return result;
  }

  std::size_t chosen(std::size_t place, std::size_t size) {
    numbers_.clear();
    bridge_.expect(place < size, "its choice is not in the list");
    return place;
  }

  Bridge bridge_;
  std::unique_ptr<Outer> rule_;

private:
  std::deque<Rational> numbers_;
};

class OuterPivotRule final : public trawl::PivotRule, Viewer<extend::PivotRule> {
public:
  using Viewer::Viewer;

  trawl::Column leaving(const Simplex &simplex, trawl::Column /*least*/) override {
    std::vector<trawl::Column> violated = simplex.violated();
    std::ranges::sort(violated);
    return violated[chosen(rule_->leaving(view(simplex, violated)), violated.size())];
  }

  std::size_t entering(const Simplex &simplex, const Tableau::Row &row,
                       std::span<const Tableau::Entry *const> entries) override {
    std::vector<extend::PivotRule::Entry> views;
    for (const Tableau::Entry *entry : entries)
      views.push_back({view(simplex, entry->column), keep({entry->coefficient, row.scale})});
    return chosen(rule_->entering(view(simplex, row.basic), views), entries.size());
  }
};

class OuterBranchRule final : public trawl::BranchRule, Viewer<extend::BranchRule> {
public:
  using Viewer::Viewer;

  std::size_t choose(const Simplex &simplex, std::span<const trawl::Column> fractional) override {
    return chosen(rule_->choose(view(simplex, fractional)), fractional.size());
  }
};

class OuterDecisionRule final : public trawl::DecisionRule, Viewer<extend::DecisionRule> {
public:
  using Viewer::Viewer;

  Lit disjunct(const Standing &standing, std::span<const Lit> open, Lit /*last*/) override {
    std::vector<Candidate> candidates;
    for (const Lit lit : open) candidates.push_back(candidate(standing, lit));
    const std::optional<std::size_t> place = rule_->disjunct(candidates);
    return place ? open[chosen(*place, open.size())] : Lit::none;
  }

  bool phase(const Standing &standing, Lit condition, Lit /*then*/, Lit /*otherwise*/) override {
    return rule_->phase(candidate(standing, condition));
  }

private:
  Candidate candidate(const Standing &standing, Lit lit) const {
    return {bridge_.term(standing.formula(lit)), standing.holds(lit), standing.held(lit), standing.hint(lit)};
  }
};

class OuterHook final : public trawl::Hook, Viewer<extend::Hook> {
public:
  using Viewer::Viewer;

  void pushed(std::size_t frames) override { rule_->pushed(frames); }
  void popped(std::size_t frames) override { rule_->popped(frames); }

  std::vector<Formula> propagate(const SearchView &search) override {
    TermStore &terms = bridge_.context().terms;
    std::vector<Formula> lemmas;
    for (const auto &[consequence, reasons] : bridge_.propagations(*rule_, search)) {
      const Cube premises = bridge_.formulas(reasons);
      const auto is_true = [&](Formula reason) { return reason.is_true() || search.truth(reason) == true; };
      bridge_.expect(!bridge_.checking() || std::ranges::all_of(premises, is_true), "a reason is not true");
      lemmas.push_back(verified(search, terms.implies(terms.conjunction(premises), bridge_.formula(consequence))));
    }
    return lemmas;
  }

  std::optional<Formula> check(const SearchView &search, const Valuation &model) override {
    const std::optional<Term> lemma = rule_->check(bridge_.model(model));
    if (!lemma) return std::nullopt;
    bridge_.expect(!Evaluator(model)(bridge_.formula(*lemma)), "its lemma holds in the model that it rejects");
    return verified(search, bridge_.formula(*lemma));
  }

private:
  Formula verified(const SearchView &search, Formula lemma) const {
    bridge_.expect(!bridge_.checking() ||
                       !Solver(bridge_.context()).satisfiable(std::vector{search.assertions(), !lemma}),
                   "the assertions do not imply its lemma");
    return lemma;
  }
};

} // namespace

struct Assignment::Impl {
  const Bridge &bridge;
  const SearchView &search;
};

std::vector<Term> Assignment::literals() const { return impl_->bridge.terms(impl_->search.literals()); }
std::optional<bool> Assignment::truth(const Term &formula) const {
  return impl_->search.truth(impl_->bridge.formula(formula));
}

std::vector<Hook::Propagation> Bridge::propagations(Hook &hook, const SearchView &search) const {
  const Assignment::Impl impl{*this, search};
  Assignment assignment;
  assignment.impl_ = &impl;
  return hook.propagate(assignment);
}

Number Bridge::number(const Rational &exact) {
  Number result;
  result.exact_ = &exact;
  return result;
}

int Number::sign() const { return exact(exact_).sign(); }
bool Number::is_integer() const { return exact(exact_).is_integer(); }
std::strong_ordering operator<=>(const Number &a, const Number &b) { return exact(a.exact_) <=> exact(b.exact_); }

double Number::approximate() const {
  const auto approximately = [](const Integer &number) {
    return number.is_small() ? static_cast<long double>(number.small())
                             : std::strtold(number.to_string().c_str(), nullptr);
  };
  return static_cast<double>(approximately(exact(exact_).numerator()) / approximately(exact(exact_).denominator()));
}

std::string Number::to_string() const {
  const Rational &number = exact(exact_);
  return number.numerator().to_string() + (is_integer() ? "" : "/" + number.denominator().to_string());
}

std::shared_ptr<trawl::PivotRule> adapt(const Bridge &bridge, std::unique_ptr<PivotRule> rule) {
  return std::make_shared<OuterPivotRule>(bridge, std::move(rule));
}
std::shared_ptr<trawl::BranchRule> adapt(const Bridge &bridge, std::unique_ptr<BranchRule> rule) {
  return std::make_shared<OuterBranchRule>(bridge, std::move(rule));
}
std::shared_ptr<trawl::DecisionRule> adapt(const Bridge &bridge, std::unique_ptr<DecisionRule> rule) {
  return std::make_shared<OuterDecisionRule>(bridge, std::move(rule));
}
std::shared_ptr<trawl::Hook> adapt(const Bridge &bridge, std::unique_ptr<Hook> hook) {
  return std::make_shared<OuterHook>(bridge, std::move(hook));
}

} // namespace trawl::extend
