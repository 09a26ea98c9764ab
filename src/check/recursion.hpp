#pragma once

#include "src/kernel/theory.hpp"

namespace trawl::check {

/// Suggests measures for these recursive functions and for those that they call, until the kernel admits them or the
/// candidates run out.
void admit_all(kernel::Theory &theory, std::span<const syntax::FunctionId> functions);

/// Suggests lemmas for those that are admitted: lower bounds, and that two of them differ by a constant.
void induce_lemmas(kernel::Theory &theory, std::span<const syntax::FunctionId> functions);

} // namespace trawl::check
