#pragma once

#include "src/format/smtlib/sexpr.hpp"
#include "src/syntax/terms.hpp"

namespace trawl::smtlib {

using syntax::Sort;

/// The sorts that a script has introduced. A datatype is made when it is first used, so its fields may name sorts that
/// are declared after it. Z3's `List` is there unless the script has its own.
class SortNames {
public:
  SortNames(SymbolTable &symbols, syntax::Sorts &sorts);

  Sort sort(const SExpr &text) { return resolve(text, {}, 0); }
  bool declares(Symbol name) const { return entries_.contains(name); }
  void declare_uninterpreted(const SExpr &name, std::size_t arity) { add(name, {Form::uninterpreted, {}, {}, arity}); }
  void define(const SExpr &name, const SExpr &parameters, const SExpr &body);
  /// Its constructors are the elements of `list`, but for the first if that is `name`. `parameters` may be null.
  void declare_datatype(const SExpr &name, const SExpr *parameters, const SExpr &list);
  /// Takes a sort that exists already under its own name.
  void adopt(Sort sort);
  /// The datatypes in which a constructor of this name may take arguments of these sorts.
  std::vector<Sort> constructed_by(Symbol constructor, std::span<const Sort> arguments);

  std::size_t size() const { return order_.size(); }
  /// Keeps the first `names` names, and forgets the instances that are not among the first `sorts` sorts.
  void forget(std::size_t names, std::size_t sorts);
  /// Lets the next declaration of the name hide the present one.
  void allow_redeclaring(Symbol name) { replaceable_.insert(name); }

private:
  enum class Form : std::uint8_t { adopted, alias, datatype, uninterpreted };
  struct Entry {
    Form form = Form::adopted;
    std::vector<Symbol> parameters = {};
    /// The body of an alias, or the list with a datatype's constructors.
    std::vector<SExpr> text = {};
    std::size_t arity = parameters.size();
    /// Whether that list starts with the datatype's name, as it did before SMT-LIB 2.6.
    bool is_old = false;
    std::map<std::vector<Sort>, Sort> instances = {};
  };
  using Scope = std::vector<std::pair<Symbol, Sort>>;

  void add(const SExpr &name, Entry entry);
  Entry *find(Symbol name);
  Sort resolve(const SExpr &sort, const Scope &scope, std::size_t depth);
  Sort builtin(const SExpr &sort, const SExpr &head, const std::vector<Sort> &arguments);
  Sort instance(Symbol name, Entry &entry, const std::vector<Sort> &arguments, std::size_t depth);
  void define_fields(Sort datatype, const Entry &entry, const Scope &scope, std::size_t depth);
  void unify(const SExpr &pattern, Sort sort, Scope &found, std::size_t depth);
  void instantiate_for(Symbol name, Entry &entry, Symbol constructor, std::span<const Sort> arguments);

  SymbolTable &symbols_;
  syntax::Sorts &sorts_;
  std::map<Symbol, Entry> entries_;
  Entry list_;
  std::vector<Symbol> order_;
  HashSet<Symbol> replaceable_;
  /// The datatypes that have, or had, a constructor.
  HashMap<Symbol, std::vector<Symbol>> owners_;
  /// How many datatypes are being made.
  std::size_t open_ = 0;
};

} // namespace trawl::smtlib
