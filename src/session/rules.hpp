// Z3's rules and queries mean the least relations, as in Datalog. Horn clauses mean the same only without negation.
#pragma once

#include "src/format/smtlib/reader.hpp"

namespace trawl::session {

/// Throws `Unsupported` unless the formula is a rule whose meaning is that of Horn clauses. The negation of a query's
/// goal is such a rule too.
void require_rule(const smtlib::Reader &reader, syntax::Term rule);

} // namespace trawl::session
