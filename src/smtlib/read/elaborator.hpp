#pragma once

#include "src/smtlib/read/bitvectors.hpp"
#include "src/smtlib/read/operators.hpp"
#include "src/smtlib/read/placeholders.hpp"
#include "src/smtlib/read/signature.hpp"
#include "src/smtlib/read/structures.hpp"

namespace trawl::smtlib {

/// Gives terms their values, without recursion. Terms that `let` binds and equal calls of a macro are evaluated once.
class Elaborator {
public:
  /// The variables of `declare-var` belong to rules, where in turn only `declare-rel` makes a predicate.
  enum class Dialect { standard, rules };

  Elaborator(Workspace &workspace, Signature &signature);

  /// Drops the placeholders of the last command, and frees its bound variables for the next.
  void start_command(Dialect dialect = Dialect::standard);
  Dialect dialect() const { return dialect_; }
  Meaning term(const SExpr &term);
  /// Throws `Unsupported` for an outside value.
  Formula formula(const SExpr &term);
  /// Checks `(define-fun NAME PARAMETERS SORT BODY)` and adds it to the signature.
  void define_function(const SExpr &command);
  void define_constant(const SExpr &command);
  /// The value of `body` over new variables for `parameters`, which are appended to `vars`.
  Meaning function_body(const SExpr &parameters, const SExpr &body, std::vector<Var> &vars);
  /// The predicate applied to new variables.
  Formula any_instance(const Global &predicate, Position position);

  /// Truncates the symbol table. The signature must have forgotten those names already.
  void forget_symbols(std::size_t kept);

  const Atoms &atoms() const { return atoms_; }
  const Quantifiers &quantifiers() const { return quantifiers_; }

  /// Drops the terms that it keeps between commands.
  void forget_terms() {
    pools_ = {};
    bitvectors_.forget();
    operators_.forget_symbols(0);
  }

private:
  enum class Task : std::uint8_t {
    operation,
    divisible,
    bitvector,
    structure,
    match,
    call,
    foreign,
    bindings,
    let,
    quantifier,
    annotation,
    macro
  };

  /// A list whose elements from `next` to `end` are still to be evaluated; the values so far lie above `values`.
  struct Frame {
    const SExpr *node, *next, *end;
    std::uint32_t values, locals;
    Task task;
  };
  struct Local {
    Meaning value;
    Symbol name;
    /// The entry of `innermost_` that it hides.
    std::uint32_t hidden;
    /// If a quantifier or a parameter list binds it.
    std::optional<Var> var = {};
  };
  /// Inside a macro, the caller's locals and later globals are out of sight.
  struct Sight {
    std::uint32_t first_local = 0, globals = ~std::uint32_t{0};
  };
  struct Call {
    const Global *callee;
    std::vector<Meaning> arguments;
    std::size_t hash() const;
    friend bool operator==(const Call &, const Call &) = default;
  };
  /// The variables for one name and sort, of which `command` has taken `used`.
  struct Pool {
    std::vector<std::pair<Var, Meaning>> vars;
    std::uint32_t command = 0, used = 0;
  };

  void enter(const SExpr &node);
  void enter_list(const SExpr &node);
  void enter_reserved(const SExpr &node);
  void enter_indexed(const SExpr &node);
  void push(Task task, const SExpr &node, const SExpr *first, const SExpr *end);
  void leave();
  void finish(Meaning value);

  Meaning atom(const SExpr &node);
  Meaning unknown_name(const SExpr &name, Usage usage);
  const Global *visible(Symbol name) {
    const Global *global = signature_.find(name);
    return global != nullptr && global->rank < sight_.globals ? global : nullptr;
  }
  void call(const SExpr &node, const SExpr &name);
  /// Also abstracts what is outside.
  void check_arguments(const SExpr &node, const Global &callee, std::span<Meaning> arguments) const;
  void expand(const SExpr &node, Call call);
  void name_term(const SExpr &annotation, Meaning value);
  bool is_closed(const SExpr &term);
  void define(const SExpr &command, const SExpr *parameters);

  void bind(Symbol name, Meaning value);
  void bind_let(Frame &frame);
  void next_case(Frame &frame);
  std::optional<std::uint32_t> constructor_of(const SExpr &pattern, Sort sort) const;
  Meaning join_cases(const SExpr &node, std::span<Meaning> values);
  void bind_variables(const SExpr &list, std::vector<Var> *vars);
  void unbind(std::size_t locals);
  std::pair<Var, Meaning> bound_variable(Symbol name, Sort sort);

  Workspace &space_;
  Signature &signature_;
  BitVectors bitvectors_;
  Operators operators_;
  Structures structures_;
  Atoms atoms_;
  Quantifiers quantifiers_;

  std::vector<Frame> frames_;
  std::vector<Meaning> values_;
  std::vector<Local> locals_;
  /// One more than the place in `locals_`; 0 for none.
  BySymbol<std::uint32_t> innermost_;
  HashMap<std::pair<Symbol, Sort>, Pool> pools_;
  Sight sight_;
  /// The macros being expanded, each with its caller's sight.
  std::vector<std::pair<Call, Sight>> expanding_;
  HashMap<Call, Meaning> calls_;

  std::uint32_t command_ = 0;
  Dialect dialect_ = Dialect::standard;
  /// While a definition is checked, macros are not expanded.
  bool checking_ = false;
  /// Whether the values of this command so far mean the same in later ones.
  bool lasting_ = true;
};

} // namespace trawl::smtlib
