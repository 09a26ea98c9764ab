#pragma once

#include "src/smtlib/session/session.hpp"

#include <array>

namespace trawl::smtlib {

/// Variables for declared constants. Using those of popped declarations again keeps the memory of a long script
/// bounded.
class ConstantPool {
public:
  Var take(TermStore &terms, Sort sort);
  void give_back(Var var) { free_[var.sort()].push_back(var); }

private:
  HashMap<Sort, std::vector<Var>> free_;
};

/// A problem without predicates.
class SmtSession final : public Session {
public:
  /// What becomes of quantified formulas.
  enum class Quantified { refused, eliminated };

  SmtSession(const Context &context, Workspace &workspace, Elaborator &elaborator, ConstantPool &pool,
             Quantified quantified)
      : context_(context), space_(workspace), elaborator_(elaborator), pool_(pool), quantified_(quantified),
        solver_(std::make_unique<Solver>(context, Solver::Input::substitute)) {}
  ~SmtSession() override { release_constants(0); }

  Global declare(const SExpr &name, const std::vector<Sort> &parameters, Sort result) override;
  void add(const SExpr &term, std::size_t number) override;
  void push() override;
  void pop(Declarations declarations) override;
  bool forget_popped() override;
  void clear(Declarations declarations) override;
  Outcome check(const SExpr *assumptions, std::size_t number) override;

  std::optional<std::string> witness() override;
  std::optional<std::string> values(const SExpr &terms) override;
  std::optional<std::string> core() override { return in_core(0, named_.size()); }
  std::optional<std::string> failed_assumptions() override { return in_core(named_.size(), assumed_.size()); }
  std::optional<std::string> interpolants(const SExpr &command) override;

private:
  struct Labelled {
    Formula formula;
    std::string label;
  };
  struct Frame {
    std::size_t constants, defined, named, asserted;
  };

  void give(Formula formula) { solver_->add(asserted_.emplace_back(formula)); }
  Formula without_quantifiers(Formula formula) const;
  /// The formula, after asserting the definitions that it needs.
  Formula prepared(const SExpr &term);
  void release_constants(std::size_t kept);
  std::string in_core(std::size_t first, std::size_t end) const;

  const Context &context_;
  Workspace &space_;
  Elaborator &elaborator_;
  ConstantPool &pool_;
  Quantified quantified_;
  std::unique_ptr<Solver> solver_;

  std::vector<Frame> frames_;
  std::vector<Formula> asserted_;
  std::vector<std::pair<Symbol, Var>> constants_;
  /// The values of those that are bit-vectors, whose variables are not from the pool.
  HashMap<Var, Meaning> words_;
  /// The variables whose definitions are asserted, in that order and as a set.
  std::vector<Var> defined_;
  HashSet<Var> is_defined_;
  /// Named assertions are assumed in each check, so that they can be part of a core.
  std::vector<Labelled> named_;
  /// In the last check: the named assertions, then the assumptions.
  std::vector<Labelled> assumed_;
};

} // namespace trawl::smtlib
