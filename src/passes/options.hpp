#pragma once

#include "solver/base/option_table.hpp"

namespace trawl {

// clang-format off
#define TRAWL_SIMPLIFY_OPTIONS(FLAG, NUMBER, CHOICE) \
  FLAG(ranges, "simplify.ranges", true, "drop the range of a bit-vector that a clause only copies from a premise") \
  FLAG(records, "simplify.records", true, "replace records by their fields") \
  FLAG(ledgers, "simplify.ledgers", true, "drop predicates that only list what is written to an array") \
  FLAG(counters, "simplify.counters", true, "give a predicate a copy for each value of its program counter") \
  FLAG(prune, "simplify.prune", true, "remove unreachable and useless clauses") \
  FLAG(equalities, "simplify.equalities", true, "eliminate the locals that a constraint defines") \
  FLAG(trivial, "simplify.trivial", true, "drop constraints that some value of a local always satisfies") \
  FLAG(unguard, "simplify.unguard", true, "drop the guard of a definition whose variable is used only under it") \
  FLAG(bounds, "simplify.bounds", true, "merge bounds, and decide the atoms that they cover") \
  FLAG(flags, "simplify.flags", true, "turn integer locals with two values into Booleans") \
  FLAG(factor, "simplify.factor", true, "move what all cases of a disjunction say out of it") \
  FLAG(resolve, "simplify.resolve", false, "eliminate locals by Fourier-Motzkin where that is exact and adds nothing") \
  FLAG(chain, "simplify.chain", true, "chain linear paths") \
  FLAG(joins, "simplify.joins", false, "chain into a predicate with several predecessors too") \
  FLAG(inlining, "simplify.inline", true, "inline predicates that have no self-loop") \
  FLAG(inline_heads, "simplify.inline-heads", true, "inline the heads of outer loops too") \
  NUMBER(growth, "simplify.growth", 300, 0, 100000, "percent by which inlining may grow the constraints") \
  NUMBER(premises, "simplify.premises", 4, 1, 1000, "premises that inlining may pile up in one clause") \
  FLAG(merge, "simplify.merge", true, "merge parallel clauses into a disjunction") \
  FLAG(constants, "simplify.constants", true, "remove arguments that are constant or equal to another") \
  FLAG(functions, "simplify.functions", true, "remove arguments that all clauses define as one function of others") \
  FLAG(implied, "simplify.implied", true, "drop guards of a loop that all incoming clauses ensure") \
  FLAG(slice, "simplify.slice", true, "remove arguments outside the cone of influence of the guards") \
  FLAG(inputs, "simplify.inputs", true, "turn arguments that no head constrains into locals") \
  FLAG(share, "simplify.share", true, "give copied arguments the same state variable") \
  FLAG(sink, "simplify.sink", true, "move the definitions of quotients to where they are used") \
  NUMBER(rounds, "simplify.rounds", 12, 1, 100, "most rounds of all passes")
// clang-format on

struct SimplifyOptions {
  TRAWL_OPTIONS(TRAWL_SIMPLIFY_OPTIONS)
};

} // namespace trawl
