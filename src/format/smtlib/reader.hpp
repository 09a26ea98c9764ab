#pragma once

#include "src/format/smtlib/elaborator.hpp"
#include "src/format/smtlib/heaps.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::smtlib {

/// Reads the declarations and the terms of a script into `syntax::Terms`. What the other commands mean is for its user
/// to say. All of it throws `InputError`.
class Reader {
public:
  static constexpr std::string_view size_name = "_size";

  Reader(syntax::Terms &terms, const format::Limits &limits, Budget &budget);
  Reader(const Reader &) = delete;
  Reader &operator=(const Reader &) = delete;

  /// Call it before anything else is read of a command.
  void start_command() { elaborator.start_command(); }
  /// Whether commands of this name declare or define something.
  bool is_declaration(Symbol command) const { return declarers_.contains(command); }
  /// Carries out such a command.
  void declare(const SExpr &command);
  /// The polarity is that with which it will be asserted.
  Term formula(const SExpr &text, syntax::Polarity polarity = syntax::Polarity::positive) {
    const Term term = elaborator.term(text, Sort::boolean);
    return heaps_.with_equality(term, polarity, functions_);
  }
  /// The term, for a model to be asked its value.
  Term asked(Term term) { return heaps_.with_equality(term, syntax::Polarity::both, functions_); }
  const Heaps &heaps() const { return heaps_; }

  /// The functions and the recursive definitions that are in force, in their order, with no assertion.
  syntax::Problem declared() const;
  const std::vector<FunctionId> &functions() const { return functions_; }
  const std::vector<FunctionId> &recursive() const { return recursive_; }
  /// Whether `declare-rel` made the function.
  bool is_relation(FunctionId function) const { return std::ranges::binary_search(relations_, function); }
  /// Whether `declare-var` has made a variable that may still be in force.
  bool has_rule_variables() const { return has_rule_variables_; }

  /// The commands in force that declare or define sorts, a line each.
  std::string sort_commands() const { return sort_commands_; }

  struct Mark {
    syntax::Terms::Mark terms;
    std::size_t globals, sort_names, symbols, sort_commands;
  };
  Mark mark() const {
    return {terms.mark(), signature.size(), signature.sorts.size(), symbols.size(), sort_commands_.size()};
  }
  /// Forgets the names, terms and symbols since the mark.
  void forget(const Mark &mark);

  syntax::Terms &terms;
  SymbolTable symbols;
  format::Expansion expansion;
  Signature signature;
  Elaborator elaborator;

private:
  FunctionId add_function(const SExpr &name, syntax::Function function);
  std::vector<Sort> sorts_in(const SExpr &list);
  FunctionId add_recursive(const SExpr &name, const SExpr &parameters, const SExpr &result);
  void define_recursive(FunctionId function, const SExpr &parameters, const SExpr &body);
  void declare_members(const SExpr &name, const SExpr *parameters, const SExpr &list);
  void declare_body(const SExpr &name, const SExpr &datatype);

  std::optional<Term> extension(Symbol name, std::span<Term> arguments);
  bool counts_for(Sort whole, Sort field);
  FunctionId size_function(Sort datatype);

  void declare_fun(const SExpr &command);
  void declare_const(const SExpr &command);
  void declare_rel(const SExpr &command);
  void declare_var(const SExpr &command);
  void define_fun(const SExpr &command);
  void define_const(const SExpr &command);
  void define_fun_rec(const SExpr &command);
  void define_funs_rec(const SExpr &command);
  void declare_sort(const SExpr &command);
  void define_sort(const SExpr &command);
  void declare_datatype(const SExpr &command);
  void declare_datatypes(const SExpr &command);
  void declare_heap(const SExpr &command);

  HashMap<Symbol, void (Reader::*)(const SExpr &)> declarers_;
  /// Each is sorted. The first has the declared and the defined ones.
  std::vector<FunctionId> functions_, recursive_, relations_;
  Heaps heaps_{terms};
  /// For the name of a datatype, a number that those have which were declared with it; and the latest such number.
  HashMap<Symbol, std::size_t> groups_;
  std::size_t group_ = 0;
  bool has_rule_variables_ = false;
  std::string sort_commands_;
};

} // namespace trawl::smtlib
