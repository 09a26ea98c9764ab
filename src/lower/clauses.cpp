// From the problem to the clauses. Their models go back in models.cpp, and derivations in derivations.cpp.
#include "src/lower/clauses.hpp"

#include "src/lower/clausifier.hpp"

namespace trawl::lower {

Clauses::Clauses(const Context &context, syntax::Terms &terms, syntax::Problem problem, const format::Limits &limits,
                 std::shared_ptr<SortMap> sorts, View view)
    : terms_(terms), problem_(std::move(problem)), limits_(limits),
      sorts_(sorts ? std::move(sorts) : std::make_shared<SortMap>(terms, context.terms)), view_(std::move(view)) {
  clausify(context, {});
}

Clauses::Clauses(const Context &context, const Clauses &first, const Approach &approach)
    : terms_(first.terms_), problem_(first.problem_), limits_(first.limits_), sorts_(first.sorts_) {
  clausify(context, approach);
}

void Clauses::clausify(const Context &context, const Approach &approach) {
  const Stopwatch stopwatch(context.statistics.timer("input.lower"));
  sorts_->forget_invented();
  const std::optional<Restatement> restatement = restated(context.budget, terms_, problem_, approach);
  const std::vector<syntax::Assertion> &assertions = restatement ? restatement->assertions : problem_.assertions;
  for (const syntax::FunctionId function : problem_.functions)
    if (terms_[function].result == syntax::Sort::boolean) functions_.push_back(function);
  std::map<syntax::FunctionId, syntax::FunctionId> replaced;
  if (restatement) {
    construct_ = restatement->construct;
    for (const Restatement::Extension &each : restatement->extensions) {
      const bool is_new = terms_[each.origin].kind == syntax::Function::Kind::defined;
      if (is_new) functions_.push_back(each.predicate);
      extensions_.emplace(replaced[each.predicate] = is_new ? each.predicate : each.origin, each);
    }
  }
  Clausifier clausifier(context, terms_, *sorts_, limits_, is_restated(), view_, [&](syntax::FunctionId each) {
    return predicate(replaced.contains(each) ? replaced.at(each) : each);
  });
  for (const syntax::FunctionId function : used_functions(assertions))
    if (const std::optional<Var> var = clausifier.lowering.variable(function)) {
      shared_.push_back(function);
      shared_variables_.push_back(*var);
    }
  for (const syntax::FunctionId function : functions_)
    add_predicate(extensions_.contains(function) ? extensions_.at(function).predicate : function);
  for (const syntax::Assertion &assertion : assertions)
    for (Clause &clause : syntax::at(assertion.position, [&] { return clausifier(assertion, shared_variables_); })) {
      is_exact_ = is_exact_ &&
                  (!clause.gaps.empty() || !clausifier.lowering.space.roles.occurs(Role::doubt, clause.constraint));
      system_.clauses.push_back(std::move(clause));
    }
  if (!shared_.empty()) ranges_ = clausifier.ranges(shared_variables_);
  for (const auto &[var, origin] : clausifier.lowering.origins())
    if (origin.bit) {
      std::vector<Var> &bits = bits_[origin.term];
      bits.resize(terms_.width(origin.term));
      bits[*origin.bit] = var;
    } else if (terms_.arguments(origin.term).empty()) {
      variables_.emplace(origin.term, var);
    }
  is_exact_ = is_exact_ && !clausifier.lowering.overfills() && !is_restated() && !view_.laws && !sorts_->has_loose();
  needs_check_ = clausifier.lowering.overfills() || is_restated() || !problem_.recursive.empty();
}

Formula Clauses::choice(TermStore &terms) const {
  std::vector<Formula> equations;
  for (const Value &value : choice_) equations.push_back(terms.has_value(shared_variables_[equations.size()], value));
  return terms.conjunction(std::move(equations));
}

Clauses Clauses::with_choice(TermStore &terms, std::vector<Value> values) const {
  Clauses result = *this;
  result.choice_ = std::move(values);
  const Formula equations = result.choice(terms);
  for (Clause &clause : result.system_.clauses) clause.constraint = terms.conjunction({clause.constraint, equations});
  result.is_exact_ = false;
  result.needs_check_ = true;
  return result;
}

/// The declared ones that are no predicates, in their order.
std::vector<syntax::FunctionId> Clauses::used_functions(const std::vector<syntax::Assertion> &assertions) const {
  std::set<syntax::FunctionId> used;
  syntax::TermSet seen;
  for (const syntax::Assertion &assertion : assertions)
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

void Clauses::add_predicate(syntax::FunctionId function) {
  const std::vector<Var> &shared = shared_variables_;
  Predicate &predicate = system_.predicates.emplace_back(Predicate{terms_[function].name, {}});
  for (const syntax::Sort sort : terms_[function].parameters) {
    for (std::vector<Sort> *list : {&predicate.declared, &predicate.sorts})
      list->insert(list->end(), split(sort), Sort::boolean);
    if (split(sort) > 0) continue;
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

std::span<const Var> Clauses::bits(syntax::Term term) const {
  const auto found = bits_.find(term);
  return found == bits_.end() ? std::span<const Var>() : found->second;
}

std::vector<Value> Clauses::lowered(syntax::FunctionId predicate, std::span<const syntax::Value> arguments) const {
  std::vector<Value> result;
  for (std::size_t place = 0; const syntax::Sort sort : terms_[predicate].parameters) {
    const syntax::Value &argument = arguments[place++];
    if (split(sort) == 0) result.push_back(sorts_->lowered(sort, argument));
    for (std::uint32_t i = 0; i < split(sort); ++i)
      result.push_back(Value::of(mpz_tstbit(argument.get_num_mpz_t(), i) != 0));
  }
  const std::size_t size = result.size() + shared_.size();
  result.insert(result.end(), choice_.begin(), choice_.end());
  result.resize(size);
  return result;
}

bool Clauses::is_graph(PredicateId predicate) const {
  const auto found = extensions_.find(function(predicate));
  return found != extensions_.end() && found->second.predicate == found->first;
}

bool Clauses::repeats_premises() const {
  return std::ranges::any_of(extensions_, [](const auto &entry) { return !entry.second.indices.empty(); });
}

std::size_t Clauses::premises(const Clause &clause) const {
  return std::ranges::count_if(clause.body, [&](const Application &each) { return !is_graph(each.predicate); });
}

} // namespace trawl::lower
