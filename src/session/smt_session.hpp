#pragma once

#include "src/lower/assertions.hpp"
#include "src/session/equations.hpp"
#include "src/session/session.hpp"
#include "src/session/stores.hpp"

namespace trawl::session {

/// A problem without Horn clauses, on one incremental solver. It follows the stack lazily: a check lowers what is new,
/// so the limits of the check cover the elimination of quantifiers.
class SmtSession final : public Session {
public:
  SmtSession(const Stores &stores, syntax::Terms &terms, const Stack &stack, const format::Limits &limits,
             lower::Assertions::Settings settings);

  /// Takes the recursive functions that are in force. Throws `Unsupported` and `Interrupted`, and stays usable.
  Outcome check(const std::vector<Statement> &assumptions, std::span<const syntax::FunctionId> recursive = {});
  /// Must follow each pop of the stack. `forgotten` says which terms go with it, if any do.
  void pop(std::optional<syntax::Terms::Mark> forgotten);
  /// How many formulas and terms it has made, and how many of those for frames that are popped.
  std::size_t size() const { return context_.terms.size() + lowering_.size(); }
  std::size_t garbage() const { return garbage_; }

  std::optional<syntax::Witness> witness(const syntax::Problem &declared) override;
  std::optional<syntax::Evaluator::Oracle> oracle() override { return lowering_.oracle(solver_->model()); }
  std::vector<const Statement *> core(const std::vector<const Statement *> &labelled) override;
  /// After `unsat`. Each group names statements of the stack by their places, and the last gets all the others too.
  std::vector<syntax::Term> interpolants(const std::vector<std::vector<std::size_t>> &groups);

private:
  struct Frame {
    /// The sizes of `lowered_` and `given_`, and `size() - garbage()`, when it began.
    std::size_t lowered, given, live;
  };
  /// A labelled statement is assumed in each check, so that it can be part of a core.
  struct Assumed {
    const Statement *statement;
    Formula formula;
  };

  void catch_up();
  void rebuild();
  bool satisfiable(const std::vector<Formula> &assumed);
  lower::Assertions::Lowered lowered(const Statement &statement, bool is_asserted = false);
  void give(Formula formula);
  std::vector<Formula> prepared(const std::vector<Statement> &assumptions);
  void confirm_model();
  bool is_satisfiable_with(std::span<const syntax::FunctionId> recursive, const std::vector<Statement> &assumptions);
  void require_termination(std::span<const syntax::FunctionId> recursive);

  const Context &context_;
  syntax::Terms &terms_;
  const Stack &stack_;
  format::Limits limits_;
  lower::Assertions::Settings settings_;
  Equations equations_;
  lower::Assertions lowering_;
  /// Null if it must be built anew.
  std::unique_ptr<Solver> solver_;
  /// As far as it has followed the stack: the frames, the statements, the places of those that are labelled or in
  /// doubt, and the formulas that the solver is to have.
  std::vector<Frame> frames_;
  std::vector<lower::Assertions::Lowered> lowered_;
  std::vector<std::size_t> labelled_, doubted_;
  std::vector<Formula> given_;
  std::size_t garbage_ = 0;
  /// In the last check: the labelled statements, then the assumptions; and all statements that are in doubt.
  std::vector<Assumed> assumed_;
  std::vector<std::pair<const Statement *, std::string>> doubts_;
  bool is_satisfiable_ = false;
  /// Whether the kernel has found the last check's contradiction, so that the solver has no core.
  bool is_refuted_whole_ = false;
  /// Whether the solver may have equations of recursive functions.
  bool has_unfolded_ = false;
  /// The last of the recursive functions that are seen to end.
  std::optional<syntax::FunctionId> terminating_;
};

} // namespace trawl::session
