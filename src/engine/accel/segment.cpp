#include "src/engine/accel/segment.hpp"

#include "solver/term/substitution.hpp"

namespace trawl {

Segment single_step(const SafetyProblem &problem, Formula transition) {
  return {transition, {}, [read_state = problem.read_state](const Valuation &values, Run &run) {
            run.emplace_back(read_state([&](Var var) { return values(var.at(1)); }));
          }};
}

Segment compose(TermStore &terms, const SafetyProblem &problem, const std::vector<Segment> &parts) {
  if (parts.size() == 1) return parts.front();
  // The new name of each variable of part i, moved by i steps, except for the first and the last state.
  const auto names = std::make_shared<HashMap<Var, Var>>();
  const auto last = static_cast<Step>(parts.size());
  for (const Var var : problem.state) {
    names->emplace(var, var);
    names->emplace(var.at(last), var.at(1));
  }
  Segment result;
  std::vector<Formula> formulas;
  for (Step i = 0; i < last; ++i) {
    const auto rename = [&](Var var) {
      const auto [found, is_new] = names->try_emplace(var.shifted(i));
      if (is_new) found.value() = terms.fresh(var.sort());
      return found->second;
    };

    formulas.push_back(renamed(terms, parts[i].formula, rename));
    for (const auto &[product, left, right] : parts[i].products)
      result.products.push_back({rename(product), left.renamed(rename), right.renamed(rename)});
  }
  result.formula = terms.conjunction(std::move(formulas));
  result.expand = [parts, names](const Valuation &values, Run &run) {
    for (Step i = 0; i < std::ssize(parts); ++i)
      parts[i].expand(
          [&](Var var) {
            const auto found = names->find(var.shifted(i));
            return found == names->end() ? Value() : values(found->second);
          },
          run);
  };
  return result;
}

Segment either(TermStore &terms, const Segment &first, const Segment &second) {
  const Var takes_first = terms.fresh(Sort::boolean);
  Segment result{terms.ite(terms.variable(takes_first), first.formula, second.formula), first.products,
                 [takes_first, one = first.expand, other = second.expand](const Valuation &values, Run &run) {
                   (values(takes_first).truth() ? one : other)(values, run);
                 }};
  result.products.insert(result.products.end(), second.products.begin(), second.products.end());
  return result;
}

} // namespace trawl
