#pragma once

#include "solver/base/option_table.hpp"

#include <map>

namespace trawl {

// clang-format off
#define TRAWL_SOLVER_OPTIONS(FLAG, NUMBER, CHOICE) \
  NUMBER(seed, "seed", 0, 0, 2000000000, "seed of all random choices") \
  FLAG(substitute, "solver.substitute", true, "eliminate variables that a script defines before its first check") \
  FLAG(commit, "solver.commit", true, "turn frames that last into unit clauses") \
  FLAG(reuse, "solver.reuse", true, "keep encodings and lemmas over a pop") \
  FLAG(by_offset, "solver.offset", true, "instantiate relations by offset, without renaming them") \
  FLAG(self_check, "solver.self-check", false, "evaluate every model and verify every simplex conflict") \
  NUMBER(garbage, "solver.garbage", 5000, 0, 1000000000, "dead variables tolerated before a rebuild") \
  FLAG(relevancy, "search.relevancy", true, "give the simplex only the atoms that justify the assertions") \
  FLAG(polarity, "search.polarity", true, "encode each gate only in the directions that occur") \
  FLAG(flatten, "search.flatten", true, "encode a short disjunction under a conjunction as one clause, with no variable") \
  FLAG(sleep, "search.sleep", true, "leave a disjunction undecided while one of its Booleans can stay false") \
  FLAG(early_exit, "search.early-exit", true, "stop once the assertions are justified, leaving the rest unassigned") \
  CHOICE(decide, "search.decide", mixed, "who decides: the formula's structure, CaDiCaL, or both in turn", structure, cadical, mixed) \
  NUMBER(decide_turn, "search.turn", 50, 1, 1000000, "backtracks in the structure's turn to decide; CaDiCaL's turn has seven times as many") \
  CHOICE(phase, "search.phase", values, "which disjunct to try: the first, the last to hold, or by the simplex's values", first, saved, values) \
  FLAG(hints, "search.hints", true, "follow the phases that an engine suggests") \
  CHOICE(pivot, "simplex.pivot", sparse, "entering variable: shortest column, or least index", sparse, bland) \
  NUMBER(bland_after, "simplex.bland-after", 200, 0, 1000000, "pivots beyond the row count before Bland's rule") \
  FLAG(lazy_rows, "simplex.lazy-rows", true, "drop rows without bounds from the tableau") \
  FLAG(bound_clauses, "lia.bound-clauses", true, "binary clauses between neighbouring bounds") \
  NUMBER(halve, "lia.halve", 3, 0, 1000000, "conflicts after which an equality is explained as two inequalities (0: never)") \
  NUMBER(stones, "lia.stones", 200, 0, 1000000, "conflicts in one check after which recurring parts of conflicts become atoms (0: never)") \
  FLAG(weaken, "lia.weaken", true, "explain a conflict by the weakest bounds that suffice") \
  NUMBER(propagate, "lia.propagate", 4, 0, 100, "longest sum over which bounds propagate (0: none)") \
  FLAG(gcd_test, "lia.gcd", true, "the GCD test on rows") \
  FLAG(patch, "lia.patch", true, "repair fractions by moving nonbasic variables") \
  FLAG(shadows, "lia.shadows", true, "eliminate variables exactly where that adds no inequality") \
  FLAG(basis, "lia.basis", true, "branch in a basis that LLL has fitted to the inequalities") \
  FLAG(cube, "lia.cube", true, "look for a point by rounding the centre of a unit cube") \
  CHOICE(branch, "lia.branch", narrow, "branch on the narrowest range, the first variable or a random one", narrow, first, random) \
  NUMBER(nodes, "lia.nodes", 40, 0, 100000, "nodes of branch and bound inside one integer check") \
  NUMBER(cuts, "lia.cuts", 4, 1, 100, "one split in this many is a cut from a proof") \
  FLAG(blast_scripts, "words.blast-scripts", true, "make the bit-vectors of a script in a QF_ logic Booleans, not integers") \
  CHOICE(sip, "project.sip", solver, "implicants: every true literal, or one branch of each disjunction, or the search's branch", all, branch, solver) \
  CHOICE(mbp, "project.mbp", cooper, "model-based projection", cooper) \
  CHOICE(mbp_bound, "project.bound", fewer, "the bound that mbp substitutes: lower, upper, or the side with fewer", lower, upper, fewer)
// clang-format on

struct SolverOptions {
  TRAWL_OPTIONS(TRAWL_SOLVER_OPTIONS)

  /// CaDiCaL's own options, where they differ from our choices.
  std::map<std::string, int> cadical;
  /// Adds those of CaDiCaL's options that are safe to change, as "cadical.NAME".
  void declare_cadical(OptionTable &table);
};

} // namespace trawl
