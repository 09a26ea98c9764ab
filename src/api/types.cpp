// The library's types, and its terms of arrays and datatypes.
#include "src/api/access.hpp"
#include "src/syntax/names.hpp"

namespace trawl::api {

struct Type::Impl {
  /// Null unless it is an array or a datatype.
  Access::Owner owner;
  trawl::Sort sort;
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

} // namespace

Type Access::type(Owner owner, trawl::Sort sort) {
  return Type(std::make_shared<const Type::Impl>(Type::Impl{is_compound(sort) ? std::move(owner) : nullptr, sort}));
}

const Access::Owner &Access::owner(const Type &type) { return type.impl_->owner; }

trawl::Sort Access::sort(const Owner &owner, const Type &type) {
  require(!type.impl_->owner || &type.impl_->owner->terms == &owner->terms, "the type belongs to another context");
  return type.impl_->sort;
}

Type::Type(Sort sort) : Type(Access::type(nullptr, internal(sort))) {}

Sort Type::sort() const {
  if (impl_->owner) return impl_->owner->terms.operations.sorts[impl_->sort].is_array() ? Sort::array : Sort::datatype;
  return impl_->sort == trawl::Sort::real      ? Sort::real
         : impl_->sort == trawl::Sort::boolean ? Sort::boolean
                                               : Sort::integer;
}

std::string Type::to_string() const {
  return impl_->owner ? impl_->owner->terms.operations.sorts[impl_->sort].name : Sorts()[impl_->sort].name;
}

Term Context::variable(const std::string &name, const Type &type) {
  return Access::term(impl_, impl_->terms.fresh(Access::sort(impl_, type), name));
}

Type Context::array(const Type &index, const Type &element) {
  for (const Type *each : {&index, &element})
    require(each->sort() != Sort::boolean && each->sort() != Sort::real, "an array cannot have Booleans or reals");
  const auto sort = impl_->terms.operations.sorts.array(Access::sort(impl_, index), Access::sort(impl_, element));
  require(sort.has_value(), "the index has a large finite sort");
  return Access::type(impl_, *sort);
}

Term select(const Term &array, const Term &index) {
  Operations &operations = operations_of(array, Sort::array);
  const Access::Owner &owner = Access::owner(array);
  return whole(owner, operations.select(Access::linear(owner, array),
                                        part(owner, index, operations.sorts[Access::sort(array)].index)));
}

Term store(const Term &array, const Term &index, const Term &element) {
  Operations &operations = operations_of(array, Sort::array);
  const Access::Owner &owner = Access::owner(array);
  const SortInfo &info = operations.sorts[Access::sort(array)];
  return whole(owner, operations.store(Access::linear(owner, array), part(owner, index, info.index),
                                       part(owner, element, info.element)));
}

Term filled(const Type &array, const Term &element) {
  require(array.sort() == Sort::array, "expected the type of an array");
  const Access::Owner &owner = Access::owner(array);
  Operations &operations = owner->terms.operations;
  const trawl::Sort sort = Access::sort(owner, array);
  return whole(owner, operations.apply({Op::fill, sort}, {part(owner, element, operations.sorts[sort].element)}));
}

Term field(const Term &term, const std::string &selector) {
  Operations &operations = operations_of(term, Sort::datatype);
  const std::vector<Constructor> &all = operations.sorts[Access::sort(term)].constructors;
  for (std::uint32_t k = 0; k < all.size(); ++k)
    for (std::uint32_t i = 0; i < all[k].fields.size(); ++i)
      if (all[k].fields[i].name == syntax::symbol_text(selector))
        return whole(Access::owner(term), operations.field(Access::linear(Access::owner(term), term), k, i));
  throw std::invalid_argument("the datatype has no such selector");
}

Term has_constructor(const Term &term, const std::string &constructor) {
  Operations &operations = operations_of(term, Sort::datatype);
  const std::vector<Constructor> &all = operations.sorts[Access::sort(term)].constructors;
  const auto found = std::ranges::find(all, syntax::symbol_text(constructor), &Constructor::name);
  require(found != all.end(), "the datatype has no such constructor");
  return Access::term(Access::owner(term), operations.tag(Access::linear(Access::owner(term), term))) ==
         found - all.begin();
}

} // namespace trawl::api
