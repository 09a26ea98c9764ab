#pragma once

#include "solver/term/model.hpp"
#include "src/lower/bitvectors.hpp"
#include "src/lower/numbers.hpp"
#include "src/lower/structures.hpp"
#include "src/lower/unknown_function.hpp"

namespace trawl::lower {

/// Turns terms into the solver's, an operator at a time, each term once and without recursion. No step depends on what
/// stands around the term.
///
/// A function is an array that is only read, its *table*. So are the values that SMT-LIB leaves unspecified. A term
/// that we do not decide is *abstracted*: a new variable stands for it.
class Lowering {
public:
  /// What depends on the kind of problem.
  struct Policy {
    /// The formula that says `exists` of these variables and this body. The binder is the term that it comes from.
    std::function<Formula(syntax::Term binder, std::vector<Var> variables, Formula body)> exists;
    /// The formula for a declared function with a Boolean result. Without this, it is a function like any other.
    std::function<Formula(syntax::FunctionId, std::span<const Meaning> arguments)> predicate = {};
    /// Whether a free bit-vector has a Boolean for each bit, and no integer.
    bool blasts = false;
    /// If there are any, `Laws` stand for the operators of bit-vectors that are not linear.
    std::optional<Laws::Places> laws = {};
    /// Whether blasted words are rewritten by a `Ring`, and whether they enter arrays and the like as `Tokens`.
    bool rewrites = true, has_tokens = false;
  };
  /// What a variable stands for: a term, or one bit of it.
  struct Origin {
    syntax::Term term;
    std::optional<std::uint32_t> bit = {};
  };

  Lowering(const Context &context, syntax::Terms &input, SortMap &sorts, const format::Limits &limits, Policy policy)
      : space(context, input, sorts, limits), input_(input), policy_(std::move(policy)), numbers_(space),
        bitvectors_(space), structures_(space) {
    if (policy_.laws) bitvectors_.laws.emplace(space, *policy_.laws);
    if (policy_.rewrites) bitvectors_.blaster.ring.emplace(space);
    if (policy_.has_tokens) structures_.tokens.emplace(space, bitvectors_.words, bitvectors_.blaster);
  }

  /// Starts to count the work on another command.
  void start_command() {
    space.expansion.restart();
    space.integers.start_command();
  }
  /// Throws `Unsupported`, and `InputError` past a limit.
  Meaning operator()(syntax::Term term);

  /// For variables, constants and abstracted terms.
  const HashMap<Var, Origin> &origins() const { return origins_; }
  const std::map<UnknownFunction, Var> &tables() const { return tables_; }
  /// The variable of one of the first, if it has one yet.
  std::optional<Var> variable(syntax::Term term) const;
  /// That of a constant, or the table of a function. None if its sort is opaque.
  std::optional<Var> variable(syntax::FunctionId function);
  /// What a model of the solver's makes of a variable or a constant.
  syntax::Value value(syntax::Term leaf, const Valuation &model);
  Bits bits(Meaning word) { return bitvectors_.blaster.bits(word); }
  std::vector<Formula> take_facts() { return bitvectors_.blaster.take_facts(); }
  std::optional<Tokens> &tokens() { return structures_.tokens; }
  /// See `Laws::congruences`.
  Formula congruences(std::span<const Var> defined, std::size_t first_new = 0) {
    return bitvectors_.laws ? bitvectors_.laws->congruences(defined, first_new) : Formula();
  }
  bool overfills() const { return structures_.overfills(); }

  /// Must accompany `syntax::Terms::truncate`.
  void truncate(syntax::Terms::Mark mark);

  Workspace space;

private:
  enum class State : std::uint8_t { unseen, queued, lowered, used };

  Meaning use(syntax::Term term);
  Meaning lower(syntax::Term term);
  Meaning apply(syntax::Term term, std::span<const Meaning> arguments);
  Meaning leaf(syntax::Term term);
  Meaning constant(syntax::Sort sort, const syntax::Value &value);
  Meaning abstracted(syntax::Term term, const std::string &construct);
  Formula quantified(syntax::Term binder);
  Formula junction(syntax::Op op, std::span<const Meaning> arguments);
  Formula same(syntax::Sort sort, Meaning a, Meaning b);
  Formula all_differ(syntax::Sort sort, std::span<const Meaning> arguments);
  Meaning choice(Formula condition, Meaning then, Meaning otherwise);
  Meaning partial(syntax::Term term, Formula is_specified, Meaning result, Meaning subject);

  std::optional<Var> table(const UnknownFunction &unknown);
  Meaning looked_up(syntax::Term term, std::span<const Meaning> arguments);

  syntax::Terms &input_;
  Policy policy_;
  Numbers numbers_;
  BitVectors bitvectors_;
  Structures structures_;

  /// By term.
  std::vector<State> states_;
  std::vector<Meaning> meanings_;
  std::vector<Meaning> arguments_;
  HashMap<syntax::Term, Var> variables_;
  std::map<UnknownFunction, Var> tables_;
  HashMap<Var, Origin> origins_;
  /// The variables of constants that were forgotten. With them, a script that declares the same in each frame makes
  /// the same formulas, and the solver knows those already.
  HashMap<Sort, std::vector<Var>> spare_;
};

} // namespace trawl::lower
