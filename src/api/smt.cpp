#include "src/api/meanings.hpp"
#include "src/api/smt_backend.hpp"
#include "src/session/script_check.hpp"

namespace trawl::api {

struct SmtSolver::Impl {
  explicit Impl(Access::Owner context) : owner(std::move(context)), backend(normal_backend(owner)) {}

  /// Makes sure that the backend can take the formula.
  void admit(const Term &formula) {
    require_formula(owner, formula);
    if (is_typed || Access::is_normal(formula)) return;
    std::unique_ptr<SmtBackend> typed = typed_backend(owner);
    for (const std::vector<Term> &frame : frames) {
      if (&frame != &frames.front()) typed->push();
      for (const Term &assertion : frame) typed->add(assertion);
    }
    backend = std::move(typed);
    is_typed = true;
  }

  Access::Owner owner;
  std::unique_ptr<SmtBackend> backend;
  bool is_typed = false;
  /// The assertions outside any frame, and then those of each.
  std::vector<std::vector<Term>> frames = std::vector<std::vector<Term>>(1);
  /// Of the last check, until the stack changes.
  SmtBackend::Outcome outcome;
  std::vector<Term> assumptions;
};

SmtSolver::SmtSolver(const Context &context) : impl_(std::make_unique<Impl>(Access::owner(context))) {}
SmtSolver::SmtSolver(SmtSolver &&) noexcept = default;
SmtSolver &SmtSolver::operator=(SmtSolver &&) noexcept = default;
SmtSolver::~SmtSolver() = default;

void SmtSolver::push() {
  impl_->outcome = {};
  impl_->backend->push();
  impl_->frames.emplace_back();
}

void SmtSolver::pop() {
  require(impl_->frames.size() > 1, "pop without push");
  impl_->outcome = {};
  impl_->backend->pop();
  impl_->frames.pop_back();
}

void SmtSolver::add(const Term &formula) {
  impl_->outcome = {};
  impl_->admit(formula);
  impl_->backend->add(formula);
  impl_->frames.back().push_back(formula);
}

Answer SmtSolver::check(const std::vector<Term> &assumptions) {
  impl_->outcome = {};
  for (const Term &assumption : assumptions) impl_->admit(assumption);
  impl_->assumptions = assumptions;
  const Limited limited(*impl_->owner);
  try {
    impl_->outcome = impl_->backend->check(assumptions);
  } catch (const Interrupted &limit) {
    impl_->outcome = {Answer::unknown, limit.what()};
  }
  return impl_->outcome.answer;
}

std::string SmtSolver::reason() const { return impl_->outcome.reason; }

Model SmtSolver::model() const {
  require(impl_->outcome.answer == Answer::sat, "there is a model only right after sat");
  return impl_->backend->model();
}

std::vector<std::size_t> SmtSolver::core() const {
  require(impl_->outcome.answer == Answer::unsat, "there is a core only right after unsat");
  return impl_->backend->core();
}

std::string SmtSolver::obligations() const {
  require(impl_->outcome.answer != Answer::unknown, "there are obligations only right after sat or unsat");
  Language language(impl_->owner);
  Declarations declarations(language.vocabulary);
  std::vector<syntax::Assertion> assertions;
  const auto include = [&](const std::vector<Term> &formulas) {
    for (const Term &formula : formulas)
      assertions.push_back({with_constants(language, declarations, formula), assertions.size() + 1});
  };
  for (const std::vector<Term> &frame : impl_->frames) include(frame);
  include(impl_->assumptions);
  std::optional<syntax::Witness> witness;
  if (impl_->outcome.answer == Answer::sat) {
    const Model found = model();
    syntax::Model definitions;
    for (const syntax::FunctionId function : declarations.functions())
      if (const std::optional<syntax::Term> variable = language.vocabulary.variable_for(function))
        definitions.meanings.push_back({function, {}, language.typed(found.value(language.term(*variable)))});
      else
        definitions.meanings.push_back(Access::parts(found).meanings->functions.at(function));
    witness = std::move(definitions);
  }
  Scratch scratch(impl_->owner->context);
  return session::claims_text(scratch.context, language.terms, declarations.question(std::move(assertions), false),
                              witness);
}

} // namespace trawl::api
