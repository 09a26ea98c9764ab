#pragma once

#include "solver/base/budget.hpp"
#include "src/lower/sort_map.hpp"
#include "src/lower/unknown_function.hpp"

namespace trawl::lower {

/// That this bit of the word is set.
inline syntax::Term has_bit(syntax::Terms &terms, syntax::Term word, std::uint32_t place) {
  const syntax::Sort one = terms.sorts.word(1);
  const syntax::Term bit = terms.make(syntax::Op::extract, one, {word}, {place, place});
  return terms.make(syntax::Op::equal, syntax::Sort::boolean, {bit, terms.constant(one, 1)});
}

/// The way back: turns the solver's formulas into terms over the input's sorts. Nothing trusts it, since the kernel
/// checks what it makes. It is exact unless a formula computes with strings or uninterpreted elements, or takes a loose
/// array (see `SortMap`) out of range. Throws `Unsupported` where the input has no words for something.
class Raiser {
public:
  Raiser(TermStore &terms, Budget &budget, syntax::Terms &input, SortMap &sorts)
      : terms_(terms), operations_(terms.operations), budget_(budget), input_(input), sorts_(sorts) {}

  /// Says what a variable stands for. One for a bit-vector is its signed value.
  void name(Var var, syntax::Term term) {
    names_[var] = term;
    store_sorts_ = {};
  }
  void name(Var table, const UnknownFunction &function) { tables_.insert_or_assign(table, function); }
  /// Makes a variable of the input for each variable of the formula that has no name yet, and returns them.
  std::vector<syntax::Term> name_others(Formula formula);
  void forget_names() {
    names_ = {};
    store_sorts_ = {};
  }

  syntax::Term operator()(Formula formula);
  syntax::Term operator()(const Linear &term, syntax::Sort sort);
  /// Whether it has had to guess what a computation with strings or uninterpreted elements means.
  bool has_guessed() const { return has_guessed_; }
  /// The recursive functions that stand for folds, each after those that it calls.
  const std::vector<syntax::FunctionId> &helpers() const { return helpers_; }

private:
  using Term = syntax::Term;

  Term boolean(syntax::Op op, std::initializer_list<Term> arguments) {
    return input_.make(op, syntax::Sort::boolean, arguments);
  }
  Term integer(const Integer &value, syntax::Sort sort = syntax::Sort::integer) {
    return input_.constant(sort, to_mpz(value));
  }
  Formula within_ranges(Formula formula);
  Term literal(Formula formula);
  std::optional<Term> special_equation(const Linear &difference);
  std::optional<Term> symbolic_order(const Linear &excess);
  bool is_symbolic(syntax::Sort sort) const {
    return sort == syntax::Sort::string || input_.sorts.is(syntax::SortKind::uninterpreted, sort);
  }
  std::optional<Term> as_bitvectors(Formula literal);
  Term comparison(syntax::Op op, syntax::Op mirrored, const Linear &term);
  Term sum(const Linear &term, syntax::Sort sort);
  Term as_number(Term term);
  Term test(Term subject, std::uint32_t constructor);

  /// None for a term that needs to be told: a value, or a constant array.
  std::optional<syntax::Sort> sort_of(Var var);
  Term term_of(Var var, std::optional<syntax::Sort> wanted = {});
  Term application(Var var, std::optional<syntax::Sort> wanted);
  std::optional<Term> table_entry(Var read);
  syntax::FunctionId helper(const Function &fold);

  TermStore &terms_;
  Operations &operations_;
  Budget &budget_;
  syntax::Terms &input_;
  SortMap &sorts_;
  /// Also for the applications so far whose sort is their own.
  HashMap<Var, Term> names_;
  /// So that a chain of stores is walked once. It holds until a name changes.
  HashMap<Var, std::optional<syntax::Sort>> store_sorts_;
  HashMap<Var, UnknownFunction> tables_;
  std::map<std::pair<Sort, std::uint32_t>, syntax::FunctionId> folds_;
  std::vector<syntax::FunctionId> helpers_;
  bool has_guessed_ = false;
};

} // namespace trawl::lower
