// The two ways in which an `SmtSolver` works. Not installed.
#pragma once

#include "src/api/declarations.hpp"

namespace trawl::api {

/// It is given only formulas of its context, and calls in an order that `SmtSolver` allows.
class SmtBackend {
public:
  struct Outcome {
    Answer answer = Answer::unknown;
    std::string reason = {};
  };

  SmtBackend() = default;
  SmtBackend(const SmtBackend &) = delete;
  SmtBackend &operator=(const SmtBackend &) = delete;
  virtual ~SmtBackend() = default;

  virtual void push() = 0;
  virtual void pop() = 0;
  virtual void add(const Term &formula) = 0;
  /// Has the kernel confirm the answer if the option `check` is set.
  virtual Outcome check(const std::vector<Term> &assumptions) = 0;
  virtual Model model() = 0;
  virtual std::vector<std::size_t> core() = 0;
};

/// Takes only normal forms, and hands them to a solver as they are.
std::unique_ptr<SmtBackend> normal_backend(Access::Owner owner);
/// Takes any formulas, and works as for a script.
std::unique_ptr<SmtBackend> typed_backend(Access::Owner owner);

/// The formula with constants for its free variables. Declares those and its functions.
syntax::Term with_constants(Language &language, Declarations &declarations, const Term &formula);

} // namespace trawl::api
