#pragma once

#include "src/smtlib/read/workspace.hpp"

namespace trawl::smtlib {

/// The sorts that a script has introduced. A datatype is made when it is first used, so its fields may name sorts that
/// are declared after it.
class SortNames {
public:
  explicit SortNames(Workspace &workspace) : symbols_(workspace.symbols), sorts_(workspace.terms.operations.sorts) {}

  Type type(const SExpr &sort) { return resolve(sort, {}, 0); }
  bool declares(Symbol name) const { return entries_.contains(name); }
  void declare_foreign(const SExpr &name, const char *theory) { add(name, {.theory = theory}); }
  void define(const SExpr &name, const SExpr &parameters, const SExpr &body);
  /// Its constructors are the elements of `list`, but for the first if that is `name`. `parameters` may be null.
  void declare_datatype(const SExpr &name, const SExpr *parameters, const SExpr &list);
  /// Takes a datatype of the store under its own name.
  void adopt(Sort datatype);
  /// The datatypes in which a constructor of this name may take these arguments.
  std::vector<Type> constructed_by(Symbol constructor, std::span<const Meaning> arguments);

  std::size_t size() const { return order_.size(); }
  /// Keeps the first `size` names.
  void forget(std::size_t size);
  /// Lets the next declaration of the name hide the present one.
  void allow_redeclaring(Symbol name) { replaceable_.insert(name); }

private:
  struct Entry {
    /// Of a sort that we do not decide, whose arity we do not check.
    const char *theory = nullptr;
    std::vector<Symbol> parameters = {};
    /// The body of an alias, or the list with a datatype's constructors after `skipped` elements.
    std::vector<SExpr> text = {};
    std::optional<std::size_t> skipped = {};
    std::map<std::vector<Sort>, Type> instances = {};
  };
  using Scope = std::vector<std::pair<Symbol, Sort>>;

  void add(const SExpr &name, Entry entry);
  Type resolve(const SExpr &sort, const Scope &scope, std::size_t depth);
  Type builtin(const SExpr &sort, const SExpr &head, const Scope &scope, std::size_t depth);
  Type instance(Symbol name, const std::vector<Sort> &arguments, std::size_t depth);
  Type datatype(Symbol name, const std::vector<Sort> &arguments, const Scope &scope, std::size_t depth);
  std::optional<std::vector<Sort>> infer(const Entry &entry, Symbol constructor,
                                         std::span<const Meaning> arguments) const;

  SymbolTable &symbols_;
  Sorts &sorts_;
  std::map<Symbol, Entry> entries_;
  std::vector<Symbol> order_;
  HashSet<Symbol> replaceable_;
  /// The datatypes that have, or had, a constructor.
  HashMap<Symbol, std::vector<Symbol>> owners_;
  /// The datatypes that wait for one that is still being made, and the theory of a field that we do not decide.
  std::vector<Type *> pending_;
  const char *foreign_ = nullptr;
};

/// The symbol of a name in SMT-LIB text.
Symbol without_bars(SymbolTable &symbols, std::string_view text);

} // namespace trawl::smtlib
