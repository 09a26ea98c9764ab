#include "src/check/generalise.hpp"

#include "src/check/implicant.hpp"

#include <algorithm>
#include <ranges>

namespace trawl::check {
namespace {

class Generaliser {
public:
  using Solutions = syntax::TermMap<syntax::Term>;

  Generaliser(syntax::Terms &terms, syntax::TermSet unknowns, std::span<const syntax::Term> familiar,
              syntax::Evaluator &model, const syntax::Spend &spend)
      : terms_(terms), unknowns_(std::move(unknowns)), familiar_(familiar), model_(model), spend_(spend) {}

  /// Each round solves some unknowns, perhaps by others that a later round solves.
  Solutions run(syntax::Term formula) {
    std::vector<Solutions> rounds;
    while (!unknowns_.empty()) {
      const Solutions &found = rounds.emplace_back(round(formula));
      for (const auto &[unknown, term] : found) unknowns_.erase(unknown);
      if (!unknowns_.empty()) formula = substituted(terms_, formula, found);
    }
    Solutions all;
    for (const Solutions &found : rounds | std::views::reverse) {
      const Solutions later = all;
      for (const auto &[unknown, term] : found)
        all[unknown] = later.empty() || terms_.op(term) == syntax::Op::value ? term : substituted(terms_, term, later);
    }
    return all;
  }

private:
  bool is_number(syntax::Term term) const {
    return terms_.sort(term) == syntax::Sort::integer || terms_.sort(term) == syntax::Sort::real;
  }

  Solutions round(syntax::Term formula) {
    Solutions found;
    for (const syntax::Term unknown : unknowns_)
      if (terms_.sort(unknown) == syntax::Sort::boolean) found[unknown] = constant(unknown);
    if (!found.empty()) return found;

    spend_(20 * subterms(terms_, formula).size());
    Implicant implicant(terms_, formula, unknowns_, model_);
    if (implicant.hidden.empty()) return by_arithmetic(implicant);
    if (found = defined(implicant); !found.empty()) return found;
    for (const auto &[unknown, term] : implicant.equations)
      if (!implicant.is_open(term) && !has_unknown(term)) found.emplace(unknown, term);
    for (const LinearConstraint &each : implicant.constraints)
      if (each.kind == LinearConstraint::Kind::zero) solve(each.sum, found);
    if (!found.empty()) return found;
    for (const auto &[unknown, term] : implicant.equations)
      if (std::ranges::count(subterms(terms_, term), unknown) == 0) return {{unknown, term}};
    for (const LinearConstraint &each : implicant.constraints)
      if (found.empty()) solve(each.sum, found);
    if (found.empty()) found[*implicant.hidden.begin()] = by_value(*implicant.hidden.begin());
    return found;
  }

  /// A chain of stores is best followed forward: solving it backward needs the values that it overwrites.
  Solutions defined(const Implicant &implicant) const {
    Solutions found;
    for (const auto &[unknown, term] : implicant.definitions) {
      if (found.contains(unknown)) continue;
      const syntax::Term solution = substituted(terms_, term, found);
      spend_(10 * found.size());
      if (std::ranges::count(subterms(terms_, solution), unknown) > 0) continue;
      for (auto each = found.begin(); each != found.end(); ++each)
        each.value() = substituted(terms_, each->second, {{unknown, solution}});
      found.emplace(unknown, solution);
    }
    return found;
  }

  bool has_unknown(syntax::Term term) const {
    return std::ranges::any_of(subterms(terms_, term), [&](syntax::Term part) { return unknowns_.contains(part); });
  }

  /// Solves `sum = 0`, if that holds in the model and has just one unknown.
  void solve(LinearTerm sum, Solutions &found) {
    const auto part = std::ranges::find_if(sum.parts, [&](const auto &each) { return unknowns_.contains(each.first); });
    if (part == sum.parts.end() || found.contains(part->first)) return;
    const syntax::Term unknown = part->first;
    const mpq_class coefficient = sum.remove(unknown);
    LinearTerm rest;
    rest.add(sum, -1 / coefficient);
    const syntax::Term term = rest.term(terms_, terms_.sort(unknown));
    if (!has_unknown(term) && model_(term) == model_(unknown)) found.emplace(unknown, term);
  }

  Solutions by_arithmetic(Implicant &implicant) {
    syntax::TermSet numbers(implicant.quotients.begin(), implicant.quotients.end());
    for (const syntax::Term unknown : unknowns_)
      if (is_number(unknown)) numbers.insert(unknown);
    const auto sums = solved_for(terms_, std::move(numbers), std::move(implicant.constraints), model_, spend_);
    Solutions found;
    for (const syntax::Term unknown : unknowns_)
      found[unknown] = is_number(unknown) ? sums.at(unknown).term(terms_, terms_.sort(unknown)) : by_value(unknown);
    return found;
  }

  syntax::Term by_value(syntax::Term unknown) {
    for (const syntax::Term term : familiar_)
      if (terms_.sort(term) == terms_.sort(unknown) && model_(term) == model_(unknown)) return term;
    return constant(unknown);
  }

  syntax::Term constant(syntax::Term unknown) {
    const syntax::Sort sort = terms_.sort(unknown);
    const syntax::Evaluator::Result value = model_(unknown);
    const bool can_name = value && !terms_.sorts.is(syntax::SortKind::uninterpreted, sort);
    return terms_.constant(sort, can_name ? *value : terms_.values.any(sort));
  }

  syntax::Terms &terms_;
  syntax::TermSet unknowns_;
  std::span<const syntax::Term> familiar_;
  syntax::Evaluator &model_;
  const syntax::Spend &spend_;
};

} // namespace

syntax::TermMap<syntax::Term> generalised(syntax::Terms &terms, syntax::Term formula, syntax::TermSet unknowns,
                                          std::span<const syntax::Term> familiar, syntax::Evaluator &model,
                                          const syntax::Spend &spend) {
  return Generaliser(terms, std::move(unknowns), familiar, model, spend).run(formula);
}

} // namespace trawl::check
