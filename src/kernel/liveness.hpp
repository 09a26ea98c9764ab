// Proofs that no run of a machine takes infinitely many bad steps, or that one does. docs/vmt.md has their rules.
#pragma once

#include "src/kernel/termination.hpp"
#include "src/syntax/machine.hpp"

namespace trawl::kernel {

/// Requires a live claim.
Verdict check_liveness(const Tools &tools, const syntax::Claim &claim, const syntax::MachineProof &proof);
/// For any claim.
Verdict check_counterexample(const Tools &tools, const syntax::Claim &claim, const syntax::Counterexample &run,
                             const DerivationJudge &derives);

} // namespace trawl::kernel
