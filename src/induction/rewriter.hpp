#pragma once

#include "src/induction/lemmas.hpp"

namespace trawl::induction {

/// A call that cannot be unfolded until a condition in the function's body is settled.
struct Blocked {
  Expr call, condition;
  /// Whether that is not the first condition.
  bool has_begun;
};

/// Simplifies under some assumptions, by the functions' equations, the lemmas and linear arithmetic. The trace gets the
/// instances that this takes.
class Rewriter {
public:
  Rewriter(Program &program, const Lemmas &lemmas, Trace &trace) : program_(program), lemmas_(lemmas), trace_(trace) {}

  /// All of these come first.
  void assume(Expr literal);
  Expr normal(Expr expr);
  /// Likewise, but it also joins bounds with each other and with disequations.
  Expr literal(Expr formula);
  /// Adds the calls in a result that are blocked, the innermost first.
  void collect(Expr result, std::vector<Blocked> &blocked);

private:
  Expr step(Expr expr);
  Expr unfolded(Expr call);
  Expr rewritten(Expr call);
  Expr compared(Expr atom);
  /// Whether the assumptions show that `sign * term` is at most `bound`.
  bool is_at_most(std::int64_t sign, Expr term, std::int64_t bound);

  Program &program_;
  const Lemmas &lemmas_;
  Trace &trace_;
  Exprs::Replacements facts_, normal_;
  /// Each is at most 0.
  Row bounds_;
  tsl::robin_map<Expr, Blocked> blocked_;
  std::size_t depth_ = 0, conditions_ = 0, steps_ = 0;
};

} // namespace trawl::induction
