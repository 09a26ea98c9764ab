#pragma once

#include "src/format/limits.hpp"
#include "src/format/smtlib/signature.hpp"
#include "src/syntax/apply.hpp"

namespace trawl::smtlib {

/// Makes the term for a literal, or for a head that is no variable, function or macro of the script, from arguments
/// that are terms already. Throws `SortError` and `InputError`. Datatypes are in members.cpp.
class Builder {
public:
  Builder(syntax::Terms &terms, SymbolTable &symbols, SortNames &sorts, format::Expansion &expansion)
      : terms_(terms), symbols_(symbols), sorts_(sorts), expansion_(expansion) {}

  /// A numeral, a decimal, a bit-vector or a string; or a symbol such as `-5`. None for any other atom.
  std::optional<Term> literal(const SExpr &atom);
  /// For the head `(_ NAME INDEX ...)`, where `op` is the operator of that name, if any.
  Term indexed(const SExpr &head, std::optional<Op> op, std::span<Term> arguments);
  /// For the head `(as NAME SORT)`. None unless the name is `const`, a constructor of the sort, or foreign.
  std::optional<Term> ascribed(const SExpr &head, std::span<Term> arguments);
  /// For a constructor, a selector, or a tester `is-NAME`. None if no datatype has the name.
  std::optional<Term> member(Symbol name, std::span<Term> arguments);
  /// For an operator of another theory. None if no theory has the name.
  std::optional<Term> foreign(Symbol name, std::span<Term> arguments);
  /// `select` or `store` on a set, or on an array with several indices.
  Term foreign_access(Op op, std::span<Term> arguments);
  /// A *vague* term stands for a constructor without fields that several datatypes have, such as `nil`, until its place
  /// says which. This gives such an argument the sort, if that has the constructor.
  void settle(Term &argument, Sort sort);
  /// Settles the vague arguments of an operator or a function by what the others are, and refuses any that remain.
  void settle_all(std::span<Term> arguments, std::span<const Sort> parameters = {});
  /// The number of the sort's constructor with that name.
  std::optional<std::uint32_t> constructor(Sort sort, Symbol name) const;

  /// Must precede `Terms::truncate` and `SymbolTable::truncate`.
  void forget(syntax::Terms::Mark mark);

private:
  Term number(std::string_view text);
  Term word(const SExpr &atom);
  mpz_class numeral(const SExpr &atom);
  Term cardinality(const SExpr &head, Op comparison, bool has_weights, std::span<Term> arguments);
  Term overloaded(Symbol name, const std::vector<Sort> &candidates, std::span<Term> arguments);
  bool is_vague(Term term) const { return !vague_.empty() && vague_.contains(term); }
  Term constructed(Sort sort, std::uint32_t number, std::span<Term> arguments);
  Term tester(Symbol name, std::span<Term> arguments);
  Term foreign_call(std::string text, const char *theory, Sort result, std::span<const Term> arguments);
  std::vector<Sort> sorts_of(std::span<const Term> arguments) const;

  syntax::Terms &terms_;
  SymbolTable &symbols_;
  SortNames &sorts_;
  format::Expansion &expansion_;
  BySymbol<std::optional<Term>> numbers_;
  std::vector<Symbol> numbered_;
  std::map<Term, Symbol> vague_;
  /// By text, result and arguments, so that equal uses are one term.
  std::map<std::tuple<std::string, Sort, std::vector<Sort>>, FunctionId> foreign_;
};

} // namespace trawl::smtlib
