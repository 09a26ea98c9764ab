#pragma once

#include "src/lower/lowering.hpp"
#include "src/syntax/evaluate.hpp"
#include "src/syntax/problem.hpp"

namespace trawl::lower {

/// Lowers the formulas that one incremental solver is to be given. Free variables, and declared and recursive
/// functions, are for the solver to choose. Every model of the formulas gives one of what they become.
class Assertions {
public:
  struct Settings {
    /// Whether quantifiers are eliminated, and not refused.
    bool eliminates = false;
    /// Whether free bit-vectors are blasted. Requires that quantifiers are refused.
    bool blasts = false;
    /// If there are any, `Laws` stand for the operators of bit-vectors that are not linear, so that only `unsat`
    /// counts. Requires the same.
    std::optional<Laws::Places> laws = {};
    /// Whether blasted words enter arrays and the like as `Tokens`. Only `satisfiable` then gives a true model.
    bool has_tokens = false;
    /// Whether a formula may come to mention the variables of earlier ones, as it must not for `interpolants`.
    bool rewrites = true;
  };
  struct Lowered {
    Formula formula;
    /// To be asserted in the current frame, even if `formula` is only assumed.
    Formula definitions;
    /// If a model of the solver's may be none of the formula: the construct that is to blame.
    std::optional<std::string> doubt = {};
  };

  /// The solver that has the definitions.
  struct Backend {
    /// Whether it has a model in which the formula holds too.
    std::function<bool(Formula)> satisfiable;
    std::function<Valuation()> model;
    /// In the current frame.
    std::function<void(Formula)> add;
  };

  /// The terms and the store must outlive it.
  Assertions(const Context &context, syntax::Terms &terms, const format::Limits &limits, Settings settings);

  /// Throws `Unsupported`, `InputError` past a limit, and `Interrupted`; after each, it is as it was before.
  Lowered operator()(syntax::Term formula) { return (*this)(formula, context_); }
  /// Likewise, with a context of its own for eliminating quantifiers.
  Lowered operator()(syntax::Term formula, const Context &eliminating);
  /// Asks the solver, and gives it lemmas until its model respects the tokens. The answer is `false` only if it has
  /// just said so for the formula `true`.
  bool satisfiable(const Backend &backend);
  /// The frames of the solver, in which the definitions live.
  void push() { frames_.push_back(defined_.size()); }
  void pop();
  /// Must accompany `syntax::Terms::truncate`.
  void truncate(syntax::Terms::Mark mark) { lowering_.truncate(mark); }
  /// How many terms it has made that are no formulas.
  std::size_t size() const { return lowering_.space.integers.size(); }

  /// What a model of the solver's makes of the variables, functions and unspecified values. It refers to this object,
  /// and knows nothing of foreign terms.
  syntax::Evaluator::Oracle oracle(Valuation model);
  /// Likewise as definitions, of those of the functions whose sorts have values.
  syntax::Model model(std::span<const syntax::FunctionId> functions, const Valuation &model);
  /// For groups of lowered formulas that contradict each other: a sequence of interpolants.
  std::vector<syntax::Term> interpolants(const Context &context, const std::vector<std::vector<Formula>> &groups);
  /// An equivalent formula. Requires that quantifiers are eliminated.
  syntax::Term without_quantifiers(syntax::Term formula);

private:
  /// What the raised formulas must be like, if the raiser has guessed.
  using Condition = std::function<bool(const std::vector<Formula> &)>;
  std::vector<syntax::Term> raised(const Context &context, std::span<const Formula> formulas,
                                   const Condition &is_right);
  bool contradict(const Context &context, std::vector<Formula> formulas);
  Lowered with_definitions(Formula formula);
  void require_eliminable(syntax::Term formula);
  Formula eliminated(const std::vector<Var> &bound, Formula body);
  std::optional<std::string> doubt_about(Formula formula, const std::vector<Var> &defined);
  bool has_elements(syntax::Sort sort) const;
  bool has_values(syntax::Sort sort) const;
  std::optional<syntax::Value> table(const UnknownFunction &function, const Valuation &model);
  syntax::Term by_cases(syntax::Sort sort, const syntax::Value &table, std::span<const syntax::Term> variables);

  Context context_;
  const Context *eliminating_ = nullptr;
  syntax::Terms &terms_;
  format::Limits limits_;
  Settings settings_;
  SortMap sorts_;
  Lowering lowering_;
  /// The variables whose definitions were given, in that order and as a set; and how many each frame found.
  std::vector<Var> defined_;
  HashSet<Var> is_defined_;
  std::vector<std::size_t> frames_;
};

} // namespace trawl::lower
