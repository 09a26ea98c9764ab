// The question whether a transition system terminates: from its terms to a checked answer.
#pragma once

#include "src/format/recognise.hpp"
#include "src/kernel/verdict.hpp"
#include "src/pipeline/configuration.hpp"
#include "src/session/script.hpp"
#include "src/syntax/transitions.hpp"

namespace trawl::session {

/// A system in the ARI format, or that of a script's linear Horn clauses. Throws `InputError`.
syntax::TransitionSystem read_transitions(const Context &context, syntax::Terms &terms, format::Input &input,
                                          format::Language language, const format::Limits &limits = {});

struct TerminationAnswer {
  enum class Kind { yes, no, maybe };

  Kind kind = Kind::maybe;
  /// After `maybe`: why, for users.
  std::string reason = {};
  /// Otherwise. It is missing only if the input has no words for it.
  std::optional<syntax::TransitionProof> proof = {};

  /// The first line of the output, with its end.
  const char *line() const { return kind == Kind::yes ? "YES\n" : kind == Kind::no ? "NO\n" : "MAYBE\n"; }
};

/// Is told of an answer that only waits for an optional check, and of `maybe` if that refutes it.
using StandingAnswer = std::function<void(const TerminationAnswer &)>;

/// The kernel checks each proof: under `solve.check` to the end, and else as `portfolio.check` says. At a limit the
/// answer is `maybe`. Throws `InputError` for what cannot be lowered.
TerminationAnswer decide_termination(const Context &context, syntax::Terms &terms,
                                     const syntax::TransitionSystem &system, const Configuration &options,
                                     const StandingAnswer &on_standing = {});

/// The kernel's verdict on a proof from anywhere. Lets `Interrupted` through.
kernel::Verdict check_proof(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &system,
                            const syntax::TransitionProof &proof);

/// Decides, and responds with the answer. Until then, the responder presumes what a limit would leave of it.
void respond_to_termination(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &system,
                            const Configuration &options, bool with_proof, Responder &responder);
/// Responds with the verdict on a saved proof, and says whether it is valid.
bool respond_to_proof(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &system,
                      const syntax::TransitionProof &proof, Responder &responder);

} // namespace trawl::session
