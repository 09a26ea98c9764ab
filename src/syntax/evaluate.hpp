#pragma once

#include "src/syntax/walk.hpp"

namespace trawl::syntax {

/// Evaluates exactly, without recursion, and each shared term once. A value may be unknown, and then so is what depends
/// on it: `(and false ?)` is false and `(ite ? 1 1)` is 1. So a known result is right, whatever the unknown values are.
class Evaluator {
public:
  using Result = std::optional<Value>;
  /// Gives what the operators do not determine: the value of a variable, of a declared or foreign function on these
  /// arguments, and of an operator where it is unspecified.
  ///
  /// A quantifier is tried at the values of its variables, as if they were free. That can show a `forall` to be false
  /// or an `exists` to be true. Otherwise it is unknown, and so is every `lambda`.
  using Oracle = std::function<Result(Term term, std::span<const Value> arguments)>;

  /// A defined function is evaluated by its body, for as long as `spend` allows.
  Evaluator(Terms &terms, Oracle oracle, Spend spend)
      : terms_(terms), oracle_(std::move(oracle)), spend_(std::move(spend)), scopes_(1) {}

  Result operator()(Term term);
  /// For when the oracle's answers change.
  void forget();

private:
  using Call = std::pair<FunctionId, std::vector<Value>>;
  struct Frame {
    Term term;
    /// The arguments before this one are evaluated, or not needed.
    std::size_t next = 0;
    /// Whether the top scope is that of this call's body.
    bool is_inside = false;
  };

  const Result *find(Term term) const;
  /// Advances the top frame, and finishes it if it needs no further term.
  void step();
  /// Whether its value is there. If not, it is put on the stack.
  bool has(Term term);
  void finish(Result result);
  void step_junction(Frame &frame);
  void step_choice(Term term);
  void step_call(Frame &frame);

  Terms &terms_;
  Oracle oracle_;
  Spend spend_;
  std::vector<Frame> stack_;
  /// The values so far: outside any body, and then in that of each call under way.
  std::vector<TermMap<Result>> scopes_;
  std::map<Call, Result> calls_;
  std::vector<Value> arguments_;
};

} // namespace trawl::syntax
