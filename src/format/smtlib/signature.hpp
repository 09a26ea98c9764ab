#pragma once

#include "src/format/smtlib/sort_names.hpp"

namespace trawl::smtlib {

using syntax::FunctionId;
using syntax::Op;
using syntax::Term;

/// What a declared or defined name means.
struct Global {
  enum class Use : std::uint8_t {
    term,     ///< `term`, which has no binder and no bound variable
    label,    ///< `term`, which `:named` has named and which may have those
    function, ///< `function`
    member,   ///< a constructor or a selector, of one datatype or several
    macro,    ///< `text`, which is the whole `define-fun`, from `parameters` to `result`
  };

  Use use = Use::term;
  Term term = {};
  FunctionId function = {};
  Sort result = {};
  std::vector<Sort> parameters = {};
  std::vector<SExpr> text = {};
  /// Whether `:named` introduced it.
  bool is_annotation = false;
  Symbol name = {};
  /// The number of globals before it. A macro sees only those.
  std::uint32_t rank = 0;
};

/// The names of operators, and those of the functions and sorts that a script has introduced.
class Signature {
public:
  Signature(SymbolTable &symbols, syntax::Sorts &table);

  /// Null if there is none. Valid until it is forgotten.
  const Global *find(Symbol name) { return by_name_[name]; }
  /// The operator of that name, which a global may hide.
  std::optional<Op> operation(Symbol name) { return operators_[name]; }
  void set_operation(Symbol name, Op op) { operators_[name] = op; }
  void add(const SExpr &name, Global global);
  /// Datatypes may share the names of their members.
  void add_member(const SExpr &name);
  /// Whether it names a function or a sort.
  bool declares(Symbol name) { return find(name) != nullptr || sorts.declares(name); }
  /// Whether no script may declare it.
  bool is_core(Symbol name);
  /// Lets the next declaration of the name hide the present one.
  void allow_redeclaring(Symbol name) {
    replaceable_.insert(name);
    sorts.allow_redeclaring(name);
  }

  const std::deque<Global> &globals() const { return globals_; }
  std::size_t size() const { return globals_.size(); }
  /// Keeps the first `size` globals.
  void forget(std::size_t size);

  SortNames sorts;

private:
  SymbolTable &symbols_;
  BySymbol<std::optional<Op>> operators_;
  std::deque<Global> globals_;
  BySymbol<const Global *> by_name_;
  HashSet<Symbol> replaceable_;
};

} // namespace trawl::smtlib
