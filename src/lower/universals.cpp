#include "src/lower/universals.hpp"

#include "src/kernel/formulas.hpp"
#include "src/syntax/evaluate.hpp"

#include <algorithm>
#include <set>

namespace trawl::lower {
namespace {

/// The terms under the root, but not those inside a binder for which `ends` holds.
template <class Ends>
std::vector<syntax::Term> outside(const syntax::Terms &terms, syntax::Term root, const Ends &ends) {
  std::vector<syntax::Term> found{root};
  syntax::TermSet seen{root};
  for (std::size_t i = 0; i < found.size(); ++i)
    if (const syntax::Term term = found[i]; !is_binder(terms.op(term)) || !ends(term))
      for (const syntax::Term argument : terms.arguments(term))
        if (seen.insert(argument).second) found.push_back(argument);
  return found;
}

std::vector<syntax::Term> outermost_universals(const syntax::Terms &terms, syntax::Term root,
                                               const syntax::TermMap<syntax::Polarity> &polarities) {
  const auto stays = [&](syntax::Term term) { return is_existential(terms.op(term), polarities.at(term)); };
  std::vector<syntax::Term> found = outside(
      terms, root, [&](syntax::Term binder) { return terms.op(binder) == syntax::Op::lambda || stays(binder); });
  std::erase_if(found, [&](syntax::Term term) { return !stays(term); });
  return found;
}

/// The terms under the root that contain one of the variables.
syntax::TermSet containing(const syntax::Terms &terms, syntax::Term root, std::span<const syntax::Term> variables) {
  syntax::TermSet found(variables.begin(), variables.end());
  for (const syntax::Term term : subterms(terms, root))
    if (std::ranges::any_of(terms.arguments(term), [&](syntax::Term each) { return found.contains(each); }))
      found.insert(term);
  return found;
}

/// The terms that contain a variable of the quantifier, or of one inside it.
syntax::TermSet varying(const syntax::Terms &terms, syntax::Term quantifier) {
  std::vector<syntax::Term> variables;
  for (const syntax::Term term : subterms(terms, quantifier))
    if (is_binder(terms.op(term))) std::ranges::copy(terms.bound(term), std::back_inserter(variables));
  return containing(terms, quantifier, variables);
}

bool is_atom(const syntax::Terms &terms, syntax::Term term) {
  return terms.op(term) == syntax::Op::call && terms.sort(term) == syntax::Sort::boolean &&
         terms[terms.function(term)].kind == syntax::Function::Kind::declared;
}

void add_new(std::vector<syntax::Term> &list, syntax::Term term) {
  constexpr std::size_t longest = 64;
  if (list.size() < longest && std::ranges::count(list, term) == 0) list.push_back(term);
}

} // namespace

bool has_universals(const syntax::Terms &terms, syntax::Term assertion) {
  while (terms.op(assertion) == syntax::Op::forall) assertion = terms.body(assertion);
  return terms.has(syntax::Content::binder, assertion) &&
         !outermost_universals(terms, assertion, polarities(terms, assertion)).empty();
}

std::vector<std::vector<syntax::Term>> combinations(const std::vector<std::vector<syntax::Term>> &lists,
                                                    std::size_t most) {
  std::vector<std::vector<syntax::Term>> rows{{}};
  for (const std::vector<syntax::Term> &list : lists) {
    std::vector<std::vector<syntax::Term>> longer;
    for (const std::vector<syntax::Term> &row : rows)
      for (std::size_t i = 0; i < list.size() && longer.size() < most; ++i) longer.emplace_back(row).push_back(list[i]);
    rows = std::move(longer);
  }
  return rows;
}

Universals::Universals(syntax::Terms &terms, Term assertion) : terms_(terms), formula_(assertion) {
  open();
  for (const Term quantifier : quantifiers_)
    for (const Term term : subterms(terms_, quantifier))
      if (is_atom(terms_, term) && polarities_.at(term) != syntax::Polarity::negative)
        throw syntax::Unsupported("a clause that is not Horn (a predicate under exists in the head)");
  collect_indices();
}

void Universals::open() {
  polarities_ = polarities(terms_, formula_);
  const auto stays = [&](Term term) {
    return !terms_.has(syntax::Content::binder, term) || terms_.op(term) == syntax::Op::lambda ||
           is_existential(terms_.op(term), polarities_.at(term));
  };
  syntax::TermMap<Term> done;
  formula_ = kernel::rebuilt(terms_, formula_, done, stays,
                             [&](Term, Term term) { return is_binder(terms_.op(term)) ? terms_.body(term) : term; });
  polarities_ = polarities(terms_, formula_);
  quantifiers_ = outermost_universals(terms_, formula_, polarities_);
}

/// The replacements are for outermost quantifiers.
void Universals::replace(const syntax::TermMap<Term> &replacements) {
  syntax::TermMap<Term> done = replacements;
  const auto stays = [&](Term term) {
    return !terms_.has(syntax::Content::binder, term) || is_binder(terms_.op(term));
  };
  formula_ = kernel::rebuilt(terms_, formula_, done, stays, [](Term, Term term) { return term; });
  open();
}

void Universals::collect_indices() {
  for (const Term term : outside(terms_, formula_, [](Term) { return true; })) {
    const syntax::Op op = terms_.op(term);
    if (op == syntax::Op::select) add_new(reads_, terms_.arguments(term)[1]);
    if (op == syntax::Op::select || op == syntax::Op::store) add_new(indices_, terms_.arguments(term)[1]);
    if (op == syntax::Op::call)
      for (const Term argument : terms_.arguments(term))
        add_new(is_atom(terms_, term) ? arguments_ : indices_, argument);
  }
}

/// Projection ends on linear arithmetic, and mostly on datatypes.
bool Universals::is_eliminable(Term quantifier) const {
  using enum syntax::Op;
  if (terms_.has(syntax::Content::predicate, quantifier)) return false;
  const syntax::TermSet open = varying(terms_, quantifier);
  const auto is_number = [&](Term term) { return !terms_.has(syntax::Content::variable, term); };
  return std::ranges::all_of(open, [&](Term term) {
    const std::span<const Term> arguments = terms_.arguments(term);
    switch (terms_.op(term)) {
    case call:
    case lambda:
    case select:
    case store: return false;
    case times: return std::ranges::count_if(arguments, is_number) + 1 >= std::ssize(arguments);
    case div:
    case mod:
    case rem:
    case divide: return is_number(arguments[1]);
    default: return !terms_.sorts.is(syntax::SortKind::uninterpreted, terms_.sort(term));
    }
  });
}

std::vector<syntax::Sort> Universals::index_sorts() const {
  std::vector<syntax::Sort> longest;
  for (const Term quantifier : quantifiers_) {
    if (terms_.has(syntax::Content::predicate, quantifier)) continue;
    const syntax::TermSet open = varying(terms_, quantifier);
    std::vector<syntax::Sort> sorts;
    for (const Term term : subterms(terms_, quantifier))
      if (terms_.op(term) == syntax::Op::select && open.contains(terms_.arguments(term)[1]))
        sorts.push_back(terms_.sort(terms_.arguments(term)[1]));
    sorts.resize(std::min(sorts.size(), terms_.bound(quantifier).size()));
    if (sorts.size() > longest.size()) longest = std::move(sorts);
  }
  return longest;
}

/// All values of the variable's sort, or all integers between the constants that it is compared with, if those are few.
std::vector<syntax::Term> Universals::small_range(Term quantifier, Term variable) {
  constexpr unsigned few = 16;
  const syntax::Sort sort = terms_.sort(variable);
  std::vector<syntax::Value> values;
  if (const std::uint64_t count = terms_.sorts[sort].cardinality; count != 0 && count <= few)
    values = terms_.values.all(sort);
  std::set<syntax::Value> bounds;
  syntax::Evaluator evaluate(
      terms_, [](Term, auto) { return std::nullopt; }, [](std::uint64_t) {});
  for (const Term term : sort == syntax::Sort::integer ? subterms(terms_, quantifier) : std::vector<Term>()) {
    const std::span<const Term> sides = terms_.arguments(term);
    const bool compares =
        info(terms_.op(term)).rank == syntax::Rank::comparison || terms_.op(term) == syntax::Op::equal;
    for (std::size_t i = 0; compares && i < 2; ++i)
      if (sides[i] == variable && !terms_.has(syntax::Content::function, sides[1 - i]))
        if (const syntax::Evaluator::Result bound = evaluate(sides[1 - i])) bounds.insert(*bound);
  }
  if (!bounds.empty() && *bounds.rbegin() - *bounds.begin() <= few)
    for (syntax::Value each = *bounds.begin(); each <= *bounds.rbegin(); each += 1) values.push_back(each);
  std::vector<Term> result;
  for (const syntax::Value &value : values) result.push_back(terms_.constant(sort, value));
  return result;
}

std::vector<syntax::Term> Universals::candidates(Term quantifier, Term variable, std::span<const Term> indices) {
  const syntax::Sort sort = terms_.sort(variable);
  const auto fitting = [&](std::vector<Term> list) {
    std::erase_if(list, [&](Term term) { return terms_.sort(term) != sort; });
    return list;
  };
  // Each instance of a premise is another premise, so it gets fewer.
  const bool is_premise = terms_.has(syntax::Content::predicate, quantifier);
  std::vector<Term> targets = fitting(is_premise ? reads_ : indices_);
  if (!is_premise)
    std::ranges::copy(fitting({indices.begin(), indices.end()}), std::inserter(targets, targets.begin()));
  if (targets.empty()) targets = fitting(arguments_);

  // To read `(select a (+ base k))` at `i`, take `i - base` for `k`.
  const syntax::TermSet open = varying(terms_, quantifier);
  std::vector<Term> result = small_range(quantifier, variable), offsets;
  bool is_direct = false;
  for (const Term term : subterms(terms_, quantifier)) {
    if (terms_.op(term) != syntax::Op::select) continue;
    const Term index = terms_.arguments(term)[1];
    const std::span<const Term> parts = terms_.arguments(index);
    const syntax::Op op = terms_.op(index);
    is_direct = is_direct || index == variable;
    if ((op == syntax::Op::plus || op == syntax::Op::minus || op == syntax::Op::bvadd) && terms_.sort(index) == sort &&
        std::ranges::count(parts, variable) == 1 &&
        std::ranges::count_if(parts, [&](Term part) { return open.contains(part); }) == 1)
      add_new(offsets, substituted(terms_, index, {{variable, terms_.constant(sort, 0)}}));
  }
  const syntax::Op subtract = terms_.width(variable) > 0 ? syntax::Op::bvsub : syntax::Op::minus;
  for (const Term target : targets) {
    if (is_direct || offsets.empty()) add_new(result, target);
    for (const Term offset : offsets) add_new(result, apply(terms_, subtract, {target, offset}));
  }
  if (result.empty()) result.push_back(terms_.variable(terms_.name(variable), sort));
  return result;
}

// A `forall` implies its instances, so in a body they may take its place. Where it counts with both signs, the body
// at a free variable joins them: some value of that variable gives the conjunction the truth value of the quantifier.
syntax::Term Universals::instances(Term quantifier, std::span<const Term> indices) {
  const std::size_t most = terms_.has(syntax::Content::predicate, quantifier) ? 20 : 100;
  std::vector<std::vector<Term>> lists;
  for (const Term variable : terms_.bound(quantifier)) lists.push_back(candidates(quantifier, variable, indices));
  std::vector<Term> parts;
  for (const std::vector<Term> &row : combinations(lists, most))
    parts.push_back(kernel::instance(terms_, terms_.body(quantifier), terms_.bound(quantifier), row));
  if (polarities_.at(quantifier) == syntax::Polarity::both) parts.push_back(terms_.body(quantifier));
  return terms_.op(quantifier) == syntax::Op::forall ? kernel::all_of(terms_, parts) : kernel::any_of(terms_, parts);
}

syntax::Term Universals::instantiated(std::span<const Term> indices) {
  constexpr std::size_t most_quantifiers = 2000;
  // Those that stay get new variables, so that no other assertion has the same term.
  syntax::TermSet kept;
  for (std::size_t count = 0;;) {
    syntax::TermMap<Term> replacements;
    for (const Term quantifier : quantifiers_) {
      if (kept.contains(quantifier)) continue;
      if (++count > most_quantifiers) throw syntax::Unsupported("so many instances of nested quantifiers");
      replacements[quantifier] = is_eliminable(quantifier) ? *kept.insert(substituted(terms_, quantifier, {})).first
                                                           : instances(quantifier, indices);
    }
    if (replacements.empty()) return formula_;
    replace(replacements);
  }
}

void Universals::narrow(std::size_t stores) {
  std::vector<Term> shapes;
  syntax::TermMap<Term> shape_of, replacements;
  const auto shape = [&](Term array) {
    if (shape_of.contains(array)) return shape_of.at(array);
    const syntax::SortInfo &sort = terms_.sorts[terms_.sort(array)];
    Term result = syntax::fill(terms_, terms_.sort(array), terms_.variable("element", sort.element));
    for (std::size_t i = 0; i < stores; ++i)
      result = apply(terms_, syntax::Op::store,
                     {result, terms_.variable("index", sort.index), terms_.variable("element", sort.element)});
    shapes.push_back(apply(terms_, syntax::Op::equal, {array, result}));
    return shape_of[array] = result;
  };
  const auto read = [&](Term array, Term index) {
    std::vector<Term> layers{array};
    while (terms_.op(layers.back()) == syntax::Op::store) layers.push_back(terms_.arguments(layers.back())[0]);
    Term result = terms_.arguments(layers.back())[0];
    for (std::size_t i = layers.size() - 1; i-- > 0;) {
      const std::span<const Term> parts = terms_.arguments(layers[i]);
      result = apply(terms_, syntax::Op::ite, {apply(terms_, syntax::Op::equal, {index, parts[1]}), parts[2], result});
    }
    return result;
  };
  for (const Term quantifier : quantifiers_) {
    if (terms_.has(syntax::Content::predicate, quantifier)) continue;
    const syntax::TermSet open = varying(terms_, quantifier);
    syntax::TermMap<Term> done;
    replacements[quantifier] = kernel::rebuilt(
        terms_, quantifier, done, [&](Term term) { return !open.contains(term); },
        [&](Term old, Term term) {
          const bool is_read = terms_.op(old) == syntax::Op::select && !open.contains(terms_.arguments(old)[0]);
          return is_read ? read(shape(terms_.arguments(term)[0]), terms_.arguments(term)[1]) : term;
        });
  }
  if (shapes.empty()) return;
  shapes.push_back(formula_);
  formula_ = syntax::apply(terms_, syntax::Op::implication, shapes);
  replace(replacements);
}

} // namespace trawl::lower
