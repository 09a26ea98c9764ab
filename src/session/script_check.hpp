// Hands the answers of a script, and saved witnesses, to the kernel or to another solver.
#pragma once

#include "src/kernel/verdict.hpp"
#include "src/session/session.hpp"

namespace trawl::session {

/// The answer that the session has just given to a plain problem, if the kernel confirms it, and otherwise `unknown`.
Session::Outcome confirmed(const Context &context, syntax::Terms &terms, const syntax::Problem &problem,
                           Session &session, Answer answer);

/// Throws `InputError` if a derivation is given for what is not Horn.
kernel::Verdict check_saved(const Context &context, syntax::Terms &terms, const Question &question,
                            const syntax::Witness &witness);

/// What the witness claims, as an SMT-LIB script. Without one, that the assertions contradict each other.
std::string claims_text(const Context &context, syntax::Terms &terms, const Question &question,
                        const std::optional<syntax::Witness> &witness);

} // namespace trawl::session
