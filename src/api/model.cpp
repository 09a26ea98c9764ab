#include "src/api/meanings.hpp"
#include "src/lower/assertions.hpp"
#include "src/syntax/evaluate.hpp"

namespace trawl::api {
namespace {

/// Evaluates typed terms in a model.
class TypedEvaluation {
public:
  TypedEvaluation(Language &language, const Valuation &values, const Meanings &meanings)
      : language_(language), terms_(language.terms), values_(values), meanings_(meanings) {}

  syntax::Value operator()(syntax::Term root) {
    if (!terms_.has(syntax::Content::binder, root)) return evaluated(root);
    // The quantifiers are decided one by one, once nothing in them is open.
    syntax::TermMap<syntax::Term> constants, truths;
    for (const syntax::Term variable : syntax::free_variables(terms_, root))
      constants[variable] = terms_.constant(terms_.sort(variable), of_variable(variable));
    const syntax::Term closed = syntax::substituted(terms_, meanings_.expanded(terms_, root), std::move(constants));
    const Limited limited(*language_.owner);
    syntax::TermSet seen;
    const auto is_done = [&](syntax::Term term) {
      if (syntax::is_binder(terms_.op(term)) && seen.insert(term).second)
        truths[term] = without_quantifiers(language_, term);
      return seen.contains(term);
    };
    syntax::post_order(terms_, closed, is_done, [&](syntax::Term term) { seen.insert(term); });
    return evaluated(syntax::substituted(terms_, closed, std::move(truths)));
  }

private:
  syntax::Value of_variable(syntax::Term variable) {
    const syntax::Sort sort = terms_.sort(variable);
    if (const std::optional<Var> var = Access::variable(language_.owner, language_.term(variable)))
      return language_.vocabulary.sorts.raised(sort, values_(*var));
    const auto found = meanings_.variables.find(variable);
    return found == meanings_.variables.end() ? terms_.values.any(sort) : found->second;
  }

  syntax::Value of_open(syntax::Term term, std::span<const syntax::Value> arguments) {
    if (terms_.op(term) != syntax::Op::call) {
      const auto found = meanings_.unspecified.find({lower::UnknownFunction(terms_, term), arguments[0]});
      return found == meanings_.unspecified.end() ? terms_.values.any(terms_.sort(term)) : found->second;
    }
    const syntax::Meaning *meaning = find_value(meanings_.functions, terms_.function(term));
    if (meaning == nullptr) return terms_.values.any(terms_.sort(term));
    syntax::TermMap<syntax::Value> parameters;
    for (std::size_t i = 0; i < arguments.size(); ++i) parameters[meaning->variables[i]] = arguments[i];
    return evaluated(meaning->body, parameters);
  }

  syntax::Value evaluated(syntax::Term root, const syntax::TermMap<syntax::Value> &parameters = {}) {
    const auto oracle = [&](syntax::Term term, std::span<const syntax::Value> arguments) -> syntax::Evaluator::Result {
      if (parameters.contains(term)) return parameters.at(term);
      return terms_.op(term) == syntax::Op::variable ? of_variable(term) : of_open(term, arguments);
    };
    return syntax::Evaluator(terms_, oracle, [](std::uint64_t) {})(root).value();
  }

  Language &language_;
  syntax::Terms &terms_;
  const Valuation &values_;
  const Meanings &meanings_;
};

} // namespace

syntax::Term Meanings::expanded(syntax::Terms &terms, syntax::Term root) const {
  const syntax::Term renamed = syntax::substituted(terms, root, {});
  syntax::TermMap<syntax::Term> done;
  for (const syntax::Term term : syntax::subterms(terms, renamed)) {
    std::vector<syntax::Term> arguments;
    for (const syntax::Term argument : terms.arguments(term)) arguments.push_back(done.at(argument));
    if (terms.op(term) != syntax::Op::call || terms[terms.function(term)].kind != syntax::Function::Kind::declared) {
      done[term] = arguments.empty() ? term : terms.remade(term, arguments);
    } else if (const syntax::Meaning *meaning = find_value(functions, terms.function(term))) {
      syntax::TermMap<syntax::Term> given;
      for (std::size_t i = 0; i < arguments.size(); ++i) given[meaning->variables[i]] = arguments[i];
      done[term] = syntax::substituted(terms, meaning->body, std::move(given));
    } else {
      done[term] = terms.constant(terms.sort(term), terms.values.any(terms.sort(term)));
    }
  }
  return done.at(renamed);
}

syntax::Term without_quantifiers(Language &language, syntax::Term formula) {
  if (!language.terms.has(syntax::Content::binder, formula)) return formula;
  Scratch scratch(language.owner->context);
  try {
    return lower::Assertions(scratch.context, language.terms, {}, {.eliminates = true, .rewrites = false})
        .without_quantifiers(formula);
  } catch (const syntax::Unsupported &construct) {
    throw std::runtime_error(std::string("not supported: ") + construct.what());
  }
}

Model Access::model(Model::Impl parts) { return Model(std::make_shared<const Model::Impl>(std::move(parts))); }

Model Access::model(Owner owner, Valuation values) { return model({std::move(owner), std::move(values)}); }

Term Model::value(const Term &term) const {
  if (!Access::is_normal(term)) {
    Language language(impl_->owner);
    const syntax::Term typed = language.typed(term);
    const Meanings none;
    TypedEvaluation evaluate(language, impl_->values, impl_->meanings ? *impl_->meanings : none);
    return language.constant(language.terms.sort(typed), evaluate(typed));
  }
  Evaluator evaluate(std::cref(impl_->values), &impl_->owner->terms.operations);
  if (term.sort() == Sort::boolean) return evaluate(Access::formula(impl_->owner, term));
  const auto [sum, denominator] = Access::fraction(impl_->owner, term);
  return Access::constant(impl_->owner, Access::sort(term), Value(evaluate.exact(sum) / denominator));
}

Term Model::meaning(const Term &term) const {
  Language language(impl_->owner);
  const Meanings none;
  return language.term((impl_->meanings ? *impl_->meanings : none).expanded(language.terms, language.typed(term)));
}

} // namespace trawl::api
