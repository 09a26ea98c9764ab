#include "src/api/trawl/termination.hpp"

#include "src/api/access.hpp"
#include "src/format/ari/proof_text.hpp"
#include "src/session/termination.hpp"

namespace trawl::api {

struct TerminationSolver::Impl {
  explicit Impl(Access::Owner context) : owner(std::move(context)) {}

  Access::Owner owner;
  syntax::Terms terms;
  syntax::TransitionSystem system;
  session::TerminationAnswer answer;
};

TerminationSolver::TerminationSolver(const Context &context, const std::string &text)
    : impl_(std::make_unique<Impl>(Access::owner(context))) {
  try {
    const Limited limited(*impl_->owner);
    const auto [language, input] = format::recognise(format::open_text(text));
    impl_->system = session::read_transitions(impl_->owner->context, impl_->terms, *input, language);
  } catch (const syntax::Unsupported &construct) {
    throw std::invalid_argument(construct.located("<input>") + " is not supported");
  } catch (const syntax::InputError &error) {
    throw std::invalid_argument(error.located("<input>"));
  }
}

TerminationSolver::TerminationSolver(TerminationSolver &&) noexcept = default;
TerminationSolver &TerminationSolver::operator=(TerminationSolver &&) noexcept = default;
TerminationSolver::~TerminationSolver() = default;

Terminates TerminationSolver::solve() {
  using enum session::TerminationAnswer::Kind;
  const Limited limited(*impl_->owner);
  try {
    impl_->answer =
        session::decide_termination(impl_->owner->context, impl_->terms, impl_->system, impl_->owner->owned().options);
  } catch (const syntax::InputError &error) {
    impl_->answer = {.reason = error.located("<input>")};
  }
  return impl_->answer.kind == yes ? Terminates::yes : impl_->answer.kind == no ? Terminates::no : Terminates::maybe;
}

std::string TerminationSolver::reason() const { return impl_->answer.reason; }

std::string TerminationSolver::witness() const {
  require(impl_->answer.proof.has_value(), "there is no proof");
  return ari::proof_text(impl_->terms, *impl_->answer.proof);
}

std::optional<std::string> TerminationSolver::check(const std::string &witness) {
  const Limited limited(*impl_->owner);
  const trawl::Context &context = impl_->owner->context;
  try {
    const auto proof = ari::read_proof(impl_->terms, impl_->system, *format::open_text(witness), context.budget);
    const kernel::Verdict verdict = session::check_proof(context, impl_->terms, impl_->system, proof);
    return verdict.is_valid() ? std::nullopt : std::optional(verdict.reason);
  } catch (const syntax::InputError &error) {
    return error.located("<witness>");
  } catch (const Interrupted &limit) {
    return limit.what();
  }
}

} // namespace trawl::api
