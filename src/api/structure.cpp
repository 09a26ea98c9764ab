#include "src/api/trawl/structure.hpp"

#include "src/api/language.hpp"
#include "src/api/trawl/theories.hpp"

#include <algorithm>

namespace trawl::api {
namespace {

/// By `syntax::Op`, the public operator of the same name, if there is one.
template <class Public> constexpr auto namesakes() {
  std::array<std::optional<Public>, std::size(syntax::all_ops)> table;
#define TRAWL_NAMESAKE(op, name, rank, arity, indices)                                                                 \
  if constexpr (requires { Public::op; }) table[static_cast<std::size_t>(syntax::Op::op)] = Public::op;
  TRAWL_SYNTAX_OPS(TRAWL_NAMESAKE)
#undef TRAWL_NAMESAKE
  return table;
}
constexpr auto public_ops = namesakes<Op>();

View view_of_value(Language &language, syntax::Sort sort, const syntax::Value &value) {
  const syntax::SortInfo &info = language.terms.sorts[sort];
  syntax::Values &values = language.terms.values;
  if (info.kind == syntax::SortKind::array) {
    const syntax::Values::Entries entries = values.entries(value);
    if (entries.empty()) return {Op::fill, {}, {}, {language.constant(info.element, values.usual(value))}};
    const auto &[index, element] = entries.back();
    const Term before = language.constant(sort, values.stored(sort, value, index, values.usual(value)));
    return {
        Op::store, {}, {}, {before, language.constant(info.index, index), language.constant(info.element, element)}};
  }
  if (info.kind != syntax::SortKind::datatype) return {Op::value};
  const auto &[name, fields] = info.constructors[values.constructor(value)];
  View result{Op::construct, name};
  for (std::size_t i = 0; i < fields.size(); ++i)
    result.arguments.push_back(language.constant(fields[i].sort, values.fields(value)[i]));
  return result;
}

/// The same term, over new variables that users can have.
View view_of_quantifier(Language &language, Op op, syntax::Term binder) {
  syntax::Terms &terms = language.terms;
  View result{op};
  syntax::TermMap<syntax::Term> renaming;
  for (const syntax::Term bound : terms.bound(binder)) {
    result.arguments.push_back(
        Access::context(language.owner).variable(terms.name(bound), language.type(terms.sort(bound))));
    renaming[bound] = language.typed(result.arguments.back());
  }
  result.arguments.push_back(language.term(syntax::substituted(terms, terms.body(binder), std::move(renaming))));
  return result;
}

std::string name_in(const syntax::Terms &terms, syntax::Term node) {
  const auto constructor = [&](syntax::Term of) -> const syntax::Constructor & {
    return terms.sorts[terms.sort(of)].constructors[terms.indices(node)[0]];
  };
  switch (terms.op(node)) {
  case syntax::Op::variable: return terms.name(node);
  case syntax::Op::call: return terms[terms.function(node)].name;
  case syntax::Op::construct: return constructor(node).name;
  case syntax::Op::test: return constructor(terms.arguments(node)[0]).name;
  case syntax::Op::field:
  case syntax::Op::part: return constructor(terms.arguments(node)[0]).fields[terms.indices(node)[1]].name;
  default: return {};
  }
}

/// What tells the terms of different contexts apart.
const void *home_of(const Term &term) {
  if (is_number(term) || is_truth(term)) return nullptr;
  const Access::Owner &owner = Access::owner(term);
  return Access::is_normal(term) ? static_cast<const void *>(&owner->terms) : owner.get();
}

std::strong_ordering order_of(const Term &a, const Term &b) {
  const Form &left = Access::form(a), &right = Access::form(b);
  if (const auto order = std::compare_three_way()(home_of(a), home_of(b)); order != 0) return order;
  if (const auto order = left.value.index() <=> right.value.index(); order != 0) return order;
  if (const auto *formula = std::get_if<Formula>(&left.value)) return *formula <=> std::get<Formula>(right.value);
  if (const auto *typed = std::get_if<syntax::Term>(&left.value)) return *typed <=> std::get<syntax::Term>(right.value);
  const Linear &one = std::get<Linear>(left.value), &other = std::get<Linear>(right.value);
  if (const auto order = left.denominator <=> right.denominator; order != 0) return order;
  if (const auto order = one.constant() <=> other.constant(); order != 0) return order;
  return std::lexicographical_compare_three_way(
      one.monomials().begin(), one.monomials().end(), other.monomials().begin(), other.monomials().end(),
      [](const Monomial &x, const Monomial &y) {
        return x.var != y.var ? x.var <=> y.var : x.coefficient <=> y.coefficient;
      });
}

} // namespace

Term make_term(Op op, const std::vector<Term> &arguments, const std::vector<unsigned> &indices) {
  const auto *const found = std::find(public_ops.begin(), public_ops.end(), op);
  require(found != public_ops.end(), "there is no such operator");
  const syntax::OpInfo &info = syntax::all_ops[found - public_ops.begin()];
  require(!info.name.empty(), "this operator has a function of its own");
  require(indices.size() == info.indices, "the operator takes another number of indices");
  if (syntax::is_binder(info.op)) {
    require(!arguments.empty(), "a quantifier needs a body");
    return (op == Op::forall ? forall : exists)({arguments.begin(), arguments.end() - 1}, arguments.back());
  }
  syntax::Indices numerals{};
  std::ranges::copy(indices, numerals.begin());
  return applied(info.op, arguments, numerals);
}

View view(const Term &term) {
  if (is_number(term) || is_truth(term)) return {Op::value};
  Language language(Access::owner(term));
  const syntax::Terms &terms = language.terms;
  const syntax::Term node = language.typed(term);
  const syntax::Op own = terms.op(node) == syntax::Op::part ? syntax::Op::field : terms.op(node);
  if (own == syntax::Op::value) return view_of_value(language, terms.sort(node), terms.value(node));
  View result{public_ops[static_cast<std::size_t>(own)].value(), name_in(terms, node)};
  if (syntax::is_binder(own)) return view_of_quantifier(language, result.op, node);
  for (std::size_t i = 0; i < syntax::info(own).indices; ++i) result.indices.push_back(terms.indices(node)[i]);
  for (const syntax::Term argument : terms.arguments(node)) result.arguments.push_back(language.term(argument));
  return result;
}

bool is_constant(const Term &term) {
  if (is_number(term) || is_truth(term)) return true;
  Language language(Access::owner(term));
  return language.terms.op(language.typed(term)) == syntax::Op::value;
}

std::string literal(const Term &value) {
  if (is_truth(value)) return value.to_string();
  if (is_number(value)) return lower::to_mpq(Access::value(value).number()).get_str();
  require(view(value).op == Op::value, "the term is not a literal");
  Language language(Access::owner(value));
  const syntax::Value &number = language.terms.value(language.typed(value));
  return value.sort() == Sort::string ? language.terms.values.text(number) : number.get_str();
}

std::vector<Term> free_variables(const Term &term) {
  std::vector<Term> result;
  if (!Access::owner(term)) return result;
  Language language(Access::owner(term));
  for (const syntax::Term variable : syntax::free_variables(language.terms, language.typed(term)))
    result.push_back(language.term(variable));
  return result;
}

Term substitute(const Term &term, const std::vector<std::pair<Term, Term>> &replacements) {
  std::vector<Term> all{term};
  for (const auto &[variable, value] : replacements) all.insert(all.end(), {variable, value});
  Language language(all);
  syntax::TermMap<syntax::Term> typed;
  for (const auto &[variable, value] : replacements) {
    const syntax::Term replaced = language.variable(variable);
    require(typed.emplace(replaced, language.typed(value, language.terms.sort(replaced))).second,
            "a variable is replaced twice");
  }
  return language.term(syntax::substituted(language.terms, language.typed(term), std::move(typed)));
}

} // namespace trawl::api

bool std::less<trawl::api::Term>::operator()(const trawl::api::Term &a, const trawl::api::Term &b) const {
  return trawl::api::order_of(a, b) < 0;
}

bool std::equal_to<trawl::api::Term>::operator()(const trawl::api::Term &a, const trawl::api::Term &b) const {
  return trawl::api::order_of(a, b) == 0;
}

std::size_t std::hash<trawl::api::Term>::operator()(const trawl::api::Term &term) const {
  const auto &value = trawl::api::Access::form(term).value;
  if (const auto *formula = std::get_if<trawl::Formula>(&value)) return formula->hash();
  if (const auto *sum = std::get_if<trawl::Linear>(&value)) return sum->hash();
  return trawl::syntax::index(std::get<trawl::syntax::Term>(value));
}
