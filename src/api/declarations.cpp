#include "src/api/declarations.hpp"

#include "src/syntax/names.hpp"

#include <algorithm>

namespace trawl::api {

void Declarations::adopt(const syntax::Problem &problem) {
  functions_.insert(problem.functions.begin(), problem.functions.end());
  for (const syntax::FunctionId function : problem.functions) by_name_.emplace(terms_[function].name, function);
  recursive_ = problem.recursive;
}

void Declarations::declare(syntax::FunctionId function) {
  if (functions_.contains(function)) return;
  if (!by_name_.emplace(terms_[function].name, function).second)
    throw std::invalid_argument("the solver already has a function or a predicate " +
                                syntax::cite(terms_[function].name));
  functions_.insert(function);
}

void Declarations::include(syntax::Term formula) {
  if (!terms_.has(syntax::Content::function, formula) && !terms_.has(syntax::Content::predicate, formula)) return;
  for (const syntax::Term term : syntax::subterms(terms_, formula)) {
    if (terms_.op(term) != syntax::Op::call) continue;
    const syntax::FunctionId function = terms_.function(term);
    if (terms_[function].kind == syntax::Function::Kind::declared) declare(function);
    if (terms_[function].kind != syntax::Function::Kind::defined || std::ranges::count(recursive_, function) > 0)
      continue;
    // It comes from an invariant, and must stand after those that it calls.
    recursive_.push_back(function);
    include(terms_[function].body);
    std::erase(recursive_, function);
    recursive_.push_back(function);
  }
}

syntax::Problem Declarations::problem(std::vector<syntax::Assertion> assertions) const {
  return {{functions_.begin(), functions_.end()}, recursive_, std::move(assertions)};
}

session::Question Declarations::question(std::vector<syntax::Assertion> assertions, bool is_horn) const {
  syntax::Problem whole = problem(std::move(assertions));
  std::set<syntax::Sort> used;
  for (const std::vector<syntax::FunctionId> *list : {&whole.functions, &whole.recursive})
    for (const syntax::FunctionId function : *list) {
      used.insert(terms_[function].parameters.begin(), terms_[function].parameters.end());
      used.insert(terms_[function].result);
    }
  for (const syntax::Assertion &assertion : whole.assertions)
    for (const syntax::Term term : syntax::subterms(terms_, assertion.formula)) used.insert(terms_.sort(term));
  return {std::move(whole), is_horn, vocabulary_.declarations(used)};
}

} // namespace trawl::api
