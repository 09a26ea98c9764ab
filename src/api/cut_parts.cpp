// The cut rules of an extension, and the tableau that they see.
#include "solver/theory/arith/grid.hpp"
#include "src/api/columns.hpp"

namespace trawl::extend {

struct Tableau::Impl {
  trawl::Column column(std::size_t id) const {
    bridge.expect(id < simplex.column_count(), "it names a column that is not there");
    return static_cast<trawl::Column>(id);
  }

  /// The simplex has a strict bound a little too tight. A cut may rest only on the bound without strictness.
  Integer true_value(const Simplex::Bound &bound) const {
    return simplex.is_real(bound.column) && grid::is_strict(bound.value) ? grid::point(bound.value) : bound.value;
  }

  Column view(trawl::Column column) const {
    Column result{};
    assign(result, simplex, column);
    if (result.lower) Bridge::assign(*result.lower, true_value(*simplex.bound(column, lower_end)), 1);
    if (result.upper) Bridge::assign(*result.upper, true_value(*simplex.bound(column, upper_end)), 1);
    return result;
  }

  Formula formula(const Simplex::Bound &bound) const {
    TermStore &terms = bridge.context().terms;
    const Linear term = meaning(bound.column);
    return bound.side == lower_end ? terms.ge(term, true_value(bound)) : terms.le(term, true_value(bound));
  }

  const Bridge &bridge;
  const Simplex &simplex;
  const trawl::CutRule::Meaning &meaning;
};

namespace {

class OuterCutRule final : public trawl::CutRule {
public:
  OuterCutRule(Bridge bridge, std::unique_ptr<extend::CutRule> rule)
      : bridge_(std::move(bridge)), rule_(std::move(rule)), calls_(bridge_.calls()) {}

  Advice advise(const Simplex &simplex, const Meaning &meaning) override {
    ++calls_;
    const Tableau::Impl tableau{bridge_, simplex, meaning};
    if (const std::optional<extend::Cut> cut = rule_->cut(Bridge::face<Tableau>(tableau)))
      return checked(tableau, *cut);
    const std::optional<Term> split = rule_->split(Bridge::face<Tableau>(tableau));
    if (!split) return {};
    bridge_.expect(split->sort() == api::Sort::integer, "it splits on a term that is no integer");
    return api::Access::linear(bridge_.state().owner, *split);
  }

private:
  Cut checked(const Tableau::Impl &tableau, const extend::Cut &given) const {
    const Simplex &simplex = tableau.simplex;
    Cut cut{bridge_.formula(given.inequality), {}, {}};
    bridge_.expect(cut.inequality.is_inequality() || cut.inequality.kind() == Kind::truth, "its cut is no inequality");
    std::vector<Formula> premises;
    for (const Side side : {lower_end, upper_end})
      for (const std::size_t id : side == lower_end ? given.lower : given.upper) {
        const Simplex::Bound *bound = simplex.bound(tableau.column(id), side);
        bridge_.expect(bound != nullptr, "its cut rests on a bound that is not there");
        (side == lower_end ? cut.lower : cut.upper).push_back(bound->column);
        if (bridge_.checking()) premises.push_back(tableau.formula(*bound));
      }
    if (!bridge_.checking()) return cut;
    for (const trawl::Column column : simplex.bounded_columns())
      if (simplex.is_settled(column))
        for (const Side side : {lower_end, upper_end})
          premises.push_back(tableau.formula(*simplex.bound(column, side)));
    const Context &context = bridge_.context();
    bridge_.expect(entails(context, context.terms.conjunction(std::move(premises)), cut.inequality),
                   "its cut does not follow from its bounds");
    return cut;
  }

  Bridge bridge_;
  std::unique_ptr<extend::CutRule> rule_;
  Counter &calls_;
};

} // namespace

std::vector<Column> Tableau::basic() const {
  std::vector<Column> result;
  for (const trawl::Tableau::Row &each : impl_->simplex.tableau().rows())
    if (!each.scale.is_zero()) result.push_back(impl_->view(each.basic));
  return result;
}

std::vector<Column> Tableau::fractional() const {
  std::vector<Column> result;
  for (const trawl::Column column : impl_->simplex.fractional_variables()) result.push_back(impl_->view(column));
  return result;
}

std::vector<PivotRule::Entry> Tableau::row(const Column &basic) const {
  const trawl::Tableau &tableau = impl_->simplex.tableau();
  const RowId id = tableau.row_of(impl_->column(basic.id));
  api::require(id != RowId::none, "the column is not basic");
  std::vector<PivotRule::Entry> result;
  for (const trawl::Tableau::Entry &entry : tableau.row(id).entries) {
    result.push_back({impl_->view(entry.column), {}});
    Bridge::assign(result.back().coefficient, entry.coefficient, tableau.row(id).scale);
  }
  return result;
}

Term Tableau::term(const Column &column) const { return impl_->bridge.term(impl_->meaning(impl_->column(column.id))); }

std::shared_ptr<trawl::CutRule> adapt(const Bridge &bridge, std::unique_ptr<CutRule> rule) {
  return std::make_shared<OuterCutRule>(bridge, std::move(rule));
}

} // namespace trawl::extend
