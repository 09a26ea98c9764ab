#include "src/api/meanings.hpp"
#include "src/api/smt_backend.hpp"
#include "src/session/script_check.hpp"
#include "src/session/smt_session.hpp"

#include <algorithm>

namespace trawl::api {
namespace {

/// Indices are compared as integers, and the solver is poor at that if they are sums of blasted bits.
bool has_word_as_index(const syntax::Terms &terms, syntax::Term formula) {
  return std::ranges::any_of(syntax::subterms(terms, formula), [&](syntax::Term term) {
    const std::span<const syntax::Term> arguments = terms.arguments(term);
    const auto is_word = [&](syntax::Term each) { return terms.width(each) > 0; };
    if (terms.op(term) == syntax::Op::call) return std::ranges::any_of(arguments, is_word);
    return (terms.op(term) == syntax::Op::select || terms.op(term) == syntax::Op::store) && is_word(arguments[1]);
  });
}

class TypedBackend final : public SmtBackend {
public:
  explicit TypedBackend(Access::Owner owner)
      : language_(std::move(owner)), declarations_(language_.vocabulary),
        scratch_(language_.owner->context, language_.owner->context.parts),
        stores_(scratch_.context, scratch_.context.budget, true) {}

  void push() override { stack_.frames.push_back(stack_.statements.size()); }

  void pop() override {
    stack_.statements.resize(stack_.frames.back());
    stack_.frames.pop_back();
    if (session_) session_->pop(std::nullopt);
  }

  void add(const Term &formula) override { stack_.statements.push_back(statement(formula, stack_.statements.size())); }

  Outcome check(const std::vector<Term> &assumptions) override {
    assumptions_.clear();
    for (const Term &each : assumptions)
      assumptions_.push_back(statement(each, stack_.statements.size() + assumptions_.size()));
    try {
      const session::Session::Outcome outcome = decided();
      return {external(outcome.answer), outcome.reason};
    } catch (const syntax::Unsupported &construct) {
      return {Answer::unknown, std::string("not supported: ") + construct.what()};
    } catch (const syntax::InputError &limit) {
      return {Answer::unknown, limit.what()};
    } catch (const std::bad_alloc &) {
      session_.reset();
      return {Answer::unknown, "out of memory"};
    }
  }

  Model model() override {
    const auto meanings = std::make_shared<Meanings>();
    trawl::Model values;
    syntax::Terms &terms = language_.terms;
    const syntax::Witness witness = session_->witness(declarations_.problem({})).value();
    for (const syntax::Meaning &meaning : std::get<syntax::Model>(witness).meanings) {
      const std::optional<syntax::Term> variable = language_.vocabulary.variable_for(meaning.function);
      if (!variable)
        meanings->functions.emplace(meaning.function, meaning);
      else if (const std::optional<Var> var = Access::variable(language_.owner, language_.term(*variable)))
        values.set(*var, language_.vocabulary.sorts.lowered(terms.sort(*variable), terms.value(meaning.body)));
      else
        meanings->variables.emplace(*variable, terms.value(meaning.body));
    }
    // The model outlasts the solver, so it notes the unspecified values on which the formulas depend.
    const syntax::Evaluator::Oracle oracle = session_->oracle().value();
    const auto noting = [&](syntax::Term term, std::span<const syntax::Value> arguments) {
      syntax::Evaluator::Result result = oracle(term, arguments);
      if (result && !arguments.empty() && terms.op(term) != syntax::Op::call)
        meanings->unspecified.emplace(std::pair(lower::UnknownFunction(terms, term), arguments[0]), *result);
      return result;
    };
    syntax::Evaluator evaluate(terms, noting, [](std::uint64_t) {});
    for (const syntax::Assertion &each : assertions()) evaluate(each.formula);
    return Access::model({language_.owner, std::move(values), meanings});
  }

  std::vector<std::size_t> core() override {
    std::vector<const session::Statement *> all;
    for (const session::Statement &each : assumptions_) all.push_back(&each);
    std::vector<std::size_t> places;
    for (const session::Statement *each : session_->core(all))
      places.push_back(static_cast<std::size_t>(each - assumptions_.data()));
    return places;
  }

private:
  session::Statement statement(const Term &formula, std::size_t place) {
    const syntax::Term closed = with_constants(language_, declarations_, formula);
    const bool is_quantified = language_.terms.has(syntax::Content::binder, closed);
    if (is_quantified && !std::exchange(has_quantifiers_, true)) session_.reset();
    if (blasts_ && (is_quantified || has_word_as_index(language_.terms, closed))) {
      blasts_ = false;
      session_.reset();
    }
    return {{closed, place + 1, {static_cast<std::uint32_t>(place + 1), 1}}};
  }

  std::vector<syntax::Assertion> assertions() const {
    std::vector<syntax::Assertion> all(stack_.statements.begin(), stack_.statements.end());
    all.insert(all.end(), assumptions_.begin(), assumptions_.end());
    return all;
  }

  session::Session::Outcome decided() {
    if (!session_)
      session_.emplace(stores_, language_.terms, stack_, format::Limits(),
                       lower::Assertions::Settings{has_quantifiers_, blasts_});
    session::Session::Outcome outcome = session_->check(assumptions_, declarations_.recursive());
    if (outcome.answer == trawl::Answer::unknown || !wants_check(*language_.owner)) return outcome;
    SolverOptions options = scratch_.context.options;
    options.blast_scripts = blasts_;
    return session::confirmed(scratch_.context.with(options), language_.terms, declarations_.problem(assertions()),
                              *session_, outcome.answer);
  }

  Language language_;
  Declarations declarations_;
  Scratch scratch_;
  session::Stores stores_;
  session::Stack stack_;
  std::vector<session::Statement> assumptions_;
  bool has_quantifiers_ = false, blasts_ = scratch_.context.options.blast_scripts;
  /// None until a check needs it.
  std::optional<session::SmtSession> session_;
};

} // namespace

std::unique_ptr<SmtBackend> typed_backend(Access::Owner owner) {
  return std::make_unique<TypedBackend>(std::move(owner));
}

syntax::Term with_constants(Language &language, Declarations &declarations, const Term &formula) {
  const syntax::Term open = language.typed(formula);
  syntax::TermMap<syntax::Term> constants;
  for (const syntax::Term variable : syntax::free_variables(language.terms, open))
    constants[variable] = language.terms.call(language.vocabulary.constant_for(variable));
  const syntax::Term closed = syntax::substituted(language.terms, open, std::move(constants));
  declarations.include(closed);
  return closed;
}

} // namespace trawl::api
