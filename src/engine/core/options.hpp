#pragma once

#include "solver/base/option_table.hpp"

#include <map>
#include <set>

namespace trawl {

// clang-format off
#define TRAWL_ENGINE_OPTIONS(FLAG, NUMBER, CHOICE) \
  FLAG(invariants, "invariants.first", true, "look for cheap invariants and give them to the engines") \
  FLAG(congruences, "invariants.congruences", true, "congruences among the cheap invariants") \
  FLAG(frozen, "invariants.frozen", true, "among them, what a fact says of the arguments that no loop changes") \
  CHOICE(direction, "trl.direction", both, "unroll from the initial states, the error states or both", forward, backward, both) \
  CHOICE(tp, "trl.tp", recurrences, "transitive projection", recurrences) \
  CHOICE(project, "trl.project", traces, "eliminate the extra variables of every transition on a trace, or only of loops", traces, loops) \
  FLAG(transitivity, "trl.transitivity", true, "forbid a learned relation twice in a row") \
  FLAG(skip_once, "trl.skip-once", false, "learn nothing from a loop that cannot run twice") \
  FLAG(backward_congruences, "trl.backward-congruences", true, "keep divisibility in the relations of a backward run") \
  FLAG(split_signs, "trl.signs", true, "split a loop on the sign of each change that is not constant") \
  FLAG(keep_transitive, "trl.keep", true, "keep those literals of a loop that are transitive") \
  FLAG(refine, "trl.refine", true, "strengthen or withdraw the relation that makes an error trace spurious") \
  FLAG(restart, "trl.restart", true, "start afresh with other projections when a run is stuck") \
  FLAG(rewind, "trl.rewind", true, "backtrack to the initial states after learning a relation") \
  NUMBER(block_length, "trl.block-everywhere", 1, 0, 1000, "block loops up to this length at every step at once") \
  FLAG(block_older, "trl.block-older", false, "block a loop of one step by older learned relations too") \
  CHOICE(cover, "trl.cover", relation, "block a loop by all of a relation without extra variables, or by its implicant", relation, implicant) \
  FLAG(check_relations, "trl.self-check", false, "verify each learned relation and blocking clause, as debug builds do") \
  FLAG(exponential, "accelerate.exponential", true, "accelerate updates that multiply, such as x' = 2x + 1") \
  FLAG(slice, "pdr.slice", true, "leave definitions that an obligation does not need out of its predecessors") \
  FLAG(farkas, "pdr.farkas", true, "generalise lemmas by Farkas combinations of their literals") \
  FLAG(subsume, "pdr.subsume", true, "try the convex closure of similar lemmas") \
  FLAG(concretize, "pdr.concretize", true, "split an obligation whose lemmas differ in their coefficients") \
  FLAG(conjecture, "pdr.conjecture", true, "try an obligation without the bound that keeps blocking it") \
  FLAG(quantify, "pdr.quantify", true, "generalise a lemma about one element of an array to a range of them") \
  NUMBER(requeue, "pdr.requeue", 2, 0, 100, "on one level in this many, pursue blocked obligations further up (0: never)") \
  NUMBER(gas, "pdr.gas", 10, 0, 1000, "predecessors that one guess may explore") \
  NUMBER(entry, "portfolio.entry", 400, 0, 100000, "on large linear rules, ticks a node that an engine pays to begin") \
  NUMBER(rounds, "portfolio.rounds", 16, 0, 1000000, "rounds without an answer after which an unrolling engine loses half its share (0: never)") \
  NUMBER(reserves, "portfolio.reserves", 500, 0, 1000000, "million ticks after which the engines without a share get one (0: never)") \
  FLAG(check, "portfolio.check", true, "before sat, build the model and check it, as far as a budget goes") \
  NUMBER(check_effort, "portfolio.check-effort", 200, 0, 1000000, "that budget, in percent of the ticks for solving plus ten million") \
  FLAG(verify, "portfolio.verify", true, "if no check confirms the model, let a fresh solver verify the invariants at hand") \
  FLAG(cooperate, "portfolio.cooperate", true, "give the invariants that PDR proves to the other engines")
// clang-format on

struct EngineOptions {
  TRAWL_OPTIONS(TRAWL_ENGINE_OPTIONS)

  /// By the engine's name, where it differs from the registry's.
  std::map<std::string, std::int64_t> shares;
  /// The names of all options that the user has set, the solver's too. Engines that vary options leave these alone.
  std::set<std::string, std::less<>> chosen;
};

} // namespace trawl
