#include "tests/fuzz/systems_target.hpp"

#include "src/format/ari/proof_text.hpp"
#include "src/format/ari/reader.hpp"
#include "src/format/vmt/reader.hpp"
#include "src/format/vmt/witness_text.hpp"
#include "src/session/termination.hpp"
#include "src/session/vmt.hpp"

namespace trawl::fuzz {
namespace {

constexpr std::uint64_t effort = 300000;

/// Answers only what the kernel confirms, and keeps the internal errors that engines report.
struct Watched {
  Watched() {
    options.solve.check = true;
    options.solve.settings.jobs = 1;
    options.solve.settings.on_fault = [this](const std::string &fault) { faults += fault; };
  }
  void require_no_fault() const {
    if (!faults.empty()) throw std::logic_error(faults);
  }

  Configuration options;
  std::string faults;
};

} // namespace

void decide_ari(const Context &context, std::string_view problem, std::optional<std::string_view> witness,
                const format::Limits &limits) {
  using Kind = session::TerminationAnswer::Kind;
  syntax::Terms terms;
  const syntax::TransitionSystem system =
      ari::read_system(terms, *format::open_text(problem, limits), context.budget, limits);
  context.budget.limit_ticks(effort);
  std::optional<syntax::TransitionProof> saved;
  if (witness) saved = ari::read_proof(terms, system, *format::open_text(*witness, limits), context.budget, limits);
  const bool is_valid = saved && session::check_proof(context, terms, system, *saved).is_valid();
  const Watched run;
  const session::TerminationAnswer answer = session::decide_termination(context, terms, system, run.options);
  run.require_no_fault();
  if (is_valid && answer.kind != Kind::maybe && answer.proof && answer.proof->index() != saved->index())
    throw std::logic_error("the kernel confirms both answers");
}

void decide_vmt(const Context &context, std::string_view problem, std::optional<std::string_view> witness,
                const format::Limits &limits) {
  syntax::Terms terms;
  const syntax::Specification system =
      vmt::read_specification(terms, *format::open_text(problem, limits), context.budget, limits);
  context.budget.limit_ticks(effort);
  const Watched run;
  const auto decide = [&](const syntax::Claim &claim) {
    session::PropertyAnswer answer = session::decide_claim(context, terms, claim, {run.options, true});
    run.require_no_fault();
    return std::move(answer.witness);
  };
  if (!witness) {
    for (const auto &[index, property] : system.properties) decide(claim_of(terms, system, index));
    return;
  }
  for (const vmt::Saved &saved :
       vmt::read_witnesses(terms, system, *format::open_text(*witness, limits), context.budget, limits)) {
    if (!session::check_witness(context, terms, saved.claim, saved.witness).is_valid()) continue;
    if (const auto found = decide(saved.claim); found && found->index() != saved.witness.index())
      throw std::logic_error("the kernel confirms both answers");
  }
}

} // namespace trawl::fuzz
