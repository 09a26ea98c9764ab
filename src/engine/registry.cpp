#include "src/engine/registry.hpp"

#include "src/engine/abmc/abmc.hpp"
#include "src/engine/bmc/bmc.hpp"
#include "src/engine/core/variant.hpp"
#include "src/engine/explore/explore.hpp"
#include "src/engine/forward/forward.hpp"
#include "src/engine/imc/imc.hpp"
#include "src/engine/invariants/analysis.hpp"
#include "src/engine/lawi/lawi.hpp"
#include "src/engine/pa/pa.hpp"
#include "src/engine/pdkind/pdkind.hpp"
#include "src/engine/pdr/pdr.hpp"
#include "src/engine/reduce/reduction.hpp"
#include "src/engine/samples/samples.hpp"
#include "src/engine/tpa/tpa.hpp"
#include "src/engine/trl/restarts.hpp"
#include "src/transform/list.hpp"
#include "src/transform/support/kinds.hpp"

#include <algorithm>

namespace trawl {
namespace {

constexpr auto any_rules = takes_any<RuleSystem>;

Registry searching_engines() {
  using Way = EngineOptions::direction_choice;
  using enum Trait;
  return {
      {"invariants",
       "",
       "the cheap invariants",
       find_invariants,
       8,
       any_rules,
       {prepares},
       [](const EngineOptions &options) { return options.invariants; }},
      {"trl",
       "trl",
       "forward TRL",
       run_forward_trl,
       4,
       needs_linear,
       {},
       [](const EngineOptions &options) { return options.direction != Way::backward; }},
      {"pdr", "pdr", "PDR", run_pdr, 8, any_rules, {lemmas}},
      {"trl-backward",
       "trl",
       "backward TRL",
       run_backward_trl,
       2,
       needs_linear,
       {},
       [](const EngineOptions &options) { return options.direction != Way::forward; }},
      {"bmc", "bmc", "BMC", run_bmc, 3, needs_linear, {bounded}},
      {"kind", "kind", "k-induction", run_kind, 2, needs_linear, {induction}},
      {"abmc", "abmc", "ABMC", run_abmc, 1, needs_linear, {shortcuts}},
      {"bmc-trees", "bmc", "BMC over trees", run_tree_bmc, 2, needs_branching, {bounded}},
      {"samples", "samples", "the invariants from sampled states", run_samples, 150, needs_heap},
      {"offset-samples", "samples", "the invariants from samples of arrays at different bases", run_offset_samples, 12,
       needs_plain_arrays},
  };
}

EngineEntry as_engine(const transform::OfRules *reduction) {
  const auto &schedule = reduction->schedule;
  return {.name = reduction->name,
          .family = schedule.family,
          .title = reduction->title,
          .run = [reduction](const Task &task) { return run_reduction(*reduction, task); },
          .share = schedule.share,
          .objection = reduction->objection,
          .traits = schedule.traits | Traits{Trait::transforms}};
}

/// All but the first two have no share, and so run on spare cores.
Registry later_engines() {
  const auto variant_of_pdr = [](const char *name, const char *title, const char *settings) {
    return EngineEntry{name, "", title, with_options(run_pdr, settings), 0, any_rules, {Trait::lemmas}};
  };
  return {
      {"explore", "forward", "symbolic execution", run_explore, 12, needs_program_over_numbers, {Trait::enumeration}},
      {"forward", "forward", "the search over reachable states", run_forward, 2, needs_linear, {Trait::enumeration}},
      {"pdkind", "pdkind", "property-directed k-induction", run_pdkind, 0, needs_linear},
      {"imc", "imc", "interpolation-based model checking", run_imc, 0, needs_linear},
      {"pa", "pa", "predicate abstraction", run_predicate_abstraction, 0},
      variant_of_pdr("pdr-plain", "PDR without Farkas sums or quantifiers",
                     "seed=1 pdr.farkas=false pdr.quantify=false"),
      {"tpa", "tpa", "transition power abstraction", run_tpa, 0, needs_linear},
      variant_of_pdr("pdr-deep", "PDR that pursues every obligation", "seed=2 pdr.requeue=1 pdr.gas=50"),
      {"lawi", "lawi", "lazy abstraction with interpolants", run_lawi, 0, needs_linear},
      variant_of_pdr("pdr-lower", "PDR that projects by lower bounds", "seed=4 project.bound=lower search.phase=first"),
      variant_of_pdr("pdr-upper", "PDR that projects by upper bounds", "seed=5 project.bound=upper project.sip=all"),
  };
}

/// For an engine of `--engine` whose members all have other names: their shares together, divided as the defaults are.
Option share_of_family(const Registry &registry, const std::string &family, EngineOptions &options) {
  std::vector<std::pair<std::string, std::int64_t>> members;
  std::string names;
  for (const EngineEntry &entry : registry) {
    if (entry.family != family) continue;
    members.emplace_back(entry.name, std::max<std::int64_t>(entry.share, 1));
    names += (names.empty() ? "portfolio." : " and portfolio.") + entry.name;
  }
  const auto get = [members, &options] {
    std::int64_t total = 0;
    for (const auto &[name, weight] : members) total += options.shares.at(name);
    return total;
  };
  const auto set = [members, &options](std::int64_t total) {
    std::int64_t weights = 0;
    for (const auto &[name, weight] : members) weights += weight;
    for (const auto &[name, weight] : members) {
      const std::int64_t share = (total * weight + weights - 1) / weights;
      options.shares[name] = share;
      options.chosen.insert("portfolio." + name);
      total -= share;
      weights -= weight;
    }
  };
  return {"portfolio." + family,
          "the shares of --engine " + family + " together: " + names,
          0,
          greatest_share,
          {},
          get,
          set};
}

} // namespace

Profile profile_of(const RuleSystem &system) {
  constexpr std::size_t large_system = 2000;
  if (std::ranges::any_of(system.state, &Var::is_real)) return Profile::reals;
  if (std::ranges::any_of(system.state, &Var::is_compound)) return Profile::compound;
  return system.is_linear() && size_of(system) >= large_system ? Profile::large : Profile::general;
}

Registry built_in_engines() {
  Registry engines = searching_engines();
  std::ranges::transform(transform::of_rules, std::back_inserter(engines), as_engine);
  std::ranges::move(later_engines(), std::back_inserter(engines));
  const std::map<Profile, std::map<std::string, std::int64_t>> shares{
      // Real systems are mostly protocols, which induction and PDR prove, and whose loops TRL cannot shorten.
      {Profile::reals,
       {{"invariants", 3},
        {"trl", 1},
        {"trl-backward", 1},
        {"bmc", 2},
        {"kind", 16},
        {"pdr", 12},
        {"locations", 20},
        {"explore", 80},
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
        {"locations", 20},
        {"explore", 80},
        {"counters", 3},
        {"forward", 1}}},
      {Profile::compound, {{"counters", 0}, {"phases", 0}, {"polynomials", 0}, {"forward", 0}}}};
  const auto entry = [&](const std::string &name) -> EngineEntry & {
    const auto found = std::ranges::find(engines, name, &EngineEntry::name);
    if (found == engines.end()) throw std::logic_error("the registry has no engine " + name);
    return *found;
  };
  for (const auto &[profile, own] : shares)
    for (const auto &[name, share] : own) entry(name).shares.emplace(profile, share);
  // BMC keeps its share: a counterexample that only it finds may lie at any depth.
  entry("kind").rounds = "bmc.depth";
  for (const char *name : {"trl", "trl-backward"}) entry(name).rounds = "trl.relations";
  entry("abmc").rounds = "abmc.accelerations";
  return engines;
}

std::vector<std::string> engine_names(const Registry &registry) {
  std::vector<std::string> names{"auto"};
  for (const EngineEntry &entry : registry)
    if (!entry.family.empty() && std::ranges::count(names, entry.family) == 0) names.push_back(entry.family);
  return names;
}

void declare_shares(const Registry &registry, EngineOptions &options, OptionTable &table) {
  for (const EngineEntry &entry : registry) {
    if (entry.traits.has(Trait::prepares)) continue;
    const bool has_other_name =
        !entry.family.empty() && std::ranges::count(registry, entry.family, &EngineEntry::name) == 0;
    if (has_other_name && &entry == &*std::ranges::find(registry, entry.family, &EngineEntry::family))
      table.add(share_of_family(registry, entry.family, options));
    table.add(options.shares.try_emplace(entry.name, entry.share).first->second, ("portfolio." + entry.name).c_str(),
              ("share of the time for " + entry.title).c_str(), 0, greatest_share, "");
  }
}

} // namespace trawl
