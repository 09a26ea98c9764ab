#pragma once

#include "solver/base/context.hpp"
#include "src/engine/core/safety_problem.hpp"

namespace trawl {

/// An inductive invariant without extra variables for a forward problem that is safe, from the states after each of its
/// first steps. It needs that a few steps reach them all, and that equations define what each step forgets. That is so
/// for a protocol of some rounds whose state keeps its messages.
std::optional<Formula> invariant_from_images(const Context &context, const SafetyProblem &problem);

} // namespace trawl
