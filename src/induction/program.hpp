#pragma once

#include "src/induction/exprs.hpp"

#include <deque>

namespace trawl::induction {

struct Function {
  std::vector<Sort> parameters;
  Sort result;
  /// Over the parameters. It is `none` until `Program::define`.
  Expr body = Expr::none;
  bool is_recursive = false;
  /// Whether it does not recur, or takes one parameter apart at each of its own calls.
  bool is_structural = true;
  /// Rewriting goes from higher functions to lower ones.
  std::size_t height = 0;
};

/// Recursive functions, and the expressions that call them.
class Program : public Exprs {
public:
  using Exprs::Exprs;

  std::size_t declare(std::vector<Sort> parameters, Sort result);
  void define(std::size_t function, Expr body);
  const Function &operator[](std::size_t function) const { return functions_[function]; }
  Expr applied(std::size_t function, std::span<const Expr> values) {
    return call(function, functions_[function].result, values);
  }
  /// Those that these call, directly or not. Each comes after its callees, as far as it does not recur through them.
  std::vector<std::size_t> callees(std::span<const Expr> roots);

  /// The lexicographic path order, with variables as the least symbols after numbers. Unfolding a structural function
  /// mostly descends in it, and so does a lemma that distributes or associates to the right.
  bool is_above(Expr a, Expr b);
  /// The ways to solve an equation for a variable or a call that then stands on one side only, the most useful first.
  std::vector<std::pair<Expr, Expr>> solutions(Expr equation);

private:
  std::deque<Function> functions_;
};

/// That some formulas, its *literals*, never hold together, whatever the parameters are.
struct Claim {
  std::vector<Sort> sorts;
  Row literals;

  friend auto operator<=>(const Claim &, const Claim &) = default;
};

/// The claim of which the literals are an instance, with a parameter for each variable, and those variables. Most
/// literals that differ only in their order and in names give the same claim.
std::pair<Claim, Row> claim_of(Exprs &exprs, Row literals);

} // namespace trawl::induction
