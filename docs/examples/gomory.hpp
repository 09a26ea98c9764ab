// Gomory's fractional cut, from the first row that allows one.
#pragma once

#include <trawl/extend.hpp>

class GomoryRule final : public trawl::extend::CutRule {
public:
  using Cut = trawl::extend::Cut;
  using Term = trawl::api::Term;

  explicit GomoryRule(const trawl::extend::Scope &scope) : left_(scope.option("gomory.most")) {}

  std::optional<Cut> cut(const trawl::extend::Tableau &tableau) override {
    if (left_ == 0) return std::nullopt;
    for (const trawl::extend::Column &basic : tableau.fractional())
      if (std::optional<Cut> found = from_row(tableau, basic)) return --left_, found;
    return std::nullopt;
  }

private:
  static Term fraction(const trawl::extend::Number &number) { return number.to_term() - number.floor().to_term(); }

  // Each column of the row has some distance from its bound. The basic one is an integer only if those distances, each
  // times the fraction by which it lowers the basic one, add up to the fraction of that one's value.
  static std::optional<Cut> from_row(const trawl::extend::Tableau &tableau, const trawl::extend::Column &basic) {
    Term sum = 0;
    Cut cut{true};
    for (const auto &[column, coefficient] : tableau.row(basic)) {
      const Term term = tableau.term(column);
      if (term.sort() != trawl::api::Sort::integer) return std::nullopt;
      if (coefficient.is_integer()) continue;
      if (column.lower == column.value) {
        sum = sum + (1 - fraction(coefficient)) * (term - column.value.to_term());
        cut.lower.push_back(column.id);
      } else if (column.upper == column.value) {
        sum = sum + fraction(coefficient) * (column.value.to_term() - term);
        cut.upper.push_back(column.id);
      } else {
        return std::nullopt;
      }
    }
    cut.inequality = sum >= fraction(basic.value);
    return cut;
  }

  std::int64_t left_;
};

inline void add_gomory_cuts(trawl::extend::Extensions &extensions) {
  extensions.add_option("gomory.most", 20, 0, 1000000, "cuts in one search");
  extensions.add_cut_rule("gomory",
                          [](const trawl::extend::Scope &scope) { return std::make_unique<GomoryRule>(scope); });
}
