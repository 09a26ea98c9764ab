#pragma once

#include "src/session/vmt.hpp"

namespace trawl::session {

/// The part of `decide_claim` for live claims: termination, with the bad steps as the fair ones. It lets `Unsupported`
/// and `Interrupted` through.
PropertyAnswer decide_live(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                           const PropertySettings &settings);

} // namespace trawl::session
