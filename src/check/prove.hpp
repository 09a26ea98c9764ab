#pragma once

#include "solver/base/context.hpp"
#include "solver/term/model.hpp"

#include <memory>
#include <span>
#include <string>

namespace trawl::check {

/// An incremental solver whose `unsat` needs no trust: the kernel checks a proof of it.
class Prover {
public:
  enum class Status {
    satisfiable, ///< So says the solver, which is not trusted. A `model` is on offer.
    refuted,     ///< The kernel has accepted a proof that the assertions and assumptions contradict each other.
    rejected,    ///< The solver says `unsat`, but the kernel refuses its proof.
  };
  struct Result {
    Status status;
    /// Why the proof was rejected.
    std::string message = {};

    bool satisfiable() const { return status == Status::satisfiable; }
    bool refuted() const { return status == Status::refuted; }
    bool rejected() const { return status == Status::rejected; }
  };

  /// Counts its work under `kernel.*` in the context's statistics.
  explicit Prover(const Context &context);
  Prover(const Prover &) = delete;
  Prover &operator=(const Prover &) = delete;
  ~Prover();

  void push();
  /// Requires an open frame.
  void pop();
  void add(Formula formula);
  /// Lets `Interrupted` through, and stays usable. What the kernel has accepted once is not checked again.
  Result check(std::span<const Formula> assumptions = {});
  /// After `satisfiable`, until the next `add`, `pop` or `check`. It refers to the prover.
  Valuation model() const;

private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

} // namespace trawl::check
