#include "src/witness/premises.hpp"

#include "src/witness/write_out.hpp"

#include <algorithm>

namespace trawl::witness {
namespace {

class Arranger {
public:
  Arranger(Budget &budget, const HornSystem &system, DerivationChecker &checker)
      : budget_(budget), system_(system), checker_(checker) {}

  /// Nothing if the tree is large, or there are repeats.
  std::optional<Steps> as_tree(const Steps &steps) {
    const auto is_repeat = [](const auto &step) { return std::holds_alternative<Repeat>(step); };
    if (std::ranges::any_of(steps, is_repeat)) return std::nullopt;
    HashMap<GroundAtom, const Inference *> first;
    for (const auto &step : steps)
      if (const auto fact = last_fact(step)) first.try_emplace(*fact, &std::get<Inference>(step));
    // Backwards, each step comes before its premises, the last of them first.
    Steps tree;
    for (std::vector<const Inference *> todo{&std::get<Inference>(steps.back())}; !todo.empty();) {
      if (tree.size() == always_written_out.steps) return std::nullopt;
      const Inference &inference = *todo.back();
      todo.pop_back();
      tree.emplace_back(inference);
      for (const GroundAtom &premise : premises(inference)) {
        if (!first.contains(premise)) return std::nullopt;
        todo.push_back(first.at(premise));
      }
    }
    std::ranges::reverse(tree);
    return tree;
  }

  Steps with_again(Steps steps) {
    Steps out;
    std::vector<GroundAtom> unused;
    for (auto &step : steps) {
      std::vector<GroundAtom> wanted = premises(step);
      for (; !unused.empty(); unused.pop_back()) {
        const auto found = std::ranges::find(wanted, unused.back());
        if (found == wanted.end()) break;
        wanted.erase(found);
      }
      for (GroundAtom &fact : wanted) out.emplace_back(Inference{0, fact.predicate, std::move(fact.values)});
      if (auto fact = last_fact(step)) unused.push_back(std::move(*fact));
      out.push_back(std::move(step));
    }
    return out;
  }

private:
  std::vector<GroundAtom> premises(const Steps::value_type &step) {
    if (const auto *repeat = std::get_if<Repeat>(&step))
      return {last_fact(repeat->steps.back()).value().substituted(repeat->counter, -1)};
    const auto &inference = std::get<Inference>(step);
    const std::vector<Var> &variables = checker_.variables(inference.clause.value());
    budget_.spend(50 + 5 * variables.size());
    std::vector<GroundAtom> result;
    for (const Application &application : system_.clauses[*inference.clause].body) {
      GroundAtom &fact = result.emplace_back(GroundAtom{application.predicate, {}});
      for (const Var var : application.arguments)
        fact.values.push_back(inference.assignment[std::ranges::lower_bound(variables, var) - variables.begin()]);
    }
    return result;
  }

  Budget &budget_;
  const HornSystem &system_;
  DerivationChecker &checker_;
};

} // namespace

void arrange_premises(Budget &budget, const HornSystem &system, DerivationChecker &checker, Steps &steps) {
  if (std::ranges::all_of(system.clauses, [](const Clause &clause) { return clause.body.size() <= 1; })) return;
  Arranger arranger(budget, system, checker);
  std::optional<Steps> tree = arranger.as_tree(steps);
  steps = tree ? std::move(*tree) : arranger.with_again(std::move(steps));
}

} // namespace trawl::witness
