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

/// A model *marks* the variables that its definitions share by names that start with `e!`.
bool is_marked(const syntax::Terms &terms, syntax::Term variable) { return terms.name(variable).starts_with("e!"); }

/// The marked variables that have the name and the sort of a witness, each with that. The instance at those has much in
/// common with the goal.
syntax::TermMap<syntax::Term> namesakes(const syntax::Terms &terms, syntax::Term quantifier,
                                        std::span<const syntax::Term> witnesses) {
  syntax::TermMap<syntax::Term> found;
  if (terms.has(syntax::Content::binder, terms.body(quantifier))) return found;
  for (const syntax::Term variable : terms.bound(quantifier))
    for (const syntax::Term witness : witnesses)
      if (is_marked(terms, variable) && terms.name(variable) == terms.name(witness) &&
          terms.sort(variable) == terms.sort(witness))
        found.emplace(variable, witness);
  return found;
}

/// The marked variables that the quantifier equates with a term from outside, each with that term.
syntax::TermMap<syntax::Term> copies(const syntax::Terms &terms, syntax::Term quantifier) {
  syntax::TermMap<syntax::Term> found;
  if (terms.has(syntax::Content::binder, terms.body(quantifier))) return found;
  const syntax::TermSet own(terms.bound(quantifier).begin(), terms.bound(quantifier).end());
  const syntax::TermSet open = dependents(terms, quantifier, own);
  for (const syntax::Term term : subterms(terms, quantifier))
    if (const auto sides = terms.arguments(term); terms.op(term) == syntax::Op::equal && sides.size() == 2)
      for (const std::size_t side : {0, 1})
        if (own.contains(sides[side]) && is_marked(terms, sides[side]) && !open.contains(sides[1 - side]) &&
            terms.op(sides[1 - side]) != syntax::Op::value)
          found.emplace(sides[side], sides[1 - side]);
  return found;
}

/// The variables that the formula puts into arrays and datatypes, with the fields of those that are records.
std::vector<syntax::Term> contents(syntax::Terms &terms, syntax::Term formula) {
  std::vector<syntax::Term> found;
  for (const syntax::Term term : subterms(terms, formula))
    if (terms.op(term) == syntax::Op::construct || terms.op(term) == syntax::Op::store)
      for (const syntax::Term part : terms.arguments(term))
        if (terms.op(part) == syntax::Op::variable && std::ranges::count(found, part) == 0) found.push_back(part);
  constexpr std::size_t most = 500;
  for (std::size_t i = 0; i < std::min(found.size(), most); ++i)
    if (const auto &constructors = terms.sorts[terms.sort(found[i])].constructors; constructors.size() == 1)
      for (std::uint32_t field = 0; field < constructors[0].fields.size(); ++field)
        found.push_back(apply(terms, syntax::Op::field, {found[i]}, {0, field}));
  return found;
}

/// The integers in a formula without binders that do not depend on the `excluded` variables. First come the indices on
/// which its value in the model rests, and then the other integers on which it does.
std::vector<syntax::Term> integers_of(const syntax::Terms &terms, syntax::Term formula,
                                      std::span<const syntax::Term> excluded, syntax::Evaluator &model,
                                      const syntax::Spend &spend) {
  std::vector<syntax::Term> relevant{formula}, found;
  syntax::TermSet seen;
  for (std::size_t i = 0; i < relevant.size(); ++i)
    for (const syntax::Term part : reasons(terms, relevant[i], std::ref(model), [](syntax::Term) { return true; }))
      if (seen.insert(part).second) relevant.push_back(part);
  for (const syntax::Term term : relevant) std::ranges::copy(indices_of(terms, term), std::back_inserter(found));
  const std::vector<syntax::Term> all = subterms(terms, formula);
  spend(10 * all.size());
  found.insert(found.end(), relevant.begin(), relevant.end());
  found.insert(found.end(), all.begin(), all.end());
  const syntax::TermSet dependent = dependents(terms, formula, {excluded.begin(), excluded.end()});
  std::erase_if(found,
                [&](auto each) { return terms.sort(each) != syntax::Sort::integer || dependent.contains(each); });
  return found;
}

/// For a quantifier whose variables are copies but for one integer, at which it reads an array: arguments for which
/// `wanted` holds, with the first of the candidates that will do for that integer.
std::optional<std::vector<syntax::Term>> by_trial(syntax::Terms &terms, syntax::Term quantifier, syntax::Term wanted,
                                                  const std::function<std::vector<syntax::Term>()> &candidates,
                                                  syntax::Evaluator &model, const syntax::Spend &spend) {
  syntax::TermMap<syntax::Term> given = copies(terms, quantifier);
  std::vector<syntax::Term> open(terms.bound(quantifier).begin(), terms.bound(quantifier).end());
  std::erase_if(open, [&](syntax::Term each) { return given.contains(each); });
  if (open.size() != 1 || terms.sort(open[0]) != syntax::Sort::integer || terms.has(syntax::Content::binder, wanted))
    return std::nullopt;
  const syntax::TermSet dependent = dependents(terms, wanted, {open[0]});
  const auto reads_at_it = [&](syntax::Term term) {
    return terms.op(term) == syntax::Op::select && dependent.contains(terms.arguments(term)[1]);
  };
  if (std::ranges::none_of(dependent, reads_at_it)) return std::nullopt;
  const std::size_t size = subterms(terms, wanted).size();
  std::set<syntax::Evaluator::Result> tried;
  for (const syntax::Term candidate : candidates()) {
    if (terms.sort(candidate) != syntax::Sort::integer || !tried.insert(model(candidate)).second) continue;
    spend(8 * size + 4 * subterms(terms, candidate).size());
    given[open[0]] = candidate;
    if (model(substituted(terms, wanted, given)) != syntax::Value(1)) continue;
    std::vector<syntax::Term> arguments;
    for (const syntax::Term variable : terms.bound(quantifier)) arguments.push_back(given.at(variable));
    return arguments;
  }
  return std::nullopt;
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
    const Support basis = support(model);
    std::vector<Instance> found;
    for (const syntax::Term quantifier : basis.claims)
      if (std::optional<Instance> instance = counterexample(quantifier, basis, model)) found.push_back(*instance);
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
        found.witnesses.insert(found.witnesses.end(), terms_.bound(term).begin(), terms_.bound(term).end());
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

std::optional<Tactic::Instance> Tactic::counterexample(syntax::Term quantifier, const Support &support,
                                                       syntax::Evaluator &model) {
  const std::span<const syntax::Term> indices = support.indices;
  const syntax::Term body = terms_.body(quantifier);
  const syntax::Term wanted = terms_.op(quantifier) == syntax::Op::exists ? body : kernel::negated(terms_, body);
  if (const auto given = namesakes(terms_, quantifier, support.witnesses); !given.empty()) {
    const std::vector<syntax::Term> familiar = contents(terms_, obligation_.ground(obligation_.goal()));
    if (auto found = solve(quantifier, substituted(terms_, wanted, given), familiar, model, given)) return found;
  }
  // The indices that instances bring in come last, as there is no end of them.
  const auto candidates = [&] {
    std::vector<syntax::Term> all =
        integers_of(terms_, obligation_.ground(obligation_.goal()), terms_.bound(quantifier), model, spend_);
    all.insert(all.end(), indices.begin(), indices.end());
    return all;
  };
  if (auto arguments = by_trial(terms_, quantifier, wanted, candidates, model, spend_))
    if (Instance instance{quantifier, std::move(*arguments)}; added_.insert(instance).second) return instance;
  std::vector<syntax::Term> narrow = among_indices(terms_, quantifier, indices);
  narrow.push_back(wanted);
  std::optional<Instance> found;
  if (narrow.size() > 1) found = solve(quantifier, kernel::all_of(terms_, narrow), indices, model);
  return found ? found : solve(quantifier, wanted, indices, model);
}

/// A new instance, for which `wanted` holds in the model.
std::optional<Tactic::Instance> Tactic::solve(syntax::Term quantifier, syntax::Term wanted,
                                              std::span<const syntax::Term> indices, syntax::Evaluator &model,
                                              const syntax::TermMap<syntax::Term> &given) {
  syntax::TermSet unknowns = bound_within(terms_, quantifier);
  for (const auto &[variable, term] : given) unknowns.erase(variable);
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
  for (const syntax::Term variable : terms_.bound(quantifier))
    instance.arguments.push_back((given.contains(variable) ? given : solutions).at(variable));
  return added_.insert(instance).second ? std::optional(instance) : std::nullopt;
}

} // namespace trawl::check
