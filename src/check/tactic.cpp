#include "src/check/tactic.hpp"

#include "src/check/generalise.hpp"
#include "src/check/reasons.hpp"
#include "src/kernel/formulas.hpp"

#include <algorithm>

namespace trawl::check {
namespace {

std::span<const syntax::Term> indices_of(const syntax::Terms &terms, syntax::Term term) {
  const syntax::Op op = terms.op(term);
  if (op == syntax::Op::select || op == syntax::Op::store) return terms.arguments(term).subspan(1, 1);
  return op == syntax::Op::call ? terms.arguments(term) : std::span<const syntax::Term>();
}

/// The variables of a quantifier and of those inside it.
syntax::TermSet bound_within(const syntax::Terms &terms, syntax::Term quantifier) {
  syntax::TermSet found;
  for (const syntax::Term term : subterms(terms, quantifier))
    if (is_binder(terms.op(term))) found.insert(terms.bound(term).begin(), terms.bound(term).end());
  return found;
}

/// That each innermost index with a variable of the quantifier is one of these. Unlike values, they are finitely many.
std::vector<syntax::Term> among_indices(syntax::Terms &terms, syntax::Term quantifier,
                                        std::span<const syntax::Term> indices) {
  const syntax::TermSet own(terms.bound(quantifier).begin(), terms.bound(quantifier).end());
  syntax::TermSet inner = bound_within(terms, quantifier), seen;
  for (const syntax::Term variable : own) inner.erase(variable);
  const syntax::TermSet open = dependents(terms, quantifier, own);
  syntax::TermSet excluded = dependents(terms, quantifier, inner);
  std::vector<syntax::Term> conditions;
  for (const syntax::Term term : subterms(terms, quantifier)) {
    if (std::ranges::any_of(terms.arguments(term), [&](syntax::Term each) { return excluded.contains(each); }))
      excluded.insert(term);
    for (const syntax::Term index : indices_of(terms, term)) {
      if (!open.contains(index) || excluded.contains(index)) continue;
      excluded.insert(term);
      std::vector<syntax::Term> cases;
      for (const syntax::Term other : indices)
        if (terms.sort(other) == terms.sort(index)) cases.push_back(apply(terms, syntax::Op::equal, {index, other}));
      if (!cases.empty() && seen.insert(index).second) conditions.push_back(kernel::any_of(terms, cases));
    }
  }
  return conditions;
}

} // namespace

Tactic::Tactic(syntax::Terms &terms, kernel::Obligation &obligation, const Solvers &solvers, const syntax::Spend &spend)
    : terms_(terms), obligation_(obligation), solvers_(solvers), spend_(spend), unfolding_(terms, obligation) {}

syntax::Term Tactic::add(const Instance &instance) {
  const syntax::Term result = obligation_.instantiate(instance.quantifier, instance.arguments);
  instances_[instance.quantifier].push_back(result);
  unfolding_.cover(result);
  return result;
}

syntax::Term Tactic::suggest(syntax::Term quantifier, std::span<const syntax::Term> arguments) {
  suggested_.insert(quantifier);
  return add({quantifier, {arguments.begin(), arguments.end()}});
}

kernel::Verdict Tactic::run() {
  constexpr std::size_t most_rounds = 5000, most_unfoldings = 400;
  unfolding_.cover(obligation_.goal());
  for (std::size_t round = 0; round < most_rounds; ++round) {
    if (obligation_.attempt()) return kernel::Verdict::valid();
    // The model lasts only until something is added.
    syntax::Evaluator model(terms_, obligation_.refuter().model(), spend_);
    std::vector<syntax::Term> facts{obligation_.ground(obligation_.goal())};
    for (const auto &[quantifier, instances] : instances_)
      for (const syntax::Term instance : instances) {
        const syntax::Term whole = obligation_.ground(quantifier), part = obligation_.ground(instance);
        facts.push_back(terms_.op(quantifier) == syntax::Op::forall
                            ? apply(terms_, syntax::Op::implication, {whole, part})
                            : apply(terms_, syntax::Op::implication, {part, whole}));
      }
    const syntax::Evaluator::Result holds = model(kernel::all_of(terms_, facts));
    if (const auto calls = holds == syntax::Value(1) ? std::vector<syntax::Term>() : unfolding_.reached(model);
        !calls.empty()) {
      if (unfolding_.instances.size() > most_unfoldings) return kernel::Verdict::undecided("it may need induction");
      for (const syntax::Term call : calls) unfolding_.unfold(call);
      continue;
    }
    has_doubt_ = false;
    const auto [claims, indices] = support(model);
    std::vector<Instance> found;
    for (const syntax::Term quantifier : claims)
      if (std::optional<Instance> instance = counterexample(quantifier, indices, model)) found.push_back(*instance);
    for (const Instance &instance : found) add(instance);
    if (!found.empty()) continue;
    if (has_doubt_) break;
    if (holds == syntax::Value(1)) return kernel::Verdict::invalid("there is a counterexample");
    return kernel::Verdict::undecided("it depends on terms that are abstracted");
  }
  return kernel::Verdict::undecided("no instances of its quantifiers were found that settle it");
}

Tactic::Support Tactic::support(syntax::Evaluator &model) const {
  const auto value = [&](syntax::Term term) { return model(obligation_.ground(term)); };
  const auto is_plain = [&](syntax::Term term) { return !terms_.has(syntax::Content::binder, term); };
  Support found;
  // The goal comes first, so that its indices are preferred to those that instances bring in.
  std::vector<syntax::Term> roots{obligation_.goal()}, plain;
  roots.insert(roots.end(), unfolding_.instances.begin(), unfolding_.instances.end());
  syntax::TermSet seen;
  for (std::size_t i = 0; i < roots.size(); ++i)
    for (std::vector todo{roots[i]}; !todo.empty();) {
      const syntax::Term term = todo.back();
      todo.pop_back();
      const syntax::Op op = terms_.op(term);
      if (op == syntax::Op::lambda || !seen.insert(term).second) continue;
      if (is_plain(term)) {
        plain.push_back(term);
      } else if (!is_binder(op)) {
        for (const syntax::Term each : reasons(terms_, term, value, is_plain)) todo.push_back(each);
      } else if (value(term) == syntax::Value(op == syntax::Op::exists ? 1 : 0)) {
        todo.push_back(terms_.body(term));
      } else {
        if (!suggested_.contains(term)) found.claims.push_back(term);
        if (instances_.contains(term))
          roots.insert(roots.end(), instances_.at(term).begin(), instances_.at(term).end());
      }
    }
  if (found.claims.empty()) return found;
  std::set<std::pair<syntax::Sort, syntax::Value>> values;
  // They need not be formulas, since a quantifier can stand in the condition of a number.
  std::vector<syntax::Term> parts;
  syntax::TermSet listed;
  for (const syntax::Term root : plain)
    post_order(
        terms_, root, [&](syntax::Term term) { return listed.contains(term); },
        [&](syntax::Term term) { parts.push_back(*listed.insert(term).first); });
  for (const syntax::Term term : parts)
    for (const syntax::Term index : indices_of(terms_, term))
      if (const auto at = value(index); at && values.emplace(terms_.sort(index), *at).second)
        found.indices.push_back(obligation_.ground(index));
  return found;
}

std::optional<Tactic::Instance> Tactic::counterexample(syntax::Term quantifier, std::span<const syntax::Term> indices,
                                                       syntax::Evaluator &model) {
  const syntax::Term body = terms_.body(quantifier);
  const syntax::Term wanted = terms_.op(quantifier) == syntax::Op::exists ? body : kernel::negated(terms_, body);
  std::vector<syntax::Term> narrow = among_indices(terms_, quantifier, indices);
  narrow.push_back(wanted);
  std::optional<Instance> found;
  if (narrow.size() > 1) found = solve(quantifier, kernel::all_of(terms_, narrow), indices, model);
  return found ? found : solve(quantifier, wanted, indices, model);
}

/// A new instance, for which `wanted` holds in the model.
std::optional<Tactic::Instance> Tactic::solve(syntax::Term quantifier, syntax::Term wanted,
                                              std::span<const syntax::Term> indices, syntax::Evaluator &model) {
  syntax::TermSet unknowns = bound_within(terms_, quantifier);
  const syntax::TermSet open = dependents(terms_, wanted, unknowns);
  // Inner quantifiers need instances that speak of the terms around them. Otherwise values can take their places.
  const bool is_nested = terms_.has(syntax::Content::binder, wanted);
  std::vector question{wanted};
  syntax::TermMap<syntax::Term> values;
  std::vector<syntax::Term> parts{wanted};
  for (const syntax::Term term : subterms(terms_, wanted))
    if (open.contains(term)) parts.insert(parts.end(), terms_.arguments(term).begin(), terms_.arguments(term).end());
  spend_(40 * parts.size());
  for (const syntax::Term part : parts) {
    if (open.contains(part) || values.contains(part) || terms_.op(part) == syntax::Op::value) continue;
    const syntax::Evaluator::Result value = model(obligation_.ground(part));
    if (value) values[part] = terms_.constant(terms_.sort(part), *value);
    if (value && is_nested) question.push_back(apply(terms_, syntax::Op::equal, {part, values[part]}));
  }
  if (!is_nested) question[0] = substituted(terms_, wanted, std::move(values));

  kernel::Obligation side(terms_, solvers_(), kernel::all_of(terms_, question), obligation_.theorems());
  Tactic inner(terms_, side, solvers_, spend_);
  const kernel::Verdict verdict = inner.run();
  if (verdict.is_valid()) return std::nullopt;
  has_doubt_ = true;
  std::vector facts{is_nested ? side.ground(wanted) : wanted};
  for (const auto &[each, instances] : inner.instances_)
    for (const syntax::Term instance : instances) facts.push_back(side.ground(instance));
  const syntax::Term formula = kernel::all_of(terms_, facts);
  if (is_nested) {
    for (const syntax::Term variable : free_variables(terms_, formula)) unknowns.insert(variable);
    for (const syntax::Term variable : free_variables(terms_, quantifier)) unknowns.erase(variable);
    for (const syntax::Term index : indices)
      for (const syntax::Term variable : free_variables(terms_, index)) unknowns.erase(variable);
  }
  const syntax::Evaluator::Oracle near = side.refuter().model(), far = obligation_.refuter().model();
  syntax::Evaluator both(
      terms_,
      [&](syntax::Term term, auto arguments) { return (unknowns.contains(term) ? near : far)(term, arguments); },
      spend_);
  // Each fact counts with the value that it has.
  for (syntax::Term &fact : facts)
    if (both(fact) == syntax::Value(0)) fact = kernel::negated(terms_, fact);
  const auto solutions = generalised(terms_, kernel::all_of(terms_, facts), unknowns, indices, both, spend_);
  Instance instance{quantifier, {}};
  for (const syntax::Term variable : terms_.bound(quantifier)) instance.arguments.push_back(solutions.at(variable));
  return added_.insert(instance).second ? std::optional(instance) : std::nullopt;
}

} // namespace trawl::check
