#include "src/session/termination.hpp"

#include "src/check/toolbox.hpp"
#include "src/format/ari/proof_text.hpp"
#include "src/format/ari/reader.hpp"
#include "src/kernel/termination.hpp"
#include "src/session/proof_judge.hpp"
#include "src/session/termination_proof.hpp"
#include "src/temporal/decide.hpp"
#include "src/temporal/horn.hpp"

#include <deque>

namespace trawl::session {
namespace {

class TerminationRun {
public:
  TerminationRun(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &input,
                 const Configuration &options, const StandingAnswer &on_standing)
      : context_(context), terms_(terms), input_(input), options_(options), on_standing_(on_standing),
        clauses_(context, terms, clauses_of(terms, input)),
        system_(temporal::system_of(context.terms, clauses_.system())), start_(context.budget.spent()) {}

  TerminationAnswer run() {
    temporal::Settings settings = search_settings(options_);
    settings.judge = std::bind_front(&TerminationRun::judge, this);
    const temporal::Outcome outcome = temporal::decide(context_, system_, settings);
    return outcome.proof ? std::move(answer_) : TerminationAnswer{.reason = outcome.reason};
  }

private:
  std::optional<temporal::Objection> judge(const Context &context, const temporal::Proof &proof) {
    const bool ends = std::holds_alternative<temporal::Termination>(proof);
    answer_ = {ends ? TerminationAnswer::Kind::yes : TerminationAnswer::Kind::no};
    const auto raise = [&] {
      // The search is over, so a limit that it has just reached does not cost the answer.
      Budget unlimited;
      answer_.proof = raised(context.with(unlimited, context.statistics), clauses_, system_, proof);
    };
    const auto check = [&] { return check_proof(context, terms_, input_, *answer_.proof); };
    const auto tell = [&](bool stands) {
      if (on_standing_) on_standing_(stands ? answer_ : TerminationAnswer());
    };
    return judge_proof(context, clauses_, options_.solve, context.budget.spent() - start_, {ends, raise, check, tell});
  }

  const Context &context_;
  syntax::Terms &terms_;
  const syntax::TransitionSystem &input_;
  const Configuration &options_;
  const StandingAnswer &on_standing_;
  lower::Clauses clauses_;
  temporal::System system_;
  std::uint64_t start_;
  TerminationAnswer answer_;
};

} // namespace

syntax::TransitionSystem read_transitions(const Context &context, syntax::Terms &terms, format::Input &input,
                                          format::Language language, const format::Limits &limits) {
  if (language == format::Language::ari) return ari::read_system(terms, input, context.budget, limits);
  return transitions_of(terms, read_problem(context, terms, input, limits));
}

TerminationAnswer decide_termination(const Context &context, syntax::Terms &terms,
                                     const syntax::TransitionSystem &system, const Configuration &options,
                                     const StandingAnswer &on_standing) {
  try {
    return TerminationRun(context, terms, system, options, on_standing).run();
  } catch (const Interrupted &limit) {
    return {.reason = limit.what()};
  }
}

kernel::Verdict check_proof(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &system,
                            const syntax::TransitionProof &proof) {
  const Stopwatch stopwatch(context.statistics.timer("termination.check"));
  const check::Toolbox box(context, terms);
  if (const auto *ends = std::get_if<syntax::TerminationProof>(&proof))
    return kernel::check_termination(box.tools(), system, *ends);
  return kernel::check_nontermination(box.tools(), system, std::get<syntax::NonterminationProof>(proof),
                                      derivation_judge(context, terms));
}

void respond_to_termination(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &system,
                            const Configuration &options, bool with_proof, Responder &responder) {
  const auto text = [&](const TerminationAnswer &answer) {
    return answer.line() + (with_proof && answer.proof ? ari::proof_text(terms, *answer.proof) : "");
  };
  // The responder may still be reading one when the next is made.
  std::deque<std::string> presumed;
  TerminationAnswer answer;
  try {
    answer = decide_termination(context, terms, system, options, [&](const TerminationAnswer &standing) {
      responder.presume(presumed.emplace_back(text(standing)).c_str());
    });
    responder.respond(text(answer), true);
  } catch (...) {
    responder.presume(TerminationAnswer().line());
    throw;
  }
  if (answer.kind == TerminationAnswer::Kind::maybe)
    responder.remark("maybe: " + answer.reason);
  else if (with_proof && !answer.proof)
    throw syntax::InputError("the input has no words for the proof");
}

bool respond_to_proof(const Context &context, syntax::Terms &terms, const syntax::TransitionSystem &system,
                      const syntax::TransitionProof &proof, Responder &responder) {
  const kernel::Verdict verdict = check_proof(context, terms, system, proof);
  const std::string kind =
      std::holds_alternative<syntax::TerminationProof>(proof) ? "proof of termination" : "proof of non-termination";
  responder.respond(verdict_line(verdict, kind), true);
  return verdict.is_valid();
}

} // namespace trawl::session
