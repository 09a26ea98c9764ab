// A run of TRL in the paper's words, for `-v` and `-vv`, and in counts for `--stats`.
#pragma once

#include "src/engine/unroll/learning_unrolling.hpp"

namespace trawl {

/// π1 for the transition formula, π2 for the first learned relation, and so on.
std::string relation_name(RelationId id);

void narrate_problem(const Task &task, const SafetyProblem &problem);
void narrate_trace(const Task &task, const Trace &trace);
void narrate_relation(const Task &task, RelationId id, const Relation &relation);
void narrate_blocking(const Task &task, Loop loop, const LearningUnrolling::Cover &cover, bool redundant);
void narrate_exhaustion(const Task &task, Step depth);

} // namespace trawl
