#include "src/api/language.hpp"

#include "src/syntax/apply.hpp"
#include "src/syntax/compute.hpp"

#include <algorithm>

namespace trawl::api {
namespace {

/// The views of one engine share their normal forms, but not their typed terms. So those decide.
Access::Owner owner_among(const std::vector<Term> &terms) {
  Access::Owner owner;
  for (const Term &term : terms)
    if (!owner || !Access::is_normal(term)) owner = Access::owner(term);
  return owner;
}

Vocabulary &vocabulary_of(Access::State &state) {
  if (!state.vocabulary) state.vocabulary = std::make_shared<Vocabulary>(state.terms);
  return *state.vocabulary;
}

/// The bit-vector sort that an argument must have because of the others, if there is one.
std::optional<syntax::Sort> word_at(const syntax::Terms &terms, syntax::Op op, const std::vector<syntax::Term> &all,
                                    std::size_t place) {
  const auto if_word = [&](syntax::Sort sort) {
    return terms.sorts[sort].width > 0 ? std::optional(sort) : std::nullopt;
  };
  if ((op == syntax::Op::select || op == syntax::Op::store) && place > 0) {
    const syntax::SortInfo &array = terms.sorts[terms.sort(all[0])];
    return if_word(place == 1 ? array.index : array.element);
  }
  const syntax::Rank rank = syntax::info(op).rank;
  const bool are_alike = rank == syntax::Rank::word || rank == syntax::Rank::word_predicate ||
                         op == syntax::Op::bvcomp || op == syntax::Op::equal || op == syntax::Op::distinct ||
                         (op == syntax::Op::ite && place > 0);
  if (!are_alike) return std::nullopt;
  const auto word = std::ranges::find_if(all, [&](syntax::Term each) { return terms.width(each) > 0; });
  return word == all.end() ? std::nullopt : std::optional(terms.sort(*word));
}

/// Whether the value of such a node depends on how many elements an uninterpreted sort has.
bool fills_unknown_sort(const syntax::Terms &terms, syntax::Term node) {
  return terms.op(node) == syntax::Op::fill &&
         std::ranges::any_of(terms.sorts.closure(terms.sorts[terms.sort(node)].index),
                             [&](syntax::Sort part) { return terms.sorts.is(syntax::SortKind::uninterpreted, part); });
}

} // namespace

Language::Language(Access::Owner context)
    : owner(context ? context : Access::owner(Context())), vocabulary(vocabulary_of(*owner)), terms(vocabulary.terms) {}

Language::Language(const std::vector<Term> &given) : Language(owner_among(given)) {}

syntax::Term Language::typed(const Term &term) {
  const Form &form = Access::form(term);
  if (const auto *own = std::get_if<syntax::Term>(&form.value)) {
    require(Access::owner(term) == owner, "the term belongs to another context");
    return *own;
  }
  const syntax::Term result = as_misuse([&] {
    if (term.sort() == Sort::boolean) return vocabulary.raised(Access::formula(owner, term));
    const auto [sum, denominator] = Access::fraction(owner, term);
    const syntax::Sort sort = vocabulary.typed(Access::sort(term));
    if (sum.is_constant()) return terms.constant(sort, lower::to_mpq(Rational(sum.constant(), denominator)));
    const syntax::Term numerator = vocabulary.raised(sum, sort);
    if (denominator.is_one()) return numerator;
    return terms.make(syntax::Op::divide, sort, {numerator, terms.constant(sort, lower::to_mpz(denominator))});
  });
  vocabulary.known.try_emplace(result, Vocabulary::Known{form, result});
  return result;
}

syntax::Sort Language::typed(const Type &type) {
  return Access::is_normal(type) ? vocabulary.typed(Access::sort(owner, type)) : Access::typed_sort(owner, type);
}

syntax::Term Language::typed(const Term &term, syntax::Sort sort) {
  const syntax::Term given = typed(term);
  const std::uint32_t width = terms.sorts[sort].width;
  if (width > 0 && terms.sort(given) == syntax::Sort::integer && terms.op(given) == syntax::Op::value) {
    const mpz_class number = terms.value(given).get_num();
    require(number >= -syntax::two_to(width - 1) && number < syntax::two_to(width),
            "the number does not fit in the bit-vector");
    return terms.constant(sort, syntax::wrapped(number, width));
  }
  if (const std::optional<syntax::Term> result = syntax::fitted(terms, given, sort)) return *result;
  throw std::invalid_argument("expected " + terms.sorts[sort].name + " here, not " +
                              terms.sorts[terms.sort(given)].name);
}

std::vector<syntax::Term> Language::typed(const std::vector<Term> &arguments, std::span<const syntax::Sort> sorts) {
  if (arguments.size() != sorts.size())
    throw std::invalid_argument("the number of arguments must be " + std::to_string(sorts.size()) + ", not " +
                                std::to_string(arguments.size()));
  std::vector<syntax::Term> result;
  for (const Term &argument : arguments) result.push_back(typed(argument, sorts[result.size()]));
  return result;
}

syntax::Term Language::variable(const Term &term) {
  const syntax::Term result = typed(term);
  require(terms.op(result) == syntax::Op::variable, "expected a variable");
  return result;
}

Type Language::type(syntax::Sort sort) {
  const std::optional<trawl::Sort> normal = vocabulary.normal(sort);
  return normal ? Access::type(owner, *normal) : Access::type(owner, sort);
}

Term Language::constant(syntax::Sort sort, const syntax::Value &value) {
  if (const std::optional<trawl::Sort> normal = vocabulary.normal(sort))
    return Access::constant(owner, *normal, vocabulary.sorts.lowered(sort, value));
  return Access::term(owner, Form{terms.constant(sort, value)});
}

Term Language::known_term(syntax::Term done) const { return Access::term(owner, vocabulary.known.at(done).form); }

syntax::Term Language::known_typed(syntax::Term done) {
  if (const std::optional<syntax::Term> result = vocabulary.known.at(done).typed) return *result;
  const syntax::Term result = typed(known_term(done));
  vocabulary.known.at(done).typed = result;
  return result;
}

/// For a node without a normal form, whose arguments are as simple as they get.
Form Language::folded(syntax::Term node) {
  const syntax::Op op = terms.op(node);
  const std::span<const syntax::Term> arguments = terms.arguments(node);
  const auto is_value = [&](syntax::Term each) { return terms.op(each) == syntax::Op::value; };
  const auto form = [&](syntax::Term each) { return Access::form(term(each)); };
  if (op == syntax::Op::ite && is_value(arguments[0])) return form(arguments[terms.value(arguments[0]) != 0 ? 1 : 2]);
  if ((op == syntax::Op::conjunction || op == syntax::Op::disjunction) && arguments.size() == 2)
    for (std::size_t i = 0; i < 2; ++i)
      if (is_value(arguments[i]))
        return form(arguments[(terms.value(arguments[i]) != 0) == (op == syntax::Op::conjunction) ? 1 - i : i]);
  if (op == syntax::Op::call || syntax::is_binder(op) || !std::ranges::all_of(arguments, is_value) ||
      fills_unknown_sort(terms, node))
    return {node};
  std::vector<syntax::Value> values;
  for (const syntax::Term argument : arguments) values.push_back(terms.value(argument));
  const std::optional<syntax::Value> value = syntax::compute(terms, node, values);
  return value ? Access::form(constant(terms.sort(node), *value)) : Form{node};
}

/// Requires that the arguments are known.
Form Language::form_of(syntax::Term node) {
  if (terms.op(node) == syntax::Op::variable) return {node};
  if (terms.op(node) == syntax::Op::value) return Access::form(constant(terms.sort(node), terms.value(node)));
  std::vector<Term> arguments;
  for (const syntax::Term argument : terms.arguments(node)) arguments.push_back(known_term(argument));
  if (std::ranges::all_of(arguments, [](const Term &each) { return Access::is_normal(each); }))
    if (const std::optional<Term> normal = normal_form(*this, node, arguments)) return Access::form(*normal);
  std::vector<syntax::Term> simple;
  for (const syntax::Term argument : terms.arguments(node)) simple.push_back(known_typed(argument));
  return folded(terms.remade(node, simple));
}

Term Language::term(syntax::Term root) {
  syntax::post_order(
      terms, root, [&](syntax::Term node) { return vocabulary.known.contains(node); },
      [&](syntax::Term node) {
        Form form = form_of(node);
        if (const auto *own = std::get_if<syntax::Term>(&form.value))
          vocabulary.known.try_emplace(*own, Vocabulary::Known{form});
        vocabulary.known.try_emplace(node, Vocabulary::Known{std::move(form)});
      });
  const Term result = known_term(root);
  return is_number(result) || is_truth(result) ? Access::term(nullptr, Access::form(result)) : result;
}

Term applied(syntax::Op op, const std::vector<Term> &arguments, syntax::Indices indices) {
  Language language(arguments);
  std::vector<syntax::Term> typed;
  for (const Term &argument : arguments) typed.push_back(language.typed(argument));
  for (std::size_t i = 0; i < typed.size(); ++i)
    if (is_number(arguments[i]))
      if (const std::optional<syntax::Sort> word = word_at(language.terms, op, typed, i))
        typed[i] = language.typed(arguments[i], *word);
  Term result = language.term(as_misuse([&] { return syntax::apply(language.terms, op, typed, indices); }));
  require(!Access::owner(result) || owner_among(arguments), "this term needs a context, and its arguments have none");
  return result;
}

bool is_number(const Term &term) {
  const auto *sum = std::get_if<Linear>(&Access::form(term).value);
  return sum != nullptr && sum->is_constant();
}

bool is_truth(const Term &term) {
  const auto *formula = std::get_if<Formula>(&Access::form(term).value);
  return formula != nullptr && formula->kind() == Kind::truth;
}

std::uint32_t constructor_number(const syntax::SortInfo &datatype, const std::string &name) {
  const auto found = std::ranges::find(datatype.constructors, name, &syntax::Constructor::name);
  require(found != datatype.constructors.end(), "the datatype has no such constructor");
  return static_cast<std::uint32_t>(found - datatype.constructors.begin());
}

void require_printable(const std::string &name) {
  require(name.find('|') == std::string::npos, "a name cannot contain a bar");
}

} // namespace trawl::api
