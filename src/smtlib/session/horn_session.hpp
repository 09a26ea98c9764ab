#pragma once

#include "src/smtlib/session/session.hpp"

namespace trawl::smtlib {

/// Horn clauses, as assertions or as Z3's rules. Each check solves them anew.
class HornSession final : public Session {
public:
  HornSession(const Context &context, Workspace &workspace, Signature &signature, Elaborator &elaborator,
              const HornSolver &solver)
      : context_(context), space_(workspace), signature_(signature), elaborator_(elaborator), solver_(solver) {}

  Global declare(const SExpr &name, const std::vector<Sort> &parameters, Sort result) override;
  void add(const SExpr &term, std::size_t number) override;
  void add_rule(const SExpr &term, std::size_t number);
  void push() override;
  void pop(Declarations declarations) override;
  void clear(Declarations declarations) override;
  Outcome check(const SExpr *assumptions, std::size_t number) override;
  /// The answer is that of the clauses: `unsat` if `goal` is derivable.
  Outcome query(const SExpr &goal, std::size_t number);
  std::optional<std::string> witness() override { return verdict_.witness(context_); }

  std::optional<std::string> values(const SExpr &terms) override;
  std::optional<std::string> core() override { return in_core(labels_); }
  std::optional<std::string> failed_assumptions() override { return in_core(assumed_); }

  const HornSystem &system() const { return system_; }

private:
  struct Frame {
    std::size_t predicates, clauses, labels;
    std::optional<Position> assertion, rule;
  };

  /// The text for an assertion's number.
  using Labels = std::vector<std::pair<std::size_t, std::string>>;

  std::string in_core(const Labels &labels) const;
  /// Forgets the last verdict, and the clauses that only its check had.
  void reopen();
  void append(std::vector<Clause> clauses, std::size_t number);
  Outcome solve();

  const Context &context_;
  Workspace &space_;
  Signature &signature_;
  Elaborator &elaborator_;
  const HornSolver &solver_;

  HornSystem system_;
  std::vector<Frame> frames_;
  /// The named assertions, and the assumptions of the last check.
  Labels labels_, assumed_;
  /// Of each kind, one that is on the stack: the dialects do not mix.
  std::optional<Position> assertion_, rule_;
  std::optional<std::size_t> clauses_before_check_;
  HornVerdict verdict_;
};

} // namespace trawl::smtlib
