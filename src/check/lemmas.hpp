#pragma once

#include "solver/base/context.hpp"
#include "src/kernel/verdict.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::check {

/// Has `src/induction` plan a proof of each assertion in the model, within the ticks, and leads the kernel through the
/// plan.
kernel::Verdict check_with_lemmas(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                                  const syntax::Model &model, std::uint64_t ticks);

} // namespace trawl::check
