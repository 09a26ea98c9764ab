#include "src/engine/registry.hpp"

#include "src/engine/abmc/abmc.hpp"
#include "src/engine/bmc/bmc.hpp"
#include "src/engine/core/variant.hpp"
#include "src/engine/forward/forward.hpp"
#include "src/engine/imc/imc.hpp"
#include "src/engine/invariants/analysis.hpp"
#include "src/engine/lawi/lawi.hpp"
#include "src/engine/pa/pa.hpp"
#include "src/engine/pdkind/pdkind.hpp"
#include "src/engine/pdr/pdr.hpp"
#include "src/engine/reduce/cells.hpp"
#include "src/engine/reduce/folds.hpp"
#include "src/engine/reduce/linearise.hpp"
#include "src/engine/reduce/multiples.hpp"
#include "src/engine/reduce/polynomials.hpp"
#include "src/engine/reduce/reduction.hpp"
#include "src/engine/reduce/split.hpp"
#include "src/engine/tpa/tpa.hpp"
#include "src/engine/trl/restarts.hpp"

namespace trawl {
namespace {

bool always(const EngineOptions & /*options*/) { return true; }
const char *takes_any(const RuleSystem & /*system*/) { return nullptr; }
const char *needs_linear(const RuleSystem &system) {
  return system.is_linear() ? nullptr : "the engine takes no clause with several premises";
}
const char *needs_branching(const RuleSystem &system) {
  return system.is_linear() ? "the clauses are linear" : nullptr;
}

EngineEntry delegating(EngineEntry entry) {
  entry.delegates = true;
  return entry;
}

const char *needs_linear_reals(const RuleSystem &system) {
  return std::ranges::any_of(system.state, &Var::is_real) ? needs_linear(system) : "the clauses have no reals";
}
const char *needs_compounds(const RuleSystem &system) {
  return std::ranges::any_of(system.state, &Var::is_compound) ? nullptr : "the clauses have no arrays or datatypes";
}

} // namespace

Profile profile_of(const RuleSystem &system) {
  constexpr std::size_t large_system = 2000;
  if (std::ranges::any_of(system.state, &Var::is_real)) return Profile::reals;
  if (std::ranges::any_of(system.state, &Var::is_compound)) return Profile::compound;
  return system.is_linear() && size_of(system) >= large_system ? Profile::large : Profile::general;
}

Registry built_in_engines() {
  using Way = EngineOptions::direction_choice;
  Registry engines{
      {"invariants", "", "the cheap invariants", find_invariants, 8, takes_any,
       [](const EngineOptions &options) { return options.invariants; }, EngineEntry::Role::preparation},
      {"trl", "trl", "forward TRL", run_forward_trl, 4, needs_linear,
       [](const EngineOptions &options) { return options.direction != Way::backward; }},
      {"pdr", "pdr", "PDR", run_pdr, 8},
      {"trl-backward", "trl", "backward TRL", run_backward_trl, 2, needs_linear,
       [](const EngineOptions &options) { return options.direction != Way::forward; }},
      {"bmc", "bmc", "BMC", run_bmc, 3, needs_linear},
      {"kind", "kind", "k-induction", run_kind, 2, needs_linear},
      {"abmc", "abmc", "ABMC", run_abmc, 1, needs_linear},
      {"bmc-trees", "bmc", "BMC over trees", run_tree_bmc, 2, needs_branching},
      {"linear", "", "the engines on an equivalent linear system", run_linearised, 4, needs_branching, always,
       EngineEntry::Role::reduction},
      delegating({"cells", "cells", "the engines on one cell of each array", run_cells, 12, needs_compounds}),
      delegating(
          {"shared-cells", "cells", "the engines on cells with shared indices", run_shared_cells, 12, needs_compounds}),
      delegating({"folds", "folds", "the engines on the folds of datatypes", run_folds, 16, needs_compounds}),
      delegating({"counters", "split", "the engines on a location for each value of the program counters", run_counters,
                  6, needs_linear}),
      delegating(
          {"phases", "split", "the engines on a location for each phase of a loop", run_phases, 4, needs_linear}),
      delegating({"polynomials", "polynomials", "the engines on the monomials of the arguments", run_polynomials, 4,
                  needs_linear}),
      {"forward", "forward", "the search over reachable states", run_forward, 2, needs_linear},
      {"multiples", "", "acceleration on the multiples of a real unit", run_multiples, 1, needs_linear_reals, always,
       EngineEntry::Role::reduction},

      {"pdkind", "pdkind", "property-directed k-induction", run_pdkind, 0, needs_linear},
      {"imc", "imc", "interpolation-based model checking", run_imc, 0, needs_linear},
      {"pa", "pa", "predicate abstraction", run_predicate_abstraction, 0},
      {"pdr-plain", "", "PDR without Farkas sums or quantifiers",
       with_options(run_pdr, "seed=1 pdr.farkas=false pdr.quantify=false"), 0},
      {"tpa", "tpa", "transition power abstraction", run_tpa, 0, needs_linear},
      {"pdr-deep", "", "PDR that pursues every obligation", with_options(run_pdr, "seed=2 pdr.requeue=1 pdr.gas=50"),
       0},
      {"lawi", "lawi", "lazy abstraction with interpolants", run_lawi, 0, needs_linear},
      {"pdr-local", "", "PDR without global guidance",
       with_options(run_pdr, "seed=3 pdr.subsume=false pdr.conjecture=false pdr.concretize=false pdr.requeue=0"), 0},
      {"pdr-lower", "", "PDR that projects by lower bounds",
       with_options(run_pdr, "seed=4 project.bound=lower search.phase=first"), 0},
      {"pdr-upper", "", "PDR that projects by upper bounds",
       with_options(run_pdr, "seed=5 project.bound=upper project.sip=all"), 0},
      {"bmc-trees-cadical", "", "BMC over trees with CaDiCaL's decisions",
       with_options(run_tree_bmc, "seed=6 search.decide=cadical"), 0, needs_branching},
  };
  const std::map<Profile, std::map<std::string, std::int64_t>> shares{
      // Real systems are mostly protocols, which induction and PDR prove, and whose loops TRL cannot shorten.
      {Profile::reals,
       {{"invariants", 3},
        {"trl", 1},
        {"trl-backward", 1},
        {"bmc", 2},
        {"kind", 16},
        {"pdr", 12},
        {"counters", 1},
        {"phases", 0},
        {"polynomials", 0},
        {"forward", 1}}},
      // Where each call of the solver is dear, the engines that need fewest of them win.
      {Profile::large,
       {{"invariants", 3},
        {"trl", 2},
        {"trl-backward", 1},
        {"pdr", 20},
        {"bmc", 10},
        {"kind", 1},
        {"abmc", 0},
        {"counters", 3},
        {"forward", 1}}},
      {Profile::compound, {{"counters", 0}, {"phases", 0}, {"polynomials", 0}, {"forward", 0}}}};
  for (EngineEntry &entry : engines)
    for (const auto &[profile, own] : shares)
      if (own.contains(entry.name)) entry.shares.emplace(profile, own.at(entry.name));
  return engines;
}

std::vector<std::string> engine_names(const Registry &registry) {
  std::vector<std::string> names{"auto"};
  for (const EngineEntry &entry : registry)
    if (!entry.family.empty() && std::ranges::count(names, entry.family) == 0) names.push_back(entry.family);
  return names;
}

void declare_shares(const Registry &registry, EngineOptions &options, OptionTable &table) {
  constexpr std::int64_t greatest = 100;
  for (const EngineEntry &entry : registry)
    if (entry.role != EngineEntry::Role::preparation)
      table.add(options.shares.try_emplace(entry.name, entry.share).first->second, ("portfolio." + entry.name).c_str(),
                ("share of the time for " + entry.title).c_str(), 0, greatest, "");
}

} // namespace trawl
