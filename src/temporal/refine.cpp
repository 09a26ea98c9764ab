// Refinement of control flow: nodes are split by what decides their next steps, until ranks are found.
#include "src/temporal/guesses.hpp"
#include "src/temporal/invariants.hpp"
#include "src/temporal/ranks.hpp"
#include "src/temporal/task.hpp"

#include <algorithm>

namespace trawl::temporal {
namespace {

/// The atoms that the level steps from a location of the component depend on, the most frequent first. Steps know the
/// regions of their targets, so that each round of splits looks one step further ahead.
Cube deciding_atoms(const Context &context, const System &steps, LocationId location) {
  Cube atoms;
  HashMap<Formula, std::size_t> uses;
  for (const Transition &rule : steps.rules) {
    if (rule.from != location) continue;
    const Effect effect = effect_of(context, rule.constraint, steps.arguments(location));
    for (const Cube &some : {change_atoms(context.terms, effect, steps.arguments(location)),
                             guard_atoms(context.terms, effect, steps.arguments(location))})
      for (const Formula atom : some)
        if (uses[atom.positive()]++ == 0) atoms.push_back(atom.positive());
  }
  std::ranges::stable_sort(atoms, std::greater(), [&](Formula atom) { return uses.at(atom); });
  return atoms;
}

/// Splits the node into a few that have level steps, and says whether it did.
bool split_by(const Context &context, Probe &probe, Argument &argument, std::size_t node, const Cube &atoms) {
  constexpr std::size_t most_parts = 6;
  std::vector<std::size_t> parts{node};
  bool any = false;
  for (const Formula atom : atoms) {
    for (std::size_t i = 0, count = parts.size(); i < count && parts.size() < most_parts; ++i) {
      const Argument::Node &part = argument.nodes()[parts[i]];
      const Formula states = context.terms.conjunction({part.region, part.invariant});
      if (!probe.possible(states, atom) || !probe.possible(states, !atom)) continue;
      parts.push_back(argument.split(probe, parts[i], atom));
      any = true;
    }
    std::erase_if(parts, [&](std::size_t part) {
      return std::ranges::none_of(
          argument.edges(), [&](const Argument::Edge &edge) { return edge.from == part && !edge.level.is_false(); });
    });
  }
  return any;
}

} // namespace

std::optional<Proof> run_ranks(const Task &task) {
  constexpr std::uint64_t effort_for_phases = 10000000, effort_for_invariants = 50000000;
  const Context &context = task.context;
  Argument argument = task.argument;
  Probe probe(context);
  Ranker ranker(context, argument);
  while (!ranker.run(effort_for_phases)) {
    bool refined = false;
    for (const Argument::Component &component : argument.components()) {
      task.say("no rank for " + std::to_string(component.nodes.size()) + " nodes with " +
               std::to_string(component.edges.size()) + " edges");
      for (std::size_t i = 0; i < component.nodes.size(); ++i) {
        const Cube atoms = deciding_atoms(context, component.steps, static_cast<LocationId>(i));
        refined = split_by(context, probe, argument, component.nodes[i], atoms) || refined;
      }
    }
    if (!refined) return std::nullopt;
    ++context.statistics.counter("termination.refinements");
    if (argument.components().empty()) break;
    if (task.settings.options.invariants) find_invariants(context, argument, effort_for_invariants);
  }
  return task.compact.lifted(context, argument.proof());
}

} // namespace trawl::temporal
