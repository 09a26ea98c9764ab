// From the problem to the clauses, and from their model back. Derivations are in derivations.cpp.
#include "src/lower/clauses.hpp"

#include "solver/term/substitution.hpp"
#include "src/lower/clausifier.hpp"
#include "src/lower/raiser.hpp"
#include "src/syntax/apply.hpp"

namespace trawl::lower {

Clauses::Clauses(const Context &context, syntax::Terms &terms, syntax::Problem problem, const format::Limits &limits,
                 std::shared_ptr<SortMap> sorts)
    : terms_(terms), problem_(std::move(problem)), limits_(limits),
      sorts_(sorts ? std::move(sorts) : std::make_shared<SortMap>(terms, context.terms)) {
  const Stopwatch stopwatch(context.statistics.timer("input.lower"));
  sorts_->forget_invented();
  Clausifier clausifier(context, terms, *sorts_, limits_, [this](syntax::FunctionId each) { return predicate(each); });
  std::vector<Var> shared;
  for (const syntax::FunctionId function : used_functions())
    if (const std::optional<Var> var = clausifier.lowering.variable(function)) {
      shared_.push_back(function);
      shared.push_back(*var);
    }
  for (const syntax::FunctionId function : problem_.functions)
    if (terms[function].result == syntax::Sort::boolean) add_predicate(function, shared);
  for (const syntax::Assertion &assertion : problem_.assertions)
    for (Clause &clause : syntax::at(assertion.position, [&] { return clausifier(assertion, shared); })) {
      is_exact_ = is_exact_ &&
                  (!clause.gaps.empty() || !clausifier.lowering.space.roles.occurs(Role::doubt, clause.constraint));
      system_.clauses.push_back(std::move(clause));
    }
  for (const auto &[var, origin] : clausifier.lowering.origins())
    if (terms.op(origin.term) == syntax::Op::variable) variables_.emplace(origin.term, var);
  needs_check_ = clausifier.lowering.overfills();
  is_exact_ = is_exact_ && !needs_check_;
}

/// The declared ones that are no predicates, in their order.
std::vector<syntax::FunctionId> Clauses::used_functions() const {
  std::set<syntax::FunctionId> used;
  syntax::TermSet seen;
  for (const syntax::Assertion &assertion : problem_.assertions)
    syntax::post_order(
        terms_, assertion.formula,
        [&](syntax::Term term) { return !terms_.has(syntax::Content::function, term) || seen.contains(term); },
        [&](syntax::Term term) {
          seen.insert(term);
          if (terms_.op(term) == syntax::Op::call && terms_.sort(term) != syntax::Sort::boolean &&
              terms_[terms_.function(term)].kind == syntax::Function::Kind::declared)
            used.insert(terms_.function(term));
        });
  return {used.begin(), used.end()};
}

void Clauses::add_predicate(syntax::FunctionId function, std::span<const Var> shared) {
  functions_.push_back(function);
  Predicate &predicate = system_.predicates.emplace_back(Predicate{terms_[function].name, {}});
  for (const syntax::Sort sort : terms_[function].parameters) {
    predicate.declared.push_back((*sorts_)(sort));
    predicate.sorts.push_back(terms_.sorts[sort].width > 0 ? Sort::integer : predicate.declared.back());
    if (sort <= syntax::Sort::real || sorts_->is_opaque(sort)) continue;
    for (const syntax::Sort part : terms_.sorts.closure(sort))
      if (part == syntax::Sort::string || terms_.sorts.is(syntax::SortKind::uninterpreted, part) ||
          sorts_->is_loose(part))
        is_exact_ = false;
  }
  for (std::size_t i = 0; i < shared.size(); ++i) {
    predicate.sorts.push_back(shared[i].sort());
    predicate.declared.push_back(shared[i].is_integer() ? (*sorts_)(terms_[shared_[i]].result) : shared[i].sort());
  }
  if (predicate.declared == predicate.sorts) predicate.declared.clear();
}

PredicateId Clauses::predicate(syntax::FunctionId function) const {
  return static_cast<PredicateId>(std::ranges::lower_bound(functions_, function) - functions_.begin());
}

std::optional<Var> Clauses::variable(syntax::Term term) const {
  const auto found = variables_.find(term);
  return found == variables_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<Value> Clauses::lowered(syntax::FunctionId predicate, std::span<const syntax::Value> arguments) const {
  std::vector<Value> result;
  for (const syntax::Sort sort : terms_[predicate].parameters)
    result.push_back(sorts_->lowered(sort, arguments[result.size()]));
  result.resize(result.size() + shared_.size());
  return result;
}

syntax::Value Clauses::default_value(syntax::FunctionId function) const {
  return sorts_->raised(terms_[function].result, {});
}

syntax::Model Clauses::raised_model(const Context &context, const Interpretation &model) const {
  syntax::Model result;
  const auto parameters = [&](syntax::FunctionId function) {
    std::vector<syntax::Term> made;
    for (const syntax::Sort sort : terms_[function].parameters) made.push_back(terms_.variable("x", sort));
    return made;
  };
  for (const syntax::FunctionId function : shared_)
    result.meanings.push_back(
        {function, parameters(function), terms_.constant(terms_[function].result, default_value(function))});
  Raiser raiser(context.terms, context.budget, terms_, *sorts_);
  for (std::size_t i = 0; i < functions_.size(); ++i) {
    const Definition &definition = model.definitions.at(i);
    const std::vector<syntax::Term> variables = parameters(functions_[i]);
    Substitution defaults(context.terms);
    raiser.forget_names();
    for (std::size_t place = 0; place < definition.parameters.size(); ++place)
      if (place < variables.size())
        raiser.name(definition.parameters[place], variables[place]);
      else
        defaults.assign(definition.parameters[place], {});
    const Formula formula = defaults(definition.formula);
    std::vector<syntax::Term> bound = raiser.name_others(formula);
    const syntax::Op binder = definition.complemented ? syntax::Op::forall : syntax::Op::exists;
    const syntax::Term body = raiser(formula ^ definition.complemented);
    result.meanings.push_back({functions_[i], variables, syntax::bind(terms_, binder, std::move(bound), body)});
  }
  result.helpers = raiser.helpers();
  return result;
}

} // namespace trawl::lower
