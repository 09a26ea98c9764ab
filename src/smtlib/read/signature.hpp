#pragma once

#include "src/chc/clause.hpp"
#include "src/smtlib/read/workspace.hpp"

namespace trawl::smtlib {

/// What a declared or defined name means.
struct Global {
  enum class Use : std::uint8_t {
    value,         ///< `value`; a function that we do not decide has an outside one, and takes any arguments
    rule_variable, ///< `value`, from `declare-var`
    predicate,     ///< `predicate`, over `parameters`
    macro,         ///< `text`, which is the whole `define-fun`
  };

  Use use = Use::value;
  Meaning value = {};
  PredicateId predicate = {};
  /// Whether `declare-rel` made the predicate.
  bool is_relation = false;
  std::vector<Type> parameters = {};
  std::vector<SExpr> text = {};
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

  explicit Signature(SymbolTable &symbols) : symbols_(symbols) {}

  /// Null if there is none. Valid until it is forgotten.
  const Global *find(Symbol name) { return by_name_[name]; }
  void add(const SExpr &name, Global global);
  /// Whether it names a function or a sort.
  bool declares(Symbol name) { return find(name) != nullptr || sorts_.contains(name); }
  /// Lets the next declaration of the name hide the present one.
  void allow_redeclaring(Symbol name) { replaceable_.insert(name); }

  Type type(const SExpr &sort) { return resolve(sort, nullptr).type; }
  std::vector<Type> types(const SExpr &sorts);
  void declare_sort(const SExpr &name, const char *theory);
  void define_sort(const SExpr &name, const SExpr &parameters, const SExpr &body);

  Mark mark() const { return {globals_.size(), sort_names_.size()}; }
  /// Forgets the names introduced since.
  void forget(Mark mark);

private:
  /// A type, or the sort's argument number `parameter`. Sorts of other theories have no arity that we check.
  struct SortMeaning {
    Type type = {};
    std::optional<std::size_t> parameter = {}, arity = {};
  };

  SortMeaning resolve(const SExpr &sort, const SExpr *parameters);
  SortMeaning builtin_sort(const SExpr &name) const;
  void add_sort(const SExpr &name, SortMeaning meaning);

  SymbolTable &symbols_;
  std::deque<Global> globals_;
  BySymbol<const Global *> by_name_;
  HashSet<Symbol> replaceable_;
  std::vector<Symbol> sort_names_;
  HashMap<Symbol, SortMeaning> sorts_;
};

enum class Usage { alone, applied };

/// The theory that a function of this name belongs to, if it is one that we know of and do not decide; else null.
const char *foreign_theory(std::string_view function, Usage usage);

} // namespace trawl::smtlib
