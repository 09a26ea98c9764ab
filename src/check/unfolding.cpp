#include "src/check/unfolding.hpp"

#include "src/check/reasons.hpp"

#include <algorithm>

namespace trawl::check {

bool Unfolding::is_recursive(syntax::Term term) const {
  return terms_.op(term) == syntax::Op::call && terms_[terms_.function(term)].kind == syntax::Function::Kind::defined;
}

std::vector<syntax::Term> Unfolding::calls_in(syntax::Term formula) const {
  if (obligation_.theorems().empty()) return {};
  std::vector<syntax::Term> calls = subterms(terms_, obligation_.ground(formula));
  std::erase_if(calls, [&](syntax::Term term) { return !is_recursive(term); });
  return calls;
}

void Unfolding::cover(syntax::Term formula) {
  for (const syntax::Term call : calls_in(formula)) unfold(call);
}

// A function's first theorem is its equation, and the others are lemmas.
void Unfolding::unfold(syntax::Term call) {
  const auto theorems = obligation_.theorems();
  const auto equation = std::ranges::find(theorems, terms_.function(call), &kernel::Theorem::function);
  if (equation == theorems.end() || !unfolded_.insert(call).second) return;
  const syntax::Term instance = obligation_.use(equation - theorems.begin(), terms_.arguments(call));
  instances.push_back(instance);
  for (const syntax::Term each : calls_in(instance)) use_lemmas(each);
}

void Unfolding::use_lemmas(syntax::Term call) {
  if (!with_lemmas_.insert(call).second) return;
  const auto theorems = obligation_.theorems();
  bool is_lemma = false;
  for (std::size_t i = 0; i < theorems.size(); ++i)
    if (theorems[i].function == terms_.function(call) && std::exchange(is_lemma, true))
      instances.push_back(obligation_.use(i, terms_.arguments(call)));
}

std::vector<syntax::Term> Unfolding::reached(syntax::Evaluator &model) const {
  std::vector<syntax::Term> calls, todo;
  for (const syntax::Term instance : instances) todo.push_back(obligation_.ground(instance));
  for (syntax::TermSet seen; !todo.empty();) {
    const syntax::Term term = todo.back();
    todo.pop_back();
    if (!terms_.has(syntax::Content::function, term) || !seen.insert(term).second) continue;
    if (is_recursive(term) && !unfolded_.contains(term)) calls.push_back(term);
    // The solver's values of the calls are not the true ones. So only a condition without any says where it went.
    const auto value = [&](syntax::Term part) {
      return terms_.op(part) == syntax::Op::test || calls_in(part).empty() ? model(part) : std::nullopt;
    };
    for (const syntax::Term each : reasons(terms_, term, value, [](syntax::Term) { return true; }))
      todo.push_back(each);
  }
  return calls;
}

} // namespace trawl::check
