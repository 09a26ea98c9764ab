#pragma once

#include "src/smtlib/read/foreign.hpp"
#include "src/smtlib/read/sort_names.hpp"

namespace trawl::smtlib {

/// What a declared or defined name means.
struct Global {
  enum class Use : std::uint8_t {
    value,         ///< `value`; a function that we do not decide has an outside one, and takes any arguments
    rule_variable, ///< `value`, from `declare-var`
    predicate,     ///< `predicate`, over `parameters`
    member,        ///< a constructor or a selector, of one datatype or several
    fold,          ///< `fold`, over `parameters`
    macro,         ///< `text`, which is the whole `define-fun`
  };

  Use use = Use::value;
  Meaning value = {};
  PredicateId predicate = {};
  /// Whether `declare-rel` made the predicate.
  bool is_relation = false;
  std::vector<Type> parameters = {};
  std::vector<SExpr> text = {};
  Function fold = {};
  Symbol name = {};
  /// The number of globals before it. A macro sees only those.
  std::uint32_t rank = 0;
};

/// The names of functions and sorts that a script has introduced.
class Signature {
public:
  struct Mark {
    std::size_t globals = 0, sorts = 0;
  };

  explicit Signature(Workspace &workspace) : sorts(workspace), symbols_(workspace.symbols) {}

  /// Null if there is none. Valid until it is forgotten.
  const Global *find(Symbol name) { return by_name_[name]; }
  void add(const SExpr &name, Global global);
  /// Whether it names a function or a sort.
  bool declares(Symbol name) { return find(name) != nullptr || sorts.declares(name); }
  /// Lets the next declaration of the name hide the present one.
  void allow_redeclaring(Symbol name) {
    replaceable_.insert(name);
    sorts.allow_redeclaring(name);
  }
  /// Datatypes may share the names of their members.
  void add_member(const SExpr &name);

  Type type(const SExpr &sort) { return sorts.type(sort); }

  Mark mark() const { return {globals_.size(), sorts.size()}; }
  /// Forgets the names introduced since.
  void forget(Mark mark);

  SortNames sorts;

private:
  SymbolTable &symbols_;
  std::deque<Global> globals_;
  BySymbol<const Global *> by_name_;
  HashSet<Symbol> replaceable_;
};

} // namespace trawl::smtlib
