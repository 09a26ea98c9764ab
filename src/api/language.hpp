// Between the library's terms and typed ones. Not installed.
#pragma once

#include "src/api/vocabulary.hpp"
#include "src/syntax/error.hpp"

namespace trawl::api {

/// Converts the terms and types of one context. It is made for the occasion, and keeps nothing itself.
class Language {
public:
  explicit Language(Access::Owner context);
  /// That of the terms, or a new one if none of them has a context.
  explicit Language(const std::vector<Term> &given);

  /// These require a term or a type of this context, or of none.
  syntax::Term typed(const Term &term);
  syntax::Sort typed(const Type &type);
  /// For a place of that sort, which the term must fit.
  syntax::Term typed(const Term &term, syntax::Sort sort);
  std::vector<syntax::Term> typed(const std::vector<Term> &arguments, std::span<const syntax::Sort> sorts);
  /// Requires a variable.
  syntax::Term variable(const Term &term);

  /// Computes what is constant, and gives a normal form to what can have one.
  Term term(syntax::Term root);
  Term constant(syntax::Sort sort, const syntax::Value &value);
  Type type(syntax::Sort sort);

  Access::Owner owner;
  Vocabulary &vocabulary;
  syntax::Terms &terms;

private:
  Term known_term(syntax::Term done) const;
  syntax::Term known_typed(syntax::Term done);
  Form form_of(syntax::Term node);
  Form folded(syntax::Term node);
};

/// The operator on these arguments, by the rules of `syntax::apply`.
Term applied(syntax::Op op, const std::vector<Term> &arguments, syntax::Indices indices = {});
/// None unless the node has a normal form, given those of its arguments.
std::optional<Term> normal_form(Language &language, syntax::Term node, const std::vector<Term> &arguments);

/// Whether it is a constant integer or real; and whether it is `true` or `false`.
bool is_number(const Term &term);
bool is_truth(const Term &term);
/// Requires that the datatype has one of this name.
std::uint32_t constructor_number(const syntax::SortInfo &datatype, const std::string &name);
/// For a name that SMT-LIB text will have.
void require_printable(const std::string &name);

/// Runs work in which an `InputError` is the caller's fault.
template <class Work> auto as_misuse(const Work &work) {
  try {
    return work();
  } catch (const syntax::InputError &error) {
    throw std::invalid_argument(error.what());
  }
}

} // namespace trawl::api
