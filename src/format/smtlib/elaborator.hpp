#pragma once

#include "src/format/smtlib/builder.hpp"

namespace trawl::smtlib {

/// Turns s-expressions into terms, without recursion. What `let` binds and equal calls of a macro are visited once.
class Elaborator {
public:
  Elaborator(syntax::Terms &terms, SymbolTable &symbols, Signature &signature, format::Expansion &expansion,
             Budget &budget)
      : terms_(terms), symbols_(symbols), signature_(signature), expansion_(expansion), budget_(budget),
        builder_(terms, symbols, signature.sorts, expansion) {}

  /// Frees the bound variables of the last command for the next, and cleans up after an exception.
  void start_command();
  /// These throw `InputError`, and its kind `Unsupported` for a term whose sort we cannot tell.
  Term term(const SExpr &text);
  Term term(const SExpr &text, Sort sort);
  /// The term `body` over new variables for the list `parameters`, which are appended to `variables`.
  Term function_body(const SExpr &parameters, const SExpr &body, Sort result, std::vector<Term> &variables);
  /// Checks `(define-fun NAME PARAMETERS SORT BODY)` or `(define-const NAME SORT BODY)`, and adds it to the signature.
  void define(const SExpr &command);
  /// A variable that no other binder of this command has.
  Term bound_variable(Symbol name, Sort sort);

  /// Must precede `Terms::truncate` and `SymbolTable::truncate`.
  void forget(syntax::Terms::Mark mark);

  /// Gets the names that mean nothing else, with their arguments.
  std::function<std::optional<Term>(Symbol, std::span<Term>)> extension;

  /// Sees each `(! TERM ATTRIBUTE ...)` outside the macros that are called, with its term.
  std::function<void(const SExpr &, Term)> on_annotation;

private:
  enum class Task : std::uint8_t { application, match, bindings, let, binder, annotation, macro };

  /// A list whose elements from `next` to `end` are still to be visited; the terms so far lie above `values`.
  struct Frame {
    const SExpr *node, *head, *next, *end;
    std::uint32_t values, locals;
    Task task;
  };
  struct Local {
    Term term;
    Symbol name;
    /// The entry of `innermost_` that it hides.
    std::uint32_t hidden;
  };
  /// Inside a macro, the caller's locals and later globals are out of sight.
  struct Sight {
    std::uint32_t first_local = 0, globals = ~std::uint32_t{0};
  };
  struct Call {
    const Global *callee;
    std::vector<Term> arguments;
    std::size_t hash() const;
    friend bool operator==(const Call &, const Call &) = default;
  };
  /// The variables for one name and sort, of which `command` has taken `used`.
  struct Pool {
    std::vector<Term> variables;
    std::uint32_t command = 0, used = 0;
  };

  void enter(const SExpr &node);
  void enter_list(const SExpr &node);
  void enter_reserved(const SExpr &node);
  void push(Task task, const SExpr &node, const SExpr *first, const SExpr *end);
  void push_application(const SExpr &node, const SExpr &head);
  void leave();
  void finish(Term term);
  void apply(const SExpr &head, std::span<Term> arguments);
  void apply_ascribed(const SExpr &head, std::span<Term> arguments);
  Term apply_builtin(const SExpr &name, std::span<Term> arguments);

  const Local *local(Symbol name) {
    const std::uint32_t place = innermost_[name];
    return place > sight_.first_local ? &locals_[place - 1] : nullptr;
  }
  const Global *visible(Symbol name) {
    const Global *global = signature_.find(name);
    return global != nullptr && global->rank < sight_.globals ? global : nullptr;
  }
  void call(const Global &callee, const SExpr &name, std::span<Term> arguments);
  void expand(const Global &macro, std::span<Term> arguments);
  Term labelled(const Global &label);
  void name_term(const SExpr &annotation, Term term);
  void bind(Symbol name, Term term);
  void bind_let(Frame &frame);
  void bind_variables(const SExpr &list);
  std::vector<Term> bound_since(std::size_t locals) const;
  void unbind(std::size_t locals);

  void next_case(Frame &frame);
  std::optional<std::uint32_t> constructor_of(const SExpr &pattern, Sort sort) const;
  Term join_cases(const SExpr &node, std::span<Term> values);

  syntax::Terms &terms_;
  SymbolTable &symbols_;
  Signature &signature_;
  format::Expansion &expansion_;
  Budget &budget_;
  Builder builder_;

  std::vector<Frame> frames_;
  std::vector<Term> values_;
  std::vector<Local> locals_;
  /// One more than the place in `locals_`; 0 for none.
  BySymbol<std::uint32_t> innermost_;
  HashMap<std::pair<Symbol, Sort>, Pool> pools_;
  Sight sight_;
  /// The macros being expanded, each with its caller's sight.
  std::vector<std::pair<Call, Sight>> expanding_;
  HashMap<Call, Term> calls_;

  std::uint32_t command_ = 0;
  /// While a definition is checked, a variable stands for each call of a macro.
  bool checking_ = false;
  /// Whether this command has had no bound variable so far, so that its terms mean the same in later ones.
  bool lasting_ = true;
};

} // namespace trawl::smtlib
