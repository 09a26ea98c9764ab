#include "src/check/reasons.hpp"

#include <algorithm>

namespace trawl::check {

std::vector<syntax::Term> reasons(const syntax::Terms &terms, syntax::Term term,
                                  const std::function<syntax::Evaluator::Result(syntax::Term)> &value,
                                  const std::function<bool(syntax::Term)> &is_cheap) {
  const syntax::Op op = terms.op(term);
  const std::span<const syntax::Term> arguments = terms.arguments(term);
  if (op == syntax::Op::ite)
    if (const auto condition = value(arguments[0])) return {arguments[0], arguments[*condition != 0 ? 1 : 2]};
  std::vector<syntax::Term> settling;
  if (op == syntax::Op::conjunction || op == syntax::Op::disjunction || op == syntax::Op::implication)
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const bool by_truth =
          op == syntax::Op::disjunction || (op == syntax::Op::implication && i + 1 == arguments.size());
      if (value(arguments[i]) != syntax::Value(by_truth ? 1 : 0)) continue;
      if (is_cheap(arguments[i])) return {arguments[i]};
      if (settling.empty()) settling.push_back(arguments[i]);
    }
  return settling.empty() ? std::vector(arguments.begin(), arguments.end()) : settling;
}

syntax::TermSet dependents(const syntax::Terms &terms, syntax::Term root, const syntax::TermSet &variables) {
  syntax::TermSet found = variables;
  for (const syntax::Term term : subterms(terms, root))
    if (std::ranges::any_of(terms.arguments(term), [&](syntax::Term each) { return found.contains(each); }))
      found.insert(term);
  return found;
}

} // namespace trawl::check
