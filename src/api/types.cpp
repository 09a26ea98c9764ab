// The library's types, and its terms of arrays and datatypes.
#include "src/api/language.hpp"
#include "src/syntax/apply.hpp"
#include "src/syntax/names.hpp"

namespace trawl::api {

struct Type::Impl {
  /// Null for a number, a Boolean or a string.
  Access::Owner owner;
  /// The first if its terms can have normal forms.
  std::variant<trawl::Sort, syntax::Sort> sort;
};

namespace {

Operations &operations_of(const Term &term, Sort wanted) {
  require(term.sort() == wanted, wanted == Sort::array ? "expected an array" : "expected a term of a datatype");
  return Access::owner(term)->terms.operations;
}

Linear part(const Access::Owner &owner, const Term &term, trawl::Sort sort) {
  if (sort == trawl::Sort::bit) return owner->terms.operations.constant(sort, Value::of(term.to_bool()));
  require(Access::sort(term) == sort, "the term does not have the sort of the index or the element");
  return Access::linear(owner, term);
}

Term whole(const Access::Owner &owner, const Linear &term) {
  if (term.sort() != trawl::Sort::bit) return Access::term(owner, term);
  return Access::term(owner, owner->terms.eq(owner->terms.operations.tag(term), 1));
}

/// Whether it can be an index or an element of an array in normal form.
bool is_normal_part(const Term &term) {
  return Access::is_normal(term) && (term.sort() != Sort::boolean || is_truth(term));
}

Type basic_type(Sort sort) {
  switch (sort) {
  case Sort::integer: return Access::type(nullptr, trawl::Sort::integer);
  case Sort::boolean: return Access::type(nullptr, trawl::Sort::boolean);
  case Sort::real: return Access::type(nullptr, trawl::Sort::real);
  case Sort::string: return Access::type(nullptr, syntax::Sort::string);
  default: throw std::invalid_argument("such a sort needs its type");
  }
}

const syntax::SortInfo &details(const Type &type, Sort wanted, const char *otherwise) {
  require(type.sort() == wanted, otherwise);
  Language language(Access::owner(type));
  return language.terms.sorts[language.typed(type)];
}

const syntax::SortInfo &datatype_of(const Term &term) {
  return details(term.type(), Sort::datatype, "expected a term of a datatype");
}

Term typed_field(const Term &term, syntax::Indices place) {
  if (!Access::is_normal(term.type())) return applied(syntax::Op::field, {term}, place);
  // It must agree with the normal form, which has the default value under another constructor.
  Language language(Access::owner(term));
  const Term own = applied(syntax::Op::part, {term}, place);
  const syntax::Sort sort = language.typed(own.type());
  return ite(applied(syntax::Op::test, {term}, {place[0]}), own,
             language.constant(sort, language.vocabulary.sorts.raised(sort, {})));
}

} // namespace

Type Access::type(Owner owner, trawl::Sort sort) {
  return Type(std::make_shared<const Type::Impl>(Type::Impl{is_compound(sort) ? std::move(owner) : nullptr, sort}));
}

Type Access::type(Owner owner, syntax::Sort sort) {
  if (sort == syntax::Sort::string) owner = nullptr;
  return Type(std::make_shared<const Type::Impl>(Type::Impl{std::move(owner), sort}));
}

const Access::Owner &Access::owner(const Type &type) { return type.impl_->owner; }

bool Access::is_normal(const Type &type) { return std::holds_alternative<trawl::Sort>(type.impl_->sort); }

trawl::Sort Access::sort(const Owner &owner, const Type &type) {
  require(!type.impl_->owner || &type.impl_->owner->terms == &owner->terms, "the type belongs to another context");
  return std::get<trawl::Sort>(type.impl_->sort);
}

syntax::Sort Access::typed_sort(const Owner &owner, const Type &type) {
  require(!type.impl_->owner || type.impl_->owner == owner, "the type belongs to another context");
  return std::get<syntax::Sort>(type.impl_->sort);
}

Type::Type(Sort sort) : Type(basic_type(sort)) {}

Sort Type::sort() const {
  if (const auto *normal = std::get_if<trawl::Sort>(&impl_->sort)) {
    if (impl_->owner) return impl_->owner->terms.operations.sorts[*normal].is_array() ? Sort::array : Sort::datatype;
    return *normal == trawl::Sort::real ? Sort::real : *normal == trawl::Sort::boolean ? Sort::boolean : Sort::integer;
  }
  if (!impl_->owner) return Sort::string;
  switch (Language(impl_->owner).terms.sorts[std::get<syntax::Sort>(impl_->sort)].kind) {
  case syntax::SortKind::word: return Sort::bitvector;
  case syntax::SortKind::array: return Sort::array;
  case syntax::SortKind::datatype: return Sort::datatype;
  case syntax::SortKind::uninterpreted: return Sort::uninterpreted;
  default: return Sort::other;
  }
}

unsigned Type::width() const { return details(*this, Sort::bitvector, "expected the type of a bit-vector").width; }

Type Type::index() const {
  const syntax::Sort part = details(*this, Sort::array, "expected the type of an array").index;
  return Language(impl_->owner).type(part);
}

Type Type::element() const {
  const syntax::Sort part = details(*this, Sort::array, "expected the type of an array").element;
  return Language(impl_->owner).type(part);
}

std::string Type::to_string() const {
  if (const auto *normal = std::get_if<trawl::Sort>(&impl_->sort))
    return impl_->owner ? impl_->owner->terms.operations.sorts[*normal].name : Sorts()[*normal].name;
  return impl_->owner ? Language(impl_->owner).terms.sorts[std::get<syntax::Sort>(impl_->sort)].name : "String";
}

Term Context::variable(const std::string &name, const Type &type) {
  if (Access::is_normal(type)) return Access::term(impl_, impl_->terms.fresh(Access::sort(impl_, type), name));
  Language language(impl_);
  return language.term(language.terms.variable(name, language.typed(type)));
}

Type Context::array(const Type &index, const Type &element) {
  Language language(impl_);
  const syntax::Sort from = language.typed(index), to = language.typed(element);
  return language.type(as_misuse([&] { return language.terms.sorts.array(from, to); }));
}

Type Context::bitvector(unsigned width) {
  Language language(impl_);
  return language.type(as_misuse([&] { return language.terms.sorts.word(width); }));
}

Term Context::string(const std::string &text) {
  Language language(impl_);
  return language.constant(syntax::Sort::string, language.terms.values.string(syntax::normal_string(text)));
}

Term select(const Term &array, const Term &index) {
  if (!Access::is_normal(array) || !is_normal_part(index)) return applied(syntax::Op::select, {array, index});
  Operations &operations = operations_of(array, Sort::array);
  const Access::Owner &owner = Access::owner(array);
  return whole(owner, operations.select(Access::linear(owner, array),
                                        part(owner, index, operations.sorts[Access::sort(array)].index)));
}

Term store(const Term &array, const Term &index, const Term &element) {
  if (!Access::is_normal(array) || !is_normal_part(index) || !is_normal_part(element))
    return applied(syntax::Op::store, {array, index, element});
  Operations &operations = operations_of(array, Sort::array);
  const Access::Owner &owner = Access::owner(array);
  const SortInfo &info = operations.sorts[Access::sort(array)];
  return whole(owner, operations.store(Access::linear(owner, array), part(owner, index, info.index),
                                       part(owner, element, info.element)));
}

Term filled(const Type &array, const Term &element) {
  require(array.sort() == Sort::array, "expected the type of an array");
  const Access::Owner &owner = Access::owner(array);
  if (!Access::is_normal(array) || !is_normal_part(element)) {
    Language language(owner);
    const syntax::Sort typed = language.typed(array);
    const syntax::Term content = language.typed(element, language.terms.sorts[typed].element);
    return language.term(syntax::fill(language.terms, typed, content));
  }
  Operations &operations = owner->terms.operations;
  const trawl::Sort sort = Access::sort(owner, array);
  return whole(owner,
               operations.apply({trawl::Op::fill, sort}, {part(owner, element, operations.sorts[sort].element)}));
}

Term field(const Term &term, const std::string &selector) {
  if (!Access::is_normal(term)) {
    const std::vector<syntax::Constructor> &all = datatype_of(term).constructors;
    for (std::uint32_t k = 0; k < all.size(); ++k)
      if (const auto found = std::ranges::find(all[k].fields, selector, &syntax::Field::name);
          found != all[k].fields.end())
        return typed_field(term, {k, static_cast<std::uint32_t>(found - all[k].fields.begin())});
    throw std::invalid_argument("the datatype has no such selector");
  }
  Operations &operations = operations_of(term, Sort::datatype);
  const std::vector<trawl::Constructor> &all = operations.sorts[Access::sort(term)].constructors;
  for (std::uint32_t k = 0; k < all.size(); ++k)
    for (std::uint32_t i = 0; i < all[k].fields.size(); ++i)
      if (all[k].fields[i].name == syntax::symbol_text(selector))
        return whole(Access::owner(term), operations.field(Access::linear(Access::owner(term), term), k, i));
  throw std::invalid_argument("the datatype has no such selector");
}

Term has_constructor(const Term &term, const std::string &constructor) {
  if (!Access::is_normal(term))
    return applied(syntax::Op::test, {term}, {constructor_number(datatype_of(term), constructor)});
  Operations &operations = operations_of(term, Sort::datatype);
  const std::vector<trawl::Constructor> &all = operations.sorts[Access::sort(term)].constructors;
  const auto found = std::ranges::find(all, syntax::symbol_text(constructor), &trawl::Constructor::name);
  require(found != all.end(), "the datatype has no such constructor");
  return Access::term(Access::owner(term), operations.tag(Access::linear(Access::owner(term), term))) ==
         found - all.begin();
}

} // namespace trawl::api
