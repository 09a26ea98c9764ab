// Declared sorts and functions, and quantifiers.
#include "src/api/trawl/theories.hpp"

#include "src/api/script_state.hpp"
#include "src/syntax/apply.hpp"
#include "src/syntax/names.hpp"

#include <algorithm>

namespace trawl::api {
namespace {

/// As SMT-LIB text.
std::string new_sort_name(const syntax::Sorts &sorts, const std::string &name) {
  require_printable(name);
  std::string text = syntax::symbol_text(name);
  bool is_taken = name == "Array" || name == "BitVec";
  for (std::size_t i = 0; i < sorts.size(); ++i)
    is_taken = is_taken || sorts[static_cast<syntax::Sort>(i)].name == text;
  require(!is_taken, "there is already a sort of that name");
  return text;
}

std::string datatypes_command(const syntax::Sorts &sorts, const std::vector<syntax::Sort> &group) {
  std::string heads, bodies;
  for (const syntax::Sort sort : group) {
    heads += "(" + sorts[sort].name + " 0)";
    bodies += "(";
    for (const auto &[name, fields] : sorts[sort].constructors) {
      bodies += "(" + syntax::symbol_text(name);
      for (const syntax::Field &field : fields)
        bodies += " (" + syntax::symbol_text(field.name) + " " + sorts[field.sort].name + ")";
      bodies += ")";
    }
    bodies += ")";
  }
  return "(declare-datatypes (" + heads + ") (" + bodies + "))\n";
}

/// The datatypes are to have the numbers from `first` on.
std::vector<std::vector<syntax::Constructor>> resolved(Language &language, const std::vector<Datatype> &datatypes,
                                                       std::size_t first) {
  std::set<std::string> members;
  const auto member = [&](const std::string &name) {
    require_printable(name);
    require(members.insert(name).second, "two constructors or selectors have one name");
    return name;
  };
  const auto sort_of = [&](const Field &field) {
    if (const Type *type = std::get_if<Type>(&field.type)) return language.typed(*type);
    const auto found = std::ranges::find(datatypes, std::get<std::string>(field.type), &Datatype::name);
    require(found != datatypes.end(), "a field names a datatype that is not being declared");
    return static_cast<syntax::Sort>(first + static_cast<std::size_t>(found - datatypes.begin()));
  };
  std::vector<std::vector<syntax::Constructor>> result;
  for (const Datatype &datatype : datatypes) {
    std::vector<syntax::Constructor> &made = result.emplace_back();
    for (const auto &[name, fields] : datatype.constructors) {
      made.push_back({member(name)});
      for (const Field &field : fields) made.back().fields.push_back({member(field.name), sort_of(field)});
    }
  }
  return result;
}

/// A binder gets variables of its own, as `syntax::Terms` requires.
Term quantified(syntax::Op binder, const std::vector<Term> &variables, const Term &body) {
  std::vector<Term> all = variables;
  all.push_back(body);
  Language language(all);
  syntax::Terms &terms = language.terms;
  syntax::TermMap<syntax::Term> renaming;
  std::vector<syntax::Term> bound;
  for (const Term &each : variables)
    if (const syntax::Term free = language.variable(each); !renaming.contains(free))
      renaming[free] = bound.emplace_back(terms.variable(terms.name(free), terms.sort(free)));
  const syntax::Term inside = syntax::substituted(terms, language.typed(body, syntax::Sort::boolean), renaming);
  return is_truth(body) ? body : language.term(syntax::bind(terms, binder, std::move(bound), inside));
}

} // namespace

Type Context::uninterpreted(const std::string &name) {
  Language language(impl_);
  const std::string text = new_sort_name(language.terms.sorts, name);
  const syntax::Sort sort = as_misuse([&] { return language.terms.sorts.uninterpreted(text); });
  language.vocabulary.declared(static_cast<std::size_t>(sort), "(declare-sort " + text + " 0)\n");
  return language.type(sort);
}

std::vector<Type> declare_datatypes(const Context &context, const std::vector<Datatype> &datatypes) {
  Language language(Access::owner(context));
  syntax::Sorts &sorts = language.terms.sorts;
  // The first round gives a typed sort to each field's type that had none.
  resolved(language, datatypes, 0);
  const std::size_t first = sorts.size();
  const std::vector<std::vector<syntax::Constructor>> definitions = resolved(language, datatypes, first);
  std::vector<syntax::Sort> group;
  try {
    for (const Datatype &datatype : datatypes) {
      group.push_back(as_misuse([&] { return sorts.datatype(new_sort_name(sorts, datatype.name)); }));
      sorts.define(group.back(), definitions[group.size() - 1]);
    }
    require(sorts.complete(), "a datatype has no values");
  } catch (const std::invalid_argument &) {
    sorts.truncate(first);
    throw;
  }
  language.vocabulary.declared(first, datatypes_command(sorts, group));
  std::vector<Type> result;
  for (const syntax::Sort sort : group) result.push_back(language.type(sort));
  return result;
}

Type declare_datatype(const Context &context, const std::string &name, const std::vector<Constructor> &constructors) {
  return declare_datatypes(context, {Datatype{name, constructors}}).front();
}

std::vector<Constructor> constructors(const Type &datatype) {
  require(datatype.sort() == Sort::datatype, "expected a datatype");
  Language language(Access::owner(datatype));
  std::vector<Constructor> result;
  for (const auto &[name, fields] : language.terms.sorts[language.typed(datatype)].constructors) {
    result.push_back({name});
    for (const syntax::Field &field : fields) result.back().fields.push_back({field.name, language.type(field.sort)});
  }
  return result;
}

Term construct(const Type &datatype, const std::string &constructor, const std::vector<Term> &fields) {
  require(datatype.sort() == Sort::datatype, "expected a datatype");
  Language language(Access::owner(datatype));
  const syntax::Sort sort = language.typed(datatype);
  const std::uint32_t number = constructor_number(language.terms.sorts[sort], constructor);
  std::vector<syntax::Sort> sorts;
  for (const syntax::Field &field : language.terms.sorts[sort].constructors[number].fields) sorts.push_back(field.sort);
  return language.term(language.terms.make(syntax::Op::construct, sort, language.typed(fields, sorts), {number}));
}

Function::Function(const Context &context, const std::string &name, const std::vector<Type> &parameters,
                   const Type &result) {
  require_printable(name);
  Language language(Access::owner(context));
  syntax::Function function{name, {}, language.typed(result)};
  for (const Type &type : parameters) function.parameters.push_back(language.typed(type));
  impl_ = std::make_shared<const Impl>(Impl{language.owner, language.terms.declare(std::move(function))});
}

std::string Function::name() const { return impl_->declared().name; }

std::vector<Type> Function::parameters() const {
  std::vector<Type> types;
  for (const syntax::Sort sort : impl_->declared().parameters) types.push_back(Language(impl_->owner).type(sort));
  return types;
}

Type Function::result() const { return Language(impl_->owner).type(impl_->declared().result); }

Term Function::call(const std::vector<Term> &arguments) const {
  Language language(impl_->owner);
  return language.term(language.terms.call(impl_->id, language.typed(arguments, impl_->declared().parameters)));
}

Term forall(const std::vector<Term> &variables, const Term &body) {
  return quantified(syntax::Op::forall, variables, body);
}

Term exists(const std::vector<Term> &variables, const Term &body) {
  return quantified(syntax::Op::exists, variables, body);
}

Term to_bitvector(const Type &type, const Term &integer) {
  const unsigned width = type.width();
  Language language(Access::owner(type));
  const syntax::Term number = language.typed(integer, syntax::Sort::integer);
  return language.term(syntax::apply(language.terms, syntax::Op::int_to_bv, {number}, {width}));
}

} // namespace trawl::api
