#include "src/api/trawl/vmt.hpp"

#include "src/api/access.hpp"
#include "src/format/vmt/reader.hpp"
#include "src/format/vmt/witness_text.hpp"
#include "src/session/vmt.hpp"

namespace trawl::api {

struct VmtSolver::Impl {
  explicit Impl(Access::Owner context) : owner(std::move(context)) {}

  Access::Owner owner;
  syntax::Terms terms;
  syntax::Specification system;
  syntax::Claim claim;
  session::PropertyAnswer answer;
};

VmtSolver::VmtSolver(const Context &context, const std::string &text)
    : impl_(std::make_unique<Impl>(Access::owner(context))) {
  try {
    const Limited limited(*impl_->owner);
    impl_->system = vmt::read_specification(impl_->terms, *format::open_text(text), impl_->owner->context.budget);
  } catch (const syntax::InputError &error) {
    const bool is_unsupported = dynamic_cast<const syntax::Unsupported *>(&error) != nullptr;
    throw std::invalid_argument(error.located("<input>") + (is_unsupported ? " is not supported" : ""));
  }
}

VmtSolver::VmtSolver(VmtSolver &&) noexcept = default;
VmtSolver &VmtSolver::operator=(VmtSolver &&) noexcept = default;
VmtSolver::~VmtSolver() = default;

std::vector<std::size_t> VmtSolver::properties() const {
  std::vector<std::size_t> indices;
  indices.reserve(impl_->system.properties.size());
  for (const auto &[index, property] : impl_->system.properties) indices.push_back(index);
  return indices;
}

Safety VmtSolver::solve(std::size_t property) {
  using enum session::PropertyAnswer::Kind;
  if (!impl_->system.properties.contains(property)) throw std::invalid_argument("there is no such property");
  const Limited limited(*impl_->owner);
  try {
    impl_->claim = claim_of(impl_->terms, impl_->system, property);
    impl_->answer =
        session::decide_claim(impl_->owner->context, impl_->terms, impl_->claim, {impl_->owner->owned().options, true});
  } catch (const syntax::InputError &error) {
    impl_->answer = {.reason = error.located("<input>")};
  }
  return impl_->answer.kind == safe ? Safety::safe : impl_->answer.kind == unsafe ? Safety::unsafe : Safety::unknown;
}

std::string VmtSolver::reason() const { return impl_->answer.witness ? "" : impl_->answer.reason; }

std::string VmtSolver::witness() const {
  require(impl_->answer.witness.has_value(), "there is no witness");
  return vmt::witness_text(impl_->terms, impl_->claim, *impl_->answer.witness);
}

std::optional<std::string> VmtSolver::check(const std::string &witnesses) {
  const Limited limited(*impl_->owner);
  const trawl::Context &context = impl_->owner->context;
  try {
    for (const auto &[claim, witness] :
         vmt::read_witnesses(impl_->terms, impl_->system, *format::open_text(witnesses), context.budget))
      if (const kernel::Verdict verdict = session::check_witness(context, impl_->terms, claim, witness);
          !verdict.is_valid())
        return verdict.reason;
    return std::nullopt;
  } catch (const syntax::InputError &error) {
    return error.located("<witness>");
  } catch (const Interrupted &limit) {
    return limit.what();
  }
}

} // namespace trawl::api
