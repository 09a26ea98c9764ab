// The rules and hooks of an extension, behind the solver's own interfaces. They are called millions of times, so what
// they are shown is written over what they were shown last.
#include "solver/decisions.hpp"
#include "src/api/columns.hpp"

#include <algorithm>

namespace trawl::extend {

struct Assignment::Impl {
  const Bridge &bridge;
  const SearchView &search;
};

struct Literals::Impl {
  const Bridge &bridge;
  const News &news;
};

namespace {

/// The first items of a list that only grows.
template <class Item> std::span<Item> room_for(std::vector<Item> &items, std::size_t size) {
  if (items.size() < size) items.resize(size);
  return {items.data(), size};
}

template <class Outer> class Adapter {
public:
  Adapter(Bridge bridge, std::unique_ptr<Outer> rule)
      : bridge_(std::move(bridge)), rule_(std::move(rule)), calls_(bridge_.calls()) {}

protected:
  std::span<const Column> view(const Simplex &simplex, std::span<const trawl::Column> columns) {
    const std::span<Column> views = room_for(columns_, columns.size());
    for (std::size_t i = 0; i < columns.size(); ++i) assign(views[i], simplex, columns[i]);
    return views;
  }

  std::size_t chosen(std::size_t place, std::size_t size) {
    bridge_.expect(place < size, "its choice is not in the list");
    return place;
  }

  Bridge bridge_;
  std::unique_ptr<Outer> rule_;
  Counter &calls_;

private:
  std::vector<Column> columns_;
};

class OuterPivotRule final : public trawl::PivotRule, Adapter<extend::PivotRule> {
public:
  using Adapter::Adapter;

  trawl::Column leaving(const Simplex &simplex, trawl::Column /*least*/) override {
    ++calls_;
    simplex.violated(violated_);
    const std::span<const Column> views = view(simplex, violated_);
    const std::size_t place = chosen(rule_->leaving(views), views.size());
    leaving_ = &views[place];
    return violated_[place];
  }

  std::size_t entering(const Simplex &simplex, const trawl::Tableau::Row &row,
                       std::span<const trawl::Tableau::Entry *const> entries) override {
    const std::span<extend::PivotRule::Entry> views = room_for(entries_, entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
      assign(views[i].column, simplex, entries[i]->column);
      Bridge::assign(views[i].coefficient, entries[i]->coefficient, row.scale);
    }
    return chosen(rule_->entering(*leaving_, views), entries.size());
  }

private:
  std::vector<trawl::Column> violated_;
  const Column *leaving_ = nullptr;
  std::vector<extend::PivotRule::Entry> entries_;
};

class OuterBranchRule final : public trawl::BranchRule, Adapter<extend::BranchRule> {
public:
  using Adapter::Adapter;

  std::size_t choose(const Simplex &simplex, std::span<const trawl::Column> fractional) override {
    ++calls_;
    return chosen(rule_->choose(view(simplex, fractional)), fractional.size());
  }

  std::optional<bool> upward(const Simplex &simplex, trawl::Column column) override {
    return rule_->upward(view(simplex, {&column, 1}).front());
  }
};

class OuterDecisionRule final : public trawl::DecisionRule, Adapter<extend::DecisionRule> {
public:
  using Adapter::Adapter;

  Lit disjunct(const Standing &standing, std::span<const Lit> open, Lit /*last*/) override {
    const std::optional<std::size_t> place = rule_->disjunct(candidates(standing, open));
    return place ? open[chosen(*place, open.size())] : Lit::none;
  }

  bool phase(const Standing &standing, Lit condition, Lit /*then*/, Lit /*otherwise*/) override {
    return rule_->phase(candidates(standing, {&condition, 1}).front());
  }

private:
  std::span<const Candidate> candidates(const Standing &standing, std::span<const Lit> lits) {
    ++calls_;
    candidates_.clear();
    for (const Lit lit : lits)
      candidates_.push_back({term(standing, lit), standing.holds(lit), standing.held(lit), standing.hint(lit)});
    return candidates_;
  }

  const Term &term(const Standing &standing, Lit lit) {
    terms_.cover(lit);
    if (!terms_[lit]) {
      const auto [formula, offset] = standing.origin(lit);
      terms_[lit] = api::Access::term(bridge_.state().owner, formula, offset);
    }
    return *terms_[lit];
  }

  Table<Lit, std::optional<Term>> terms_;
  std::vector<Candidate> candidates_;
};

class OuterHook final : public trawl::Hook, Adapter<extend::Hook> {
public:
  using Adapter::Adapter;

  void pushed(std::size_t frames) override { rule_->pushed(frames); }
  void popped(std::size_t frames) override { rule_->popped(frames); }

  void hear(const News &news) override {
    const Literals::Impl literals{bridge_, news};
    switch (news.is) {
    case News::Is::conflict: return rule_->conflicted(Bridge::face<Literals>(literals));
    case News::Is::learned: return rule_->learned(Bridge::face<Literals>(literals));
    case News::Is::backtrack: return rule_->backtracked(news.level);
    }
  }

  std::vector<Formula> propagate(const SearchView &search) override {
    ++calls_;
    const Assignment::Impl assignment{bridge_, search};
    std::vector<Formula> lemmas;
    for (const auto &[consequence, reasons] : rule_->propagate(Bridge::face<Assignment>(assignment))) {
      TermStore &terms = bridge_.context().terms;
      const Cube premises = bridge_.formulas(reasons);
      const auto is_true = [&](Formula reason) { return reason.is_true() || search.truth(reason) == true; };
      bridge_.expect(!bridge_.checking() || std::ranges::all_of(premises, is_true), "a reason is not true");
      lemmas.push_back(implied(search, terms.implies(terms.conjunction(premises), bridge_.formula(consequence))));
    }
    return lemmas;
  }

  std::optional<Formula> check(const SearchView &search, const Valuation &model) override {
    const std::optional<Term> lemma = rule_->check(bridge_.model(model));
    if (!lemma) return std::nullopt;
    bridge_.expect(!Evaluator(model)(bridge_.formula(*lemma)), "its lemma holds in the model that it rejects");
    return implied(search, bridge_.formula(*lemma));
  }

private:
  Formula implied(const SearchView &search, Formula lemma) const {
    bridge_.expect(!bridge_.checking() || entails(bridge_.context(), search.assertions(), lemma),
                   "the assertions do not imply its lemma");
    return lemma;
  }
};

} // namespace

std::vector<Term> Assignment::literals() const { return impl_->bridge.terms(impl_->search.literals()); }
std::optional<bool> Assignment::truth(const Term &formula) const {
  return impl_->search.truth(impl_->bridge.formula(formula));
}

std::vector<Term> Literals::terms() const { return impl_->bridge.terms(impl_->news.literals()); }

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
