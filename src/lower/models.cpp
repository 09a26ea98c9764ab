// The part of `Clauses` that turns their models into the problem's.
#include "solver/term/substitution.hpp"
#include "src/lower/clauses.hpp"
#include "src/lower/raiser.hpp"
#include "src/syntax/apply.hpp"

namespace trawl::lower {

/// The chosen value of a shared constant, or the array of a shared function's values.
syntax::Term Clauses::table(std::size_t shared) const {
  const syntax::Sort sort = UnknownFunction(shared_[shared]).table_sort(terms_);
  return terms_.constant(sort, sorts_->raised(sort, choice_[shared]));
}

syntax::Value Clauses::value(syntax::FunctionId function, std::span<const syntax::Value> arguments) const {
  const auto place = static_cast<std::size_t>(std::ranges::find(shared_, function) - shared_.begin());
  if (place >= choice_.size()) return sorts_->raised(terms_[function].result, {});
  syntax::Value result = terms_.value(table(place));
  for (const syntax::Value &argument : arguments) result = terms_.values.selected(result, argument);
  return result;
}

/// For a graph, the meaning is that of the fact for the function's result on the variables.
syntax::Meaning Clauses::raised(const Context &context, Raiser &raiser, PredicateId predicate,
                                const Definition &definition) const {
  Restatement::Extension own{function(predicate), function(predicate), {}, {}, {}};
  if (extensions_.contains(own.origin)) {
    own = extensions_.at(own.origin);
  } else {
    for (const syntax::Sort sort : terms_[own.origin].parameters) own.variables.push_back(terms_.variable("x", sort));
    for (const syntax::Term each : own.variables) {
      if (split(terms_.sort(each)) == 0) own.arguments.push_back(each);
      for (std::uint32_t bit = 0; bit < split(terms_.sort(each)); ++bit)
        own.arguments.push_back(has_bit(terms_, each, bit));
    }
  }
  Substitution values(context.terms);
  raiser.forget_names();
  for (std::size_t place = 0; place < definition.parameters.size(); ++place)
    if (place < own.arguments.size())
      raiser.name(definition.parameters[place], own.arguments[place]);
    else
      values.assign(definition.parameters[place], choice_.empty() ? Value() : choice_[place - own.arguments.size()]);
  const Formula formula = values(definition.formula);
  std::vector<syntax::Term> bound = raiser.name_others(formula);
  const syntax::Op binder = definition.complemented ? syntax::Op::forall : syntax::Op::exists;
  const syntax::Term body = syntax::bind(terms_, binder, std::move(bound), raiser(formula ^ definition.complemented));
  const std::vector<syntax::Term> used = own.indices.empty() ? own.indices : free_variables(terms_, body);
  std::erase_if(own.indices, [&](syntax::Term each) { return std::ranges::count(used, each) == 0; });
  return {own.origin, own.variables, syntax::bind(terms_, syntax::Op::forall, own.indices, body)};
}

syntax::Model Clauses::raised(const Context &context, const Interpretation &model,
                              std::vector<kernel::Theorem> &lemmas) const {
  syntax::Model result;
  for (const syntax::FunctionId function : shared_) {
    syntax::Meaning meaning{function, {}, {}};
    meaning.body =
        choice_.empty() ? terms_.constant(terms_[function].result, value(function, {})) : table(result.meanings.size());
    for (const syntax::Sort sort : terms_[function].parameters) {
      meaning.variables.push_back(terms_.variable("x", sort));
      if (!choice_.empty()) meaning.body = apply(terms_, syntax::Op::select, {meaning.body, meaning.variables.back()});
    }
    result.meanings.push_back(std::move(meaning));
  }
  Raiser raiser(context.terms, context.budget, terms_, *sorts_);
  for (std::size_t i = 0; i < functions_.size(); ++i) {
    const auto predicate = static_cast<PredicateId>(i);
    syntax::Meaning meaning = raised(context, raiser, predicate, model.definitions.at(i));
    if (is_graph(predicate))
      lemmas.push_back({meaning.function, meaning.body});
    else
      result.meanings.push_back(std::move(meaning));
  }
  // A function's callees are defined before it, and its lemma may rest on theirs.
  std::ranges::sort(lemmas, {}, &kernel::Theorem::function);
  result.helpers = raiser.helpers();
  return result;
}

} // namespace trawl::lower
