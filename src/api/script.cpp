#include "src/api/script_state.hpp"
#include "src/format/recognise.hpp"
#include "src/format/vmt/spotter.hpp"

#include <algorithm>

namespace trawl::api {

Format format_of(const std::string &text) {
  return as_misuse([&] {
    format::Recognised recognised = format::recognise(format::open_text(text));
    if (recognised.language == format::Language::ari) return Format::ari;
    try {
      for (vmt::Spotter spotter(std::move(recognised.input)); !spotter.read().empty();) {
      }
    } catch (const vmt::Spotter::Spotted &) {
      return Format::vmt;
    }
    return Format::smtlib;
  });
}

Script::Script(const Context &context, const std::string &text, const std::string &name) {
  Language language(Access::owner(context));
  const Limited limited(*language.owner);
  const syntax::Terms::Mark before = language.terms.mark();
  // A script that is refused must leave no datatype unfinished, and no name taken.
  const auto question = [&] {
    try {
      return session::read_question(language.owner->context, language.terms, *format::open_text(text));
    } catch (...) {
      language.terms.truncate(before);
      throw;
    }
  };
  try {
    impl_ = std::make_shared<const Impl>(Impl{language.owner, question()});
  } catch (const syntax::Unsupported &construct) {
    throw Unsupported(construct.located(name) + " is not supported");
  } catch (const syntax::InputError &error) {
    throw std::invalid_argument(error.located(name));
  }
  language.vocabulary.declared(before.sorts, impl_->question.sorts);
}

Script::Kind Script::kind() const {
  if (impl_->question.is_query) return Kind::query;
  const syntax::Terms &terms = Language(impl_->owner).terms;
  const auto is_predicate = [&](syntax::FunctionId id) {
    return terms[id].result == syntax::Sort::boolean && !terms[id].parameters.empty();
  };
  const auto has_binder = [&](const syntax::Assertion &each) {
    return terms.has(syntax::Content::binder, each.formula);
  };
  const syntax::Problem &problem = impl_->question.problem;
  const bool has_clauses =
      std::ranges::any_of(problem.functions, is_predicate) && std::ranges::any_of(problem.assertions, has_binder);
  return impl_->question.is_horn || has_clauses ? Kind::horn : Kind::plain;
}

std::vector<Function> Script::functions() const {
  std::vector<Function> result;
  for (const syntax::FunctionId id : impl_->question.problem.functions)
    result.push_back(Function(std::make_shared<const Function::Impl>(Function::Impl{impl_->owner, id})));
  return result;
}

std::vector<std::string> Script::names() const { return impl_->question.symbols; }

std::vector<Script::Assertion> Script::assertions() const {
  std::vector<Assertion> result;
  for (const syntax::Assertion &each : impl_->question.problem.assertions) {
    const std::string *name = find_value(impl_->question.names, each.number);
    result.push_back({each.number, each.position.line, name != nullptr ? *name : ""});
  }
  return result;
}

std::vector<Term> Script::formulas() const {
  Language language(impl_->owner);
  syntax::Terms &terms = language.terms;
  std::vector<Term> result;
  for (const syntax::Assertion &each : impl_->question.problem.assertions)
    result.push_back(language.term(each.formula));
  // A definition that nothing calls may still contradict itself.
  for (const syntax::FunctionId function : impl_->question.problem.recursive) {
    std::vector<syntax::Term> arguments;
    for (const syntax::Sort sort : terms[function].parameters)
      arguments.push_back(terms.constant(sort, terms.values.any(sort)));
    const syntax::Term call = terms.call(function, arguments);
    result.push_back(language.term(terms.make(syntax::Op::equal, syntax::Sort::boolean, {call, call})));
  }
  return result;
}

} // namespace trawl::api
