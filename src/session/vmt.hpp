// The properties of a transition system in VMT-LIB: from their terms to checked answers.
#pragma once

#include "src/kernel/verdict.hpp"
#include "src/pipeline/configuration.hpp"
#include "src/session/script.hpp"
#include "src/syntax/machine.hpp"

namespace trawl::session {

struct PropertyAnswer {
  enum class Kind { safe, unsafe, unknown };

  Kind kind = Kind::unknown;
  /// Why it is `unknown`, or else why a witness that was wanted is missing.
  std::string reason = {};
  std::optional<syntax::MachineWitness> witness = {};

  /// With its end.
  const char *line() const { return kind == Kind::safe ? "safe\n" : kind == Kind::unsafe ? "unsafe\n" : "unknown\n"; }
};

struct PropertySettings {
  const Configuration &options;
  bool wants_witness = false;
  /// Is told of an answer that only waits for optional work, and of `unknown` if a check refutes it. One of the
  /// engines' threads may call it.
  std::function<void(const PropertyAnswer &)> on_standing = {};
};

/// The kernel checks each witness: under `solve.check` to the end, and else as `portfolio.check` says. The answer is
/// `unknown` at a limit, and for what we do not decide. Throws `InputError` past a limit on the input.
PropertyAnswer decide_claim(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                            const PropertySettings &settings);

/// The kernel's verdict on a witness from anywhere. Lets `Interrupted` through.
kernel::Verdict check_witness(const Context &context, syntax::Terms &terms, const syntax::Claim &claim,
                              const syntax::MachineWitness &witness);

/// Decides all the properties, and responds with their answers at once. Until then, the responder presumes what a limit
/// would leave of them.
void respond_to_properties(const Context &context, syntax::Terms &terms, const syntax::Specification &specification,
                           const Configuration &options, bool with_witnesses, Responder &responder);
/// Responds with the verdict on each saved witness, or only on those of one property. Says whether all are valid.
bool respond_to_witnesses(const Context &context, syntax::Terms &terms, const syntax::Specification &specification,
                          format::Input &saved, std::optional<std::size_t> property, Responder &responder);

} // namespace trawl::session
