#pragma once

#include "src/format/smtlib/reader.hpp"
#include "src/syntax/evaluate.hpp"

namespace trawl::smtlib {

/// Reads the steps of a derivation or of a run. It sees the sorts and the functions of a problem, and none of the
/// script's macros. All of it throws `InputError`.
class StepReader {
public:
  /// Reads the number with which an inference begins.
  using Numbering = std::function<std::size_t(const SExpr &)>;

  StepReader(syntax::Terms &terms, std::span<const FunctionId> functions, Budget &budget, const format::Limits &limits);

  /// With a `numbering` they are a run, which has no `again`.
  syntax::Steps steps(const SExpr *first, const SExpr *end, Numbering numbering = {});
  /// A value, or a polynomial in the counters of the repeats that are being read.
  syntax::Entry entry(const SExpr &text, Sort sort);

  SExpr name_of(const std::string &text) { return {SExpr::Token::quoted_symbol, symbols_.intern(text), {}}; }
  bool is(const SExpr &node, std::string_view word) const {
    return node.token() == SExpr::Token::symbol && symbols_.text(node.symbol()) == word;
  }

  /// If it is set, it reads each step that is no repeat.
  std::function<syntax::Inference(const SExpr &)> other_form;
  /// For the other parts of a witness.
  Reader reader;
  /// The functions, by their names.
  HashMap<Symbol, FunctionId> declared;

private:
  static constexpr std::size_t deepest_repeat = 8;

  void adopt(Sort sort);
  void add_member(const std::string &name);
  syntax::Steps sequence(const SExpr *first, const SExpr *end);
  syntax::Again again(const SExpr &step) const;
  syntax::Repeat repeat(const SExpr &step);
  syntax::Inference inference(const SExpr &step);
  const Term *counter(const SExpr &node) const;
  Term numeral(const SExpr &node);
  Term polynomial(const SExpr &text);
  Term operation(const SExpr &call, std::vector<Term> &stack);

  syntax::Terms &terms_;
  SymbolTable &symbols_;
  syntax::Evaluator evaluator_;
  Numbering numbering_;
  std::vector<std::pair<Symbol, Term>> counters_;
  /// The number of steps so far, outside any repeat.
  std::size_t outermost_ = 0;
};

} // namespace trawl::smtlib
