#include "src/lower/elimination.hpp"

#include "solver/qe.hpp"

namespace trawl::lower {

// A definition gives its variable one value, so that variable can be eliminated with the bound ones.
std::optional<Formula> without_variables(const Context &context, Workspace &space, const std::vector<Var> &bound,
                                         Formula body, std::uint64_t effort) {
  HashSet<Var> gone(bound.begin(), bound.end());
  std::vector<Formula> parts{body};
  for (const Var var : space.integers.dependencies(body)) {
    parts.push_back(space.integers.definition(var));
    if (!space.integers.is_ranged(var)) gone.insert(var);
  }
  std::optional<Formula> result;
  context.budget.attempt(effort, [&] {
    result = qe(context, space.terms.conjunction(parts), [&](Var var) { return !gone.contains(var); });
  });
  return result;
}

} // namespace trawl::lower
