#include "src/engine/core/task.hpp"

#include "solver/term/store.hpp"

namespace trawl {

Safe safe_by(const RuleSystem &system, std::vector<Fact> facts) {
  return {[count = system.locations.size(), facts = std::move(facts)](const Context &context) {
            std::vector<std::vector<Formula>> parts(count);
            for (const auto &[location, formula] : facts) parts[index(location)].push_back(formula);
            std::vector<Invariant> invariants(count);
            for (std::size_t i = 0; i < count; ++i) invariants[i].formula = context.terms.conjunction(parts[i]);
            return invariants;
          },
          true};
}

} // namespace trawl
